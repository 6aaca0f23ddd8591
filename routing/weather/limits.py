"""How much forecast is read. The limits lie above real use, and stop a mistake from filling the machine."""

from routing.errors import InputError

MAX_FILE_BYTES = 50 * 10**9
MAX_FILES = 20_000
MAX_MEMBERS = 500
MAX_ARCHIVE_DEPTH = 3
MAX_UNPACKED_BYTES = 20 * 10**9
_ALWAYS_UNPACKED_BYTES = 500 * 10**6
_MAX_PACKING_RATIO = 200


def unpacked_limit_bytes(packed_bytes: int) -> int:
    """What an archive of this size may unpack to."""
    return min(max(_ALWAYS_UNPACKED_BYTES, _MAX_PACKING_RATIO * packed_bytes), MAX_UNPACKED_BYTES)


def check_size(name: str, size_bytes: int, limit_bytes: int) -> None:
    """Refuse a file that is too large."""
    if size_bytes > limit_bytes:
        raise InputError(
            f"{name}: this file has {size_words(size_bytes)}, and the limit is {size_words(limit_bytes)}. "
            "Cut it down to the area, times and fields that you need."
        )


def check_file_count(name: str, count: int) -> None:
    """Refuse too many files for one forecast."""
    if count > MAX_FILES:
        raise InputError(f"{name}: there are more than {MAX_FILES:,} files. Give those of one forecast only.")


def check_member_count(name: str, count: int) -> None:
    """Refuse too large an ensemble."""
    if count > MAX_MEMBERS:
        raise InputError(
            f"{name}: the forecast has {count:,} members, and the limit is {MAX_MEMBERS}. Give fewer of them."
        )


def size_words(size_bytes: int) -> str:
    """A size for messages: `1.5 GB`."""
    return f"{size_bytes / 1e9:.4g} GB" if size_bytes >= 10**9 else f"{size_bytes / 1e6:.4g} MB"
