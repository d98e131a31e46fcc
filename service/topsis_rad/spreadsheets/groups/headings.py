"""Splits a heading such as "Quality (60%)" into the group's name and its weight."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from topsis_rad.spreadsheets.groups.bands import Band
from topsis_rad.spreadsheets.groups.tree import Stated
from topsis_rad.text import normalize_key

_NUMBER = r"(?<![\d.,])(?P<number>[0-9]{1,3}(?:[.,][0-9]{1,4})?) ?"
_WORD = r"(?:(?:weight|weighting|gewicht|gewichtung|poids|peso|max)\.?:? ?)?"


def _weight_pattern(unit: str) -> re.Pattern[str]:
    """Match a weight in brackets, or at the end. In "100% recycled", it is part of the name."""
    return re.compile(
        rf"(?P<open>[(\[] ?)?{_WORD}{_NUMBER}(?:{unit})(?: weight(?:ing)?)?(?(open) ?[)\]]|$)", re.I
    )


_PERCENTAGE = _weight_pattern("%")
_POINTS = _weight_pattern(r"points|pts\.?|marks|punkte|puntos|pontos|punti")
_PLAIN = re.compile(rf"[(\[] ?{_WORD}{_NUMBER}[)\]]", re.I)


class Heading(NamedTuple):
    """A group's heading as it is written, its name, and the weight that it states."""

    label: str
    name: str
    weight: Stated | None


def split_headings(bands: Sequence[Band]) -> dict[int, Heading]:
    """Map each criterion's column to its heading in one row.

    Points and plain numbers are weights only if they add up to 100 or 1,000, since "(10 points)"
    may be a scale of marks.
    """
    headings = {band.label: _split(band.label, _PERCENTAGE) for band in bands}
    for pattern in (_POINTS, _PLAIN):
        found = {band.label: _split(band.label, pattern) for band in bands}
        total = sum(each.weight.value for each in found.values() if each.weight)
        if total in (100, 1000):
            headings = {label: _in_percent(each, total) for label, each in found.items()}
    return {index: headings[band.label] for band in bands for index in band.criteria}


def _in_percent(heading: Heading, total: float) -> Heading:
    weight = heading.weight and Stated(heading.weight.value / (total / 100), is_percent=True)
    return heading._replace(weight=weight)


def _split(label: str, pattern: re.Pattern[str]) -> Heading:
    found = pattern.search(label)
    rest = f"{label[: found.start()].rstrip()} {label[found.end() :].lstrip()}" if found else ""
    name = normalize_key(rest.strip(" -\u2013\u2014:,=/"))
    if not (found and name):
        return Heading(label, label, None)
    return Heading(label, name, Stated(float(found["number"].replace(",", ".")), is_percent=True))
