"""The release number, and fingerprints of the code that cached things depend on."""

import hashlib
from functools import cache
from pathlib import Path

__version__ = "1.0.0"


@cache
def source_fingerprint(containing: bytes = b"") -> str:
    """Hash the engine's source files that hold `containing`, so an edit outdates what they made."""
    digest = hashlib.sha256(__version__.encode())
    package = Path(__file__).parent
    for path in sorted([*package.rglob("*.py"), *package.rglob("*.csv")]):
        source = path.read_bytes()
        if containing in source:
            digest.update(source)
    return digest.hexdigest()[:16]
