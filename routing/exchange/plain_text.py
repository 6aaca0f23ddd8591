"""Users' text, made fit for files that other programs read."""

import itertools
import re
import unicodedata

LONGEST_NAME = 10

# Controls, line separators and overrides of the writing direction, and all that XML forbids.
_UNFIT = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]+")
_SPELLED = str.maketrans(
    {"Æ": "Ae", "æ": "ae", "Œ": "Oe", "œ": "oe", "ß": "ss", "Þ": "Th", "þ": "th"}
    | dict(zip("ØøÐðĐđŁł–", "OoDdDdLl-", strict=True))
)


def plain(text: str) -> str:
    """The text on one line, with a space in place of control characters."""
    return _UNFIT.sub(" ", text).strip()


def short_names(wanted: list[str]) -> list[str]:
    """Names for a plotter: ASCII, short, and unique in any case. Where none is wanted, `WP07` and so on."""
    tidy = [_ascii(name) or f"WP{number:02}" for number, name in enumerate(wanted, 1)]
    names, taken = [""] * len(tidy), set[str]()
    # Names that fit as they are choose first, so that none is lost to another's abbreviation.
    for at in sorted(range(len(tidy)), key=lambda at: (not wanted[at], len(tidy[at]) > LONGEST_NAME)):
        endings = itertools.chain([""], (f"-{number}" for number in itertools.count(2)))
        trials = (_shortened(tidy[at], LONGEST_NAME - len(ending)) + ending for ending in endings)
        names[at] = next(name for name in trials if name.upper() not in taken)
        taken.add(names[at].upper())
    return names


def _ascii(text: str) -> str:
    letters = unicodedata.normalize("NFKD", plain(text).translate(_SPELLED))
    return " ".join(letters.encode("ascii", "ignore").decode().split())


def _shortened(name: str, length: int) -> str:
    """Trim the longest words first: the last letter of `Statfjord A` is what tells it from `Statfjord B`."""
    words = name.split()
    if len(name) > length and len(words) > 2:
        words = [words[0], words[-1]]
    words = [word[:length] for word in words]
    while len(" ".join(words)) > length:
        longest = max(reversed(range(len(words))), key=lambda at: len(words[at]))
        words[longest] = words[longest][:-1]
    return " ".join(words)
