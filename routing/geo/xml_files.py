"""XML from anywhere, read within limits into a tree whose names have no namespaces."""

import codecs
import re
from xml.etree.ElementTree import Element, ParseError, TreeBuilder
from xml.parsers import expat

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import DefusedXMLParser

from routing.byte_order_marks import MARKS
from routing.errors import InputError

MAX_DEPTH = 40
MAX_ELEMENTS = 500_000
_PIECE = 2**20  # expat reads on to the end of a piece after a handler has raised
# A byte-order mark, or else the first letter in a wide encoding (XML 1.0, appendix F).
_MARKS = [
    *MARKS.items(),
    *(("<".encode(name), name) for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")),
]
_EBCDIC = "<?xm".encode("cp037")
_DECLARED = re.compile(r"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.:-]+)[\"']", re.ASCII)
# Expat spells out a tag's namespace for each of its attributes before any handler can stop it.
_SWOLLEN = [
    re.compile(r"<(?:[^<=]*+=){1001}"),
    re.compile(r"xmlns(?<=\sxmlns)[^\s=<]*+\s*+=\s*+(?:\"[^\"]{301}|'[^']{301})"),
]
_NO_CHARACTER_SETS = ("idna", "punycode", "raw-unicode-escape", "undefined", "unicode-escape")


class XmlReader:
    """Reads the documents of one file, which share the limit on elements."""

    def __init__(self) -> None:
        self._elements = 0

    def read(self, content: bytes, label: str) -> Element:
        """The root. Elements outside its namespace keep theirs, so that no extension is mistaken."""
        whole = _decode(content, label).lstrip("\ufeff").rstrip("\0\x1a")
        text = whole.lstrip()
        if not text:
            raise InputError(f"{label}: the file is empty. Export or download it again.")
        if re.search(r"<(!doctype\s+)?html[\s>]", text[:200], re.IGNORECASE):
            raise InputError(f"{label}: this is a web page, not a route. Download the file itself.")
        if not text.startswith("<"):
            raise _no_route(label)
        if any(pattern.search(text) for pattern in _SWOLLEN):
            raise InputError(
                f"{label}: it has an XML element with over 1,000 attributes, or a namespace of over 300 "
                "characters, which no route does. Choose the right file."
            )
        builder = _Builder(label, MAX_ELEMENTS - self._elements)
        parser = DefusedXMLParser(target=builder, forbid_dtd=True)
        try:
            for start in range(0, len(text), _PIECE):
                parser.feed(text[start : start + _PIECE])
            root: Element = parser.close()
        except DefusedXmlException:
            raise InputError(
                f"{label}: it has a DOCTYPE, which may define entities and is not read. Remove the "
                "<!DOCTYPE …>, or export the route again."
            ) from None
        except ParseError as error:
            line = error.position[0] + whole[: -len(text)].count("\n")
            raise InputError(
                f"{label}: line {line} is not valid XML: {expat.ErrorString(error.code)}. The file is "
                "damaged or cut off; export or download it again."
            ) from None
        self._elements += builder.elements
        return root


def opening(content: bytes) -> str:
    """The start of what may be XML, near enough to tell what kind it is."""
    return content[:4096].replace(b"\0", b"").decode("latin-1")


class _Builder(TreeBuilder):
    def __init__(self, label: str, most_elements: int) -> None:
        super().__init__()
        self._label, self._most_elements = label, most_elements
        self._open: list[str] = []
        self._namespace = ""
        self.elements = 0

    def start(self, tag: str, attrs: dict[str, str], /) -> Element:
        if not self._open:
            self._namespace = tag[: tag.rfind("}") + 1]
        self._open.append(tag.removeprefix(self._namespace))
        self.elements += 1
        if len(self._open) > MAX_DEPTH:
            raise InputError(
                f"{self._label}: its XML nests more than {MAX_DEPTH} deep, which no route does. "
                "Choose the right file."
            )
        if self.elements > self._most_elements:
            raise InputError(
                f"{self._label}: the file has more than {MAX_ELEMENTS:,} XML elements. Export the one "
                "route alone."
            )
        return super().start(self._open[-1], attrs)

    def end(self, tag: str, /) -> Element:
        return super().end(self._open.pop())


def _no_route(label: str) -> InputError:
    return InputError(f"{label}: this is not an RTZ, RTZP or GPX file. Export the route as one of those.")


def _decode(content: bytes, label: str) -> str:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    if encoding is None:
        head = content[:1024].decode("cp037" if content.startswith(_EBCDIC) else "latin-1")
        if head.strip()[:1] not in ("<", ""):
            raise _no_route(label)
        declared = _DECLARED.match(head)
        encoding = declared[1] if declared else "utf-8"
        # The declaration was just read a byte a letter, so this claim is false; .NET programs make it.
        if re.match(r"utf-?(16|32)|unicode$", encoding, re.IGNORECASE):
            encoding = "utf-8"
    try:
        if codecs.lookup(encoding).name in _NO_CHARACTER_SETS:
            raise LookupError
        text = content.decode(encoding)
        text.encode()  # UTF-7 can spell halves of characters
    except LookupError:
        raise InputError(f"{label}: its encoding, {encoding}, is not known. Save it as UTF-8.") from None
    except UnicodeError as error:
        line = content[: getattr(error, "start", 0)].count(b"\n") + 1
        raise InputError(
            f"{label}: line {line} is not {encoding.upper()} text. Save the file as UTF-8, or name its "
            'encoding in the first line, as in <?xml version="1.0" encoding="windows-1252"?>.'
        ) from None
    return text
