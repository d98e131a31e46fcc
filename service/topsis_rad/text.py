"""Normalizes keys, and formats users' text and numbers for messages."""

import json
import unicodedata
from collections.abc import Iterable

MAX_KEY_LENGTH = 200
MAX_NAME_LENGTH = 500
MAX_TEXT_LENGTH = 10_000


def normalize_key(text: str) -> str:
    """Trim and compose (NFC), so that keys that look the same are the same."""
    return unicodedata.normalize("NFC", text).strip()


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
