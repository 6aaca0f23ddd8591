"""A checksum before bytes that are kept only to save time, so that damaged ones are made again."""

import hashlib

_DIGEST_BYTES = 32


def sealed(name: str, payload: bytes) -> bytes:
    """The name is sealed in too, so what lands under another name is seen as damaged."""
    return hashlib.sha256(name.encode() + payload).digest() + payload


def unsealed(name: str, entry: bytes) -> bytes | None:
    """The payload, or None if it is damaged."""
    payload = entry[_DIGEST_BYTES:]
    return payload if entry == sealed(name, payload) else None
