"""TOML files that people type: decoding, checking, and saying what is wrong with them."""

import difflib
import re
import tomllib
import typing
import unicodedata
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from routing.byte_order_marks import WIDE_MARKS
from routing.errors import InputError

MAX_BYTES = 2 * 2**20
# Slips that show in the line at which reading stops, each with its mend.
_SLIPS = {
    r"^\s*```": "Remove this code fence, and the one at the end",
    r"^[^\"']*[^\S \t]|=[ \t]*[^\S \t]": "It holds a no-break or other special space; type a plain one",
    r"[=\[,]\s*[“”„‘’«]": "Replace its curly quotes with straight ones",
    r"=\s*\".*\\": "Write / for each backslash, or put the text in single quotes",
    r"=\s*-?\d+,\d": "Write the number with a decimal point, and no mark between thousands",
    r"=\s*\[?\s*\d{4}-\d\d-\d\d": "Check the date, and give the time with seconds or put it all in quotes",
    r"=\s*\".*\d\"\s*[A-Z]?\"": "Write the mark for seconds as two single quotes, or leave it out",
}


class InvalidKeysError(InputError):
    """The message tells of one key. A form can show them all."""

    def __init__(self, message: str, by_key: Mapping[tuple[int | str, ...], str]) -> None:
        super().__init__(message)
        self.by_key = by_key
        """By each key's path. The empty path is for keys that do not fit together."""


class Table(BaseModel):
    """A TOML table: frozen once checked, and closed to unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, str_strip_whitespace=True)


def shown(value: object) -> str:
    """A value for a message: much as it was typed, and short."""
    text = (
        repr(value)
        if isinstance(value, str)
        else str(value).lower()
        if isinstance(value, bool)
        else str(value)
    )
    return text if len(text) <= 60 else f"{text[:59]}…"


def tidy_name(name: str) -> str:
    """Make names that look alike equal, whatever their spaces and however their accents are stored."""
    return " ".join(unicodedata.normalize("NFC", name).split())


def _refuse_text_and_flags(value: object) -> object:
    if isinstance(value, bool | str):
        raise ValueError(f"{shown(value)} is not a number; write digits with a decimal point, without quotes")
    return value


Number = Annotated[float, BeforeValidator(_refuse_text_and_flags)]
Positive = Annotated[Number, Field(gt=0, le=1e12)]
NonNegative = Annotated[Number, Field(ge=0, le=1e12)]
Whole = Annotated[int, BeforeValidator(_refuse_text_and_flags)]
Name = Annotated[str, Field(min_length=1, max_length=120), AfterValidator(tidy_name)]

Model = TypeVar("Model", bound=Table)


def read_toml(path: Path) -> dict[str, Any]:
    """The tables of the file at `path`."""
    try:
        with path.open("rb") as file:
            return parse_toml(file.read(MAX_BYTES + 1), path.name)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Check the path.") from None


def parse_toml(content: bytes, label: str) -> dict[str, Any]:
    """The tables of a file's content, in any Unicode encoding that marks itself, or UTF-8."""
    if len(content) > MAX_BYTES or content.startswith((b"GRIB", b"CDF", b"\x89HDF", b"PK\x03\x04")):
        raise InputError(f"{label}: this is not a TOML text file of at most 2 MB. Choose the .toml file.")
    encoding = next((name for mark, name in WIDE_MARKS.items() if content.startswith(mark)), "utf-8-sig")
    try:
        text = content.decode(encoding)
        if "\0" in text:
            raise UnicodeDecodeError(encoding, content, 0, 1, "NUL")
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise InputError(f"{label}: line {line} is not UTF-8 text. Save the file as UTF-8.") from None
    text = text.replace("\r\n", "\n").replace("\r", "\n").removesuffix("\x1a")
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(f"{label}: its lists nest too deeply. Choose the right .toml file.") from None
    except ValueError as error:
        raise InputError(f"{label}: {_explain_syntax(str(error), text)}.") from None


def _explain_syntax(error: str, text: str) -> str:
    mend = "Write each line as key = value, with text in straight quotes and numbers with a decimal point"
    found = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", error, re.DOTALL)
    lines = text.split("\n")
    cause, number = (found[1], int(found[2])) if found else (error, len(lines))
    line = lines[number - 1][:200]
    if cause.startswith("Cannot"):
        mend = "Give each key and [heading] once; a heading that repeats takes double brackets"
    else:
        mend = next((words for slip, words in _SLIPS.items() if re.search(slip, line)), mend)
    where = f"line {number}, {shown(line)}," if line else "the end of the file"
    return f"{where} is not valid TOML: {cause}. {mend}"


