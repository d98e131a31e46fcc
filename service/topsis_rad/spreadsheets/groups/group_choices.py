"""Parses the user's options about groups."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from topsis_rad.arrays import MAX_GROUP_DEPTH
from topsis_rad.spreadsheets.findings import bad_option, option_number
from topsis_rad.spreadsheets.groups.tree import Stated
from topsis_rad.spreadsheets.layout.headers import Headers
from topsis_rad.spreadsheets.options import ReadOptions
from topsis_rad.spreadsheets.words import fold
from topsis_rad.text import normalize_key, quote


@dataclass(frozen=True)
class GroupChoices:
    """The parsed options. `reads_file` is false if the file's own groups are to be left out."""

    reads_file: bool
    # By column index: the names of its groups, from the outermost. Empty for none.
    paths: Mapping[int, Sequence[str]]
    # By option (`group_weight` or `group_minimum`), and then by the name that it gives.
    numbers: Mapping[str, Mapping[str, Stated]]


def resolve_group_choices(options: ReadOptions, headers: Headers) -> GroupChoices:
    """Parse the options against the headers. Raises if one is malformed or two conflict."""
    pairs = [each for each in options.group if fold(each) != "none"]
    paths: dict[int, Sequence[str]] = {}
    for column, text in headers.pairs("group", pairs, "NAME"):
        path = [name.strip() for name in f" {text} ".split(" > ")] if text else []
        if paths.setdefault(column, path) != path or not all(path) or len(path) > MAX_GROUP_DEPTH:
            raise bad_option(
                "group",
                f"Give the column {quote(headers.reference(column))} exactly one "
                f"`group=HEADER:NAME`. Write nested groups, at most {MAX_GROUP_DEPTH}, as "
                "`group=HEADER:OUTER > INNER`.",
            )
    numbers = {
        option: _numbers_by_name(option, getattr(options, option))
        for option in ("group_weight", "group_minimum")
    }
    return GroupChoices(len(pairs) == len(options.group), paths, numbers)


def _numbers_by_name(option: str, given: Sequence[str]) -> dict[str, Stated]:
    found: dict[str, Stated] = {}
    for pair in given:
        name, _, text = map(normalize_key, pair.rpartition(":"))
        if not name or fold(name) in map(fold, found):
            raise bad_option(
                option, f"Write {quote(pair)} as `{option}=NAME:number`, once for each group."
            )
        found[name] = Stated(option_number(option, text.removesuffix("%")), text.endswith("%"))
    return found
