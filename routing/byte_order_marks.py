"""The marks with which a text file states its encoding."""

import codecs

WIDE_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # begins with the mark of UTF-16, so it is tried first
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
MARKS = WIDE_MARKS | {codecs.BOM_UTF8: "utf-8"}