def check(model: type[Model], tables: Mapping[str, Any], label: str, context: object = None) -> Model:
    """Build `model` from `tables`, or raise one InputError that names the key and the mend."""
    version = tables.get("format")
    if version is None:
        raise InputError(f"{label}: format is missing. Add the line format = 1 at the top.")
    if isinstance(version, bool | str):
        raise InputError(
            f"{label}: format = {shown(version)} is not a number. Write format = 1, without quotes."
        )
    if version != 1:
        raise InputError(
            f"{label}: format = {shown(version)} is not known to this Seaward, which reads format = 1. "
            "Correct it, or upgrade Seaward if a newer one wrote the file."
        )
    try:
        return model.model_validate(tables, context=context)
    except ValidationError as invalid:
        # Another kind of file has unknown keys, and a misspelt key also shows as a missing one.
        error = min(
            invalid.errors(),
            key=lambda found: (found["loc"] != ("kind",), found["type"] != "extra_forbidden"),
        )
        where = _key_path(tables, error["loc"])
        raise InvalidKeysError(
            f"{label}: {where}{': ' if where else ''}{_explain(model, error)}.",
            {found["loc"]: _explain(model, found) for found in reversed(invalid.errors())},
        ) from None


def nearest(word: str, known: typing.Iterable[str]) -> str:
    """A mend for an unknown word: the closest known one, or else all of them."""
    by_folded = {name.casefold(): name for name in known}
    close = difflib.get_close_matches(word.casefold(), by_folded, n=1, cutoff=0.5)
    if close:
        return f"the nearest is {by_folded[close[0]]!r}"
    return f"use one of {', '.join(by_folded.values())}"


def _key_path(tables: Any, location: tuple[int | str, ...]) -> str:
    path = ""
    for key in location:
        try:
            tables = tables[key]
        except (KeyError, IndexError, TypeError):
            tables = None
        if isinstance(key, str):
            path += f".{key}" if path else key
        elif isinstance(tables, dict) and isinstance(tables.get("name"), str):
            path += f"[{tables['name']}]"
        else:
            path += f"[number {key + 1}]"
    return path


def _explain(model: type[BaseModel], error: ErrorDetails) -> str:
    found = shown(error["input"])
    match error["type"]:
        case "extra_forbidden":
            key = str(error["loc"][-1])
            if len(error["loc"]) > 1 and key in keys_of(model):
                return "this key belongs at the top of the file; move it above the first [table]"
            if homes := [name for name in keys_of(model) if key in _keys_in(model, (name,))]:
                return f"this key belongs under {' or '.join(homes)}; move it there"
            return f"unknown key; {nearest(key, _keys_in(model, error['loc'][:-1]))}"
        case "missing":
            return "this key is required; add it"
        case "value_error":
            return str(error["ctx"]["error"])
        case "model_type":
            return f"{found} is not a table; write its keys under a [heading] or in braces"
        case "string_type":
            return f"{found} is not text; put it in quotes"
        case "string_too_short":
            return "this is empty; fill it in"
        case "bool_type":
            return f"{found} is not allowed; write true or false, in small letters and without quotes"
        case "int_from_float":
            return f"{found} is not allowed; write a whole number"
        case "tuple_type":
            return "this must be a list: [a, b] for values, or a [[heading]] above each table"
        case "too_short":
            return f"this needs at least {error['ctx']['min_length']} entries; add what is missing"
        case "too_long":
            return f"this takes at most {error['ctx']['max_length']} entries; remove the rest"
    return f"{found} is not allowed; {error['msg'].replace('Input', 'it').replace('String', 'it')}"


def keys_of(model: type[BaseModel]) -> dict[str, FieldInfo]:
    """A table's fields by their keys, which differ from their names where Python reserves the word."""
    return {field.alias or name: field for name, field in model.model_fields.items()}


def _keys_in(model: type[BaseModel], location: tuple[int | str, ...]) -> list[str]:
    """The keys of the table at `location`; none if that is a value, or names another file."""
    for key in location:
        if isinstance(key, str):
            kinds = [keys_of(model)[key].annotation]
            for kind in kinds:
                kinds += typing.get_args(kind)
            inner = next((kind for kind in kinds if isinstance(kind, type) and issubclass(kind, Table)), None)
            if inner is None or "format" in inner.model_fields:
                return []
            model = inner
    return list(keys_of(model))
