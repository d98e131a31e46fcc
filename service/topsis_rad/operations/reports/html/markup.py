"""The templates, and the filters through which users' text gets into them."""

import re

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from topsis_rad.operations.reports.figures import exact_figure, score_figure
from topsis_rad.operations.reports.rules import moment
from topsis_rad.spreadsheets.writing.fitting import text_width
from topsis_rad.spreadsheets.writing.notations import PERCENT

# Control characters, and those that could turn the text and the figures after a name around.
_CONTROLS = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_QUOTED = re.compile(r'("(?:[^"\\]|\\.)*")')


def isolated(text: str, width: int | None = None) -> Markup:
    """A user's text, escaped and in a direction of its own. Given a width, it is cut to that."""
    text = _CONTROLS.sub("", text)
    if width is not None:
        text = _shortened(" ".join(text.split()), width)
    return Markup("<bdi>{}</bdi>").format(text)


def with_quotes_isolated(message: str) -> Markup:
    """One of the service's messages, in which users' text stands in quotes."""
    pieces = _QUOTED.split(message)
    return Markup().join(isolated(each) if place % 2 else each for place, each in enumerate(pieces))


def _shortened(text: str, width: float) -> str:
    used = 0.0
    for length, sign in enumerate(text):
        used += text_width(sign)
        if used > width:
            return text[:length].rstrip() + "…"
    return text


def _signed(change: float) -> str:
    change = round(change, 12)
    sign = "+" if change > 0 else "\N{MINUS SIGN}" * (change < 0)
    return f"{sign}{score_figure(abs(change), [0.0])}"


TEMPLATES = Environment(
    loader=PackageLoader(__package__),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
TEMPLATES.filters |= {
    "text": isolated,
    "message": with_quotes_isolated,
    "called": lambda supplier: supplier.name or supplier.key,
    "within": lambda key, mapping: mapping[key],
    "signed": _signed,
    "moment": moment,
    "exact": exact_figure,
    "percent": PERCENT.text,
    "thousands": "{:,}".format,
}
