"""The route files within a ZIP: an RTZP, or a bundle of routes. Nothing is unpacked to disk."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator

from routing.errors import InputError
from routing.geo.xml_files import opening

MAX_UNPACKED_BYTES = 20 * 2**20
MAX_MEMBERS = 1000
_SUFFIXES = (".rtz", ".rtzp", ".gpx")
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OverflowError, ValueError)


def is_zip(content: bytes) -> bool:
    """Whatever the file is called."""
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def unpack_routes(content: bytes, label: str) -> list[tuple[str, bytes]]:
    """The name and content of each route file. Attachments are passed over."""
    try:
        found = list(_Unpacker(label).routes_in(content, may_nest=True))
    except _DAMAGE:
        raise InputError(f"{label}: this ZIP is damaged or cut off. Download it again.") from None
    if not found:
        raise InputError(f"{label}: this ZIP holds no RTZ or GPX file. Choose a route file.")
    return found


class _Unpacker:
    """Counts members and bytes across a ZIP and the RTZPs within it."""

    def __init__(self, label: str) -> None:
        self._label, self._members, self._bytes = label, 0, 0

    def routes_in(self, content: bytes, may_nest: bool) -> Iterator[tuple[str, bytes]]:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            self._members += len(archive.infolist())
            if self._members > MAX_MEMBERS:
                raise self._refusal(f"holds more than {MAX_MEMBERS:,} files")
            for member in archive.infolist():
                name = re.split(r"[/\\]", member.filename)[-1]
                # macOS adds a ._ twin of each file.
                if not name or name.startswith("._") or not self._is_route(archive, member):
                    continue
                self._bytes += member.file_size
                if self._bytes > MAX_UNPACKED_BYTES:
                    raise self._refusal(f"unpacks to more than {MAX_UNPACKED_BYTES // 2**20} MB of routes")
                inner = self._read(archive, member, member.file_size + 1)
                if not is_zip(inner):
                    yield name, inner
                elif may_nest:
                    yield from self.routes_in(inner, may_nest=False)
                else:
                    raise self._refusal("has ZIPs within ZIPs within it")

    def _is_route(self, archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bool:
        if member.filename.lower().endswith(_SUFFIXES):
            return True
        root = re.match(
            r"[^<]{0,8}(?:<[?!][^>]*>\s*)*<(?:\w+:)?(\w+)", opening(self._read(archive, member, 4096))
        )
        return root is not None and root[1] in ("route", "gpx")

    def _read(self, archive: zipfile.ZipFile, member: zipfile.ZipInfo, most_bytes: int) -> bytes:
        if member.flag_bits & 1:
            raise self._refusal("needs a password")
        # zipfile unpacks the other methods without a bound.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise self._refusal("is packed by another method than Deflate")
        with archive.open(member) as file:
            return file.read(most_bytes)

    def _refusal(self, cause: str) -> InputError:
        return InputError(f"{self._label}: this ZIP {cause}. Unpack it, and give the one route file.")
