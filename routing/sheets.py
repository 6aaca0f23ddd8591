"""Tables as spreadsheets save them, CSV or XLSX, read into rows of text."""

import csv
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import closing
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from routing.byte_order_marks import MARKS
from routing.errors import InputError

MAX_BYTES = 64 * 2**20
MAX_UNPACKED_BYTES = 256 * 2**20
MAX_ROWS = 2**20  # as many as Excel has
MAX_CELLS = 10_000_000
_SAVE_AS = "Save the table as CSV or as an Excel workbook (.xlsx)"
_OTHER_FILES = {
    rb"\xd0\xcf\x11\xe0": "an old Excel file (.xls), or one locked with a password",
    rb"%PDF": "a PDF document",
    rb"\x1f\x8b|BZh\d1AY|7z\xbc\xaf|Rar!\x1a": "a packed file",
    rb"GRIB|CDF[\x01\x02\x05]|\x89HDF": "a GRIB or NetCDF file",
    rb"\x89PNG|\xff\xd8\xff": "a picture",
}
_OTHER_TEXTS = {
    r"(?s)<.*<(?:html|table|body)\b|<(?:!doctype html|html|table|head|body)\b": "a web page",
    r"<\?xml|<(?:kml|gpx)\b": "an XML file",
    r"\{\\rtf": "a rich-text document",
}
# What Excel writes for "CSV", "CSV (MS-DOS)" and "CSV (Macintosh)" in western Europe.
_CODE_PAGES = {"cp1252": "Windows-1252", "cp850": "MS-DOS 850", "mac_roman": "Mac Roman"}
_LIKELY = re.compile(r"(?<=[^\W\d])[æøåäöüéèáíóúñçãß]|[æøåÆØÅÄÖÜÉ](?=[^\W\d])|(?<=\d)[°º’”]|(?<=m)²| [–Ø]")
_INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u202a-\u202e\u2060\x1a]")


class Sheet(NamedTuple):
    """One table of a file."""

    rows: list[list[str]]
    name: str = ""
    """Its tab in a workbook."""
    code_page: str = ""
    """The encoding that was assumed, for text that is not Unicode."""


def read_sheet(content: bytes, label: str) -> list[list[str]]:
    """The trimmed cells of a CSV file, or of a workbook's first visible sheet that has any.

    A row's index is its number less one. Rows may differ in length, and a blank one is `[]`.
    """
    return read_sheets(content, label, most=1)[0].rows


def read_sheets(
    content: bytes, label: str, most: int | None = None, most_rows: int | None = None
) -> list[Sheet]:
    """The visible sheets that have any cells: one or more, and no more than `most`.

    Each is cut off after `most_rows` filled rows, so that a caller with a lower limit can refuse quickly.
    """
    if len(content) > MAX_BYTES:
        raise InputError(f"{label}: a table may take at most {MAX_BYTES >> 20} MB. Keep the rows you need.")
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        sheets = _workbook(content, label, most, most_rows)
    else:
        text, code_page = decode(content, label)
        sheets = [Sheet(_split(text, label, most_rows), code_page=code_page)]
    if not any(sheet.rows for sheet in sheets):
        raise InputError(f"{label}: it is empty. Choose the file that holds the table.")
    return [_unfolded(sheet, label) for sheet in sheets]


