"""Normalizes keys, folds text for searching, and formats users' text and numbers for messages."""

import json
import re
import unicodedata
from collections.abc import Iterable

MAX_KEY_LENGTH = 200
MAX_NAME_LENGTH = 500
MAX_TEXT_LENGTH = 10_000

# Accents, and the vowel points of Hebrew and Arabic. Other scripts' marks are part of the spelling.
_ACCENTS = re.compile("[\u0300-\u036f\u05b0-\u05bd\u05c1\u05c2\u064b-\u0655]")
# Letters that Unicode does not take apart, and the apostrophe that phones type.
_PLAIN_SPELLINGS = {
    "ø": "o",
    "ł": "l",
    "đ": "d",
    "ð": "d",
    "ħ": "h",
    "ŧ": "t",
    "ŋ": "n",
    "æ": "ae",
    "œ": "oe",
    "þ": "th",
    "\N{LATIN SMALL LETTER DOTLESS I}": "i",
    "\N{RIGHT SINGLE QUOTATION MARK}": "'",
}
_HAS_PLAIN_SPELLING = re.compile(f"[{''.join(_PLAIN_SPELLINGS)}]")


def normalize_key(text: str) -> str:
    """Trim and compose (NFC), so that keys that look the same are the same."""
    return unicodedata.normalize("NFC", text).strip()


def fold_for_search(text: str) -> str:
    """Drop case and accents, so that "Łódź" and "LODZ" are the same."""
    if text.isascii():
        return text.lower()
    bare = _ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold())
    plain = _HAS_PLAIN_SPELLING.sub(lambda letter: _PLAIN_SPELLINGS[letter[0]], bare)
    # Composed again, or a Korean syllable would match the start of another.
    return unicodedata.normalize("NFC", plain)


def quote(text: str) -> str:
    """A user's text for a message: in quotes, on one line and of bounded length."""
    shown = text if len(text) <= MAX_KEY_LENGTH else text[:MAX_KEY_LENGTH] + "…"
    return json.dumps(shown, ensure_ascii=False)


def quote_all(texts: Iterable[str], shown: int = 10) -> str:
    """Quote and list the first `shown` texts, and say how many more there are."""
    listed = list(texts)
    more = f" and {len(listed) - shown:,} more" if len(listed) > shown else ""
    return ", ".join(map(quote, listed[:shown])) + more


def number(value: float) -> str:
    """A number for a message, with every digit that matters and no trailing `.0`."""
    return repr(float(value)).removesuffix(".0")
