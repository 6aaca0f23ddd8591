"""Telling what a file is from its first bytes, and what to say of one that is no forecast."""

import html
import re
from typing import Literal

from routing.errors import InputError

Format = Literal["grib", "netcdf", "sheet", "gzip", "bzip2", "zip", "tar"]
HEAD_BYTES = 4096

_NOT_FORECASTS = (".idx", ".index", ".md", ".txt", ".json", ".toml", ".ini", ".db", ".part", ".pdf", ".png")
_SIGNATURES: dict[Format, bytes] = {
    "netcdf": rb"CDF[\x01\x02\x05]|\x89HDF",
    "gzip": rb"\x1f\x8b",
    "bzip2": rb"BZh[1-9]",
    "zip": rb"PK(\x03\x04|\x05\x06)",
    "tar": rb".{257}ustar[\0 ]",
    "grib": rb".{0,1016}GRIB...[\x01\x02]",  # a bulletin's heading may come first
}
_OTHER_ARCHIVES = {b"\xfd7zXZ": "xz", b"7z\xbc\xaf": "7z", b"Rar!": "RAR", b"\x28\xb5\x2f\xfd": "Zstandard"}
_SAYINGS = (
    r"<(?:message|title|h1|(?:ows:)?exceptiontext)\b[^<>]*>([^<]+)",
    r'"(?:message|reason|detail|description)"\s*:\s*"([^"]+)',
    r'"(?:error|title)"\s*:\s*"([^"]+)',
)
_GIVE = "Give a GRIB, NetCDF or CSV file with wave heights"


def is_forecast_name(name: str) -> bool:
    """Whether a file that is found in a folder is to be read: it is not hidden, a note or an index."""
    return not name.startswith((".", "~$", "__MACOSX")) and not name.lower().endswith(_NOT_FORECASTS)


def tell_format(head: bytes, name: str) -> Format:
    """The format of a file that begins with `head`. Raises InputError if it cannot be a forecast."""
    for form, signature in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return form
    if problem := _problem(head):
        raise InputError(f"{name}: {problem}.")
    return "sheet"


def not_a_forecast(name: str, text: str) -> InputError:
    """For text in which no series was found. It is often a server's complaint, so it is quoted."""
    return InputError(
        f"{name}: this is not a GRIB or NetCDF forecast, nor a table with a heading such as time and one "
        f"such as hs. It begins {_quoted(text)}. {_GIVE}."
    )


def _problem(head: bytes) -> str | None:
    if not head.strip():
        return "the file is empty. Download it again"
    if not head.strip(b"\0"):
        return "the file begins with nothing but zeros, as an unfinished download does. Download it again"
    if len(head) < 8 and head.startswith((b"GR", b"CD", b"PK", b"BZ", b"\x89")):
        return "the file is cut off after its first bytes. Download it again"
    for signature, kind in _OTHER_ARCHIVES.items():
        if head.startswith(signature):
            return f"{kind} archives are not read. Unpack it, or pack it as .zip, .gz or .bz2"
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        return "this is an old or locked Office file. Save it as CSV or XLSX"
    # Without its zeros and byte-order mark, UTF-16 reads well enough to be told apart.
    text = head.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").decode(errors="replace")
    if text.startswith("%PDF") or len(re.findall(r"[\x01-\x08\x0e-\x19]", text)) > len(text) / 50:
        return f"this is not a GRIB or NetCDF forecast, nor a table. {_GIVE}"
    if text.startswith("<"):
        kind = "a web page" if re.search(r"<(!doctype html|html|body|h1)", text, re.I) else "an XML document"
    elif re.match(r'\{|\[\s*[\[{"\]]', text):
        kind = "a JSON document"
    else:
        return None
    said = next((found[1] for saying in _SAYINGS if (found := re.search(saying, text, re.I))), "")
    says = f" that says {_quoted(html.unescape(said))}" if said.strip() else ""
    return f"this is {kind}{says}, not a forecast. If a download gave it, that failed: download it again"


def _quoted(text: str) -> str:
    line = "".join(filter(str.isprintable, " ".join(text[:400].split())))
    return f"“{line[:120]}{'…' * (len(line) > 120)}”"