def decode(content: bytes, label: str) -> tuple[str, str]:
    """A file's text, and the name of the code page if one had to be assumed."""
    for start, kind in _OTHER_FILES.items():
        if re.match(start, content):
            raise InputError(f"{label}: this is {kind}. {_SAVE_AS}.")
    encoding = next((name for mark, name in MARKS.items() if content.startswith(mark)), None)
    even_nuls, odd_nuls = (content[first:400:2].count(0) for first in (0, 1))
    if not encoding and abs(odd_nuls - even_nuls) > len(content[:400]) / 4:
        encoding = "utf-16-le" if odd_nuls > even_nuls else "utf-16-be"
    try:
        text, code_page = content.decode(encoding or "utf-8"), ""
    except UnicodeDecodeError as error:
        if encoding or re.search(rb"[\xc2\xc3][\x80-\xbf]", content):  # some of it is UTF-8
            line = error.object[: error.start].count(b"\n") + 1
            raise InputError(
                f"{label}: line {line} is cut off, or in another encoding than the rest. "
                "Save the file again as UTF-8."
            ) from None
        sample = content[max(error.start - 1, 0) :][:200_000]
        page = max(_CODE_PAGES, key=lambda page: len(_LIKELY.findall(sample.decode(page, "replace"))))
        text, code_page = content.decode(page, "replace"), _CODE_PAGES[page]
    text = _INVISIBLE.sub("", text.rstrip("\0"))
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{label}: line {line} has a zero byte, so this is damaged or no text. {_SAVE_AS}.")
    for opening, kind in _OTHER_TEXTS.items():
        if re.match(opening, text[:2000].lstrip(), re.IGNORECASE):
            raise InputError(f"{label}: this is {kind}, not a table. {_SAVE_AS}.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), code_page


def _split(text: str, label: str, most_rows: int | None = None) -> list[list[str]]:
    if stated := re.match(r'"?sep=([^"\n])"?[,;\t ]*\n', text, re.IGNORECASE):
        text, separator = text[stated.end() - 1 :], stated[1]
    else:
        separator = max("\t;|,", key=lambda mark: _run_of_rows(text[:100_000], mark))
    return _kept(_records(text, separator, label), label, most_rows)


def _run_of_rows(text: str, separator: str) -> float:
    """The most lines on end that it splits. Commas are in numbers and prose too, so theirs must be alike."""
    rows = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    runs = itertools.groupby(
        itertools.islice(filter(None, rows), 300),
        lambda row: len(row) if separator == "," else min(len(row), 2),
    )
    lines = (sum("".join(row).count("\n") + 1 for row in run) for width, run in runs if width > 1)
    return max(lines, default=0.5 * (separator == ","))


def _records(text: str, separator: str, label: str) -> Iterator[list[str]]:
    lines = text.rstrip("\n").split("\n", MAX_ROWS)
    if len(lines) > MAX_ROWS:
        raise _too_large(label)
    reader = csv.reader((f"{line}\n" for line in [*lines, ""]), delimiter=separator, skipinitialspace=True)
    start = 0
    try:
        for row in reader:
            # A quote left open would swallow the rows below it.
            if reader.line_num > start + 1:
                spanned = lines[start : reader.line_num]
                next(csv.reader(spanned, delimiter=separator, skipinitialspace=True, strict=True))
            start = reader.line_num
            yield row
    except csv.Error:
        raise InputError(
            f'{label}: line {start + 1} opens a quote (") that is not closed, or has a very long cell. '
            "Mend that line."
        ) from None


def _kept(rows: Iterable[Iterable[str]], label: str, most_rows: int | None) -> list[list[str]]:
    """The rows, trimmed and within the limits."""
    kept: list[list[str]] = []
    cells = filled = 0
    for number, row in enumerate(rows, 1):
        trimmed = [*map(str.strip, row)]
        cells += len(trimmed)
        if cells > MAX_CELLS or (number > MAX_ROWS and trimmed):
            raise _too_large(label)
        kept.append(trimmed if any(trimmed) else [])
        filled += bool(kept[-1])
        if filled == most_rows:
            break
    while kept and not kept[-1]:
        kept.pop()
    return kept


def _too_large(label: str) -> InputError:
    return InputError(
        f"{label}: a table may have at most {MAX_ROWS:,} rows and {MAX_CELLS:,} cells. "
        "Copy those you need to a new file."
    )


def _unfolded(sheet: Sheet, label: str) -> Sheet:
    """Excel puts each line in one cell when a file's separator is not the computer's own."""
    if any(any(row[1:]) for row in sheet.rows):
        return sheet
    return sheet._replace(rows=_split("\n".join("".join(row) for row in sheet.rows), label))


def _workbook(content: bytes, label: str, most: int | None, most_rows: int | None) -> list[Sheet]:
    import openpyxl  # slow to import

    try:
        _check_package(content, label)
        with (
            warnings.catch_warnings(action="ignore"),  # of styles and extensions that openpyxl drops
            closing(
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
            ) as book,
        ):
            sheets: list[Sheet] = []
            for tab in book.worksheets:
                if tab.sheet_state == "visible" and len(sheets) != most:
                    tab.reset_dimensions()  # some programs state them wrong
                    if rows := _kept((map(_as_text, row) for row in tab.values), label, most_rows):
                        sheets.append(Sheet(rows, tab.title))
            return sheets
    except InputError:
        raise
    except Exception:  # openpyxl has no error of its own for a damaged part
        raise InputError(f"{label}: this workbook is damaged or cut off. Save or fetch it again.") from None


def _check_package(content: bytes, label: str) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as package:
        names, unpacked = package.namelist(), sum(part.file_size for part in package.infolist())
    if unpacked > MAX_UNPACKED_BYTES:
        raise InputError(
            f"{label}: a workbook may unpack to at most {MAX_UNPACKED_BYTES >> 20} MB. Save the sheet as CSV."
        )
    if not any(re.fullmatch(r"xl/workbook\w*\.xml", name) for name in names):
        kinds = {
            "content.xml": "an OpenDocument file (.ods)",
            "xl/workbook.bin": "a binary workbook (.xlsb)",
            "word/document.xml": "a Word document",
            "Index/Document.iwa": "a Numbers document",
        }
        kind = next((kinds[name] for name in names if name in kinds), "a ZIP archive, not a workbook")
        raise InputError(f"{label}: this is {kind}. {_SAVE_AS}.")


def _as_text(value: object) -> str:
    match value:
        case None:
            return ""
        case float():
            return f"{value:.15g}"  # all the digits that Excel keeps
        case datetime():
            return (value + timedelta(seconds=0.5)).isoformat(timespec="seconds")
        case date() | time():
            return value.isoformat()
        case timedelta():
            minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
            return f"{'-' * (value.days < 0)}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return _INVISIBLE.sub("", str(value))
