"""Gives groups the weights and minimums that rows and options state."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.findings import (
    FindingCollector,
    bad_option,
    spoken,
)
from topsis_rad.spreadsheets.formats.grid import GridRow, denoise
from topsis_rad.spreadsheets.groups.bands import is_for_subgroups
from topsis_rad.spreadsheets.groups.group_choices import GroupChoices
from topsis_rad.spreadsheets.groups.tree import Chain, Node, Stated
from topsis_rad.spreadsheets.numbers.number_columns import parse_cells
from topsis_rad.spreadsheets.numbers.values import CellSeries, ValueReader
from topsis_rad.text import number, quote, quote_all


@dataclass
class GroupNumbers:
    """Fills in a tree's `stated` weights and minimums. `chains` are by column index."""

    root: Node
    chains: Mapping[int, Chain]
    reader: ValueReader
    findings: FindingCollector

    def apply(self, rows: Mapping[str, Sequence[GridRow]], choices: GroupChoices) -> None:
        """Read the rows of each kind. They overrule headings, and the options overrule them."""
        for kind, assign in (
            ("group_weight", self._set_weight),
            ("group_minimum", self._set_minimum),
        ):
            for tier, row in self._with_tiers(kind, rows.get(kind, ())):
                for node, stated in self._row_numbers(kind, row, tier).items():
                    assign(node, stated, row.number)
            for name, stated in choices.numbers[kind].items():
                assign(self._named(kind, name), stated, None)

    def _with_tiers(self, kind: str, rows: Sequence[GridRow]) -> Iterator[tuple[int, GridRow]]:
        """Pair the rows with those of the groups' names, in order. The outermost comes last.

        So a criterion in no group keeps the number that it has beside the outermost groups.
        """
        rows = sorted(rows, key=is_for_subgroups)
        tiers = sorted({int(tier) for chain in self.chains.values() for tier, _ in chain[:-1]})
        if rows and is_for_subgroups(rows[0]) and len(tiers) > 1:
            del tiers[0]
        for row in rows[len(tiers) :]:
            self.findings.error(
                "repeated_setting",
                f"There are more {spoken(kind)} rows than rows of groups. Leave one out, as in "
                f"`skip_row={row.number}`.",
                row=row.number,
                option="skip_row",
            )
        return reversed(list(zip(tiers, rows, strict=False)))

    def _row_numbers(self, kind: str, row: GridRow, tier: int) -> dict[Node, Stated]:
        """The number for each group of a tier, which may stand in any of its columns or in all."""
        indices = list(self.chains)
        cells = [row.cell(index) for index in indices]
        parsed = parse_cells(cells)
        advice = f"is not a number, but this is the {spoken(kind)} row. Correct it."
        selected = np.ones(len(cells), np.bool_)
        series = CellSeries(cells, parsed, [row.number] * len(cells), indices, selected, advice)
        read = self.reader.read(series)
        found: dict[Node, Stated] = {}
        for index, value in zip(indices, read.values.tolist(), strict=True):
            node = next(node for own_tier, node in self.chains[index] if own_tier >= tier)
            stated = Stated(value, read.unit == "%")
            if not math.isnan(value) and found.setdefault(node, stated) != stated:
                self.findings.error(
                    "conflicting_setting",
                    f"The group {quote(node.name)} has both {number(found[node].value)} and "
                    f"{number(value)} here. Give it one number. For the groups inside it, name "
                    f"the row Sub{spoken(kind)}.",
                    row=row.number,
                    column=index,
                    option=kind,
                )
        return found

    def _named(self, option: str, name: str) -> Node:
        """The group that an option names by key or by name. A weight may be a criterion's too."""
        groups = self.root.groups
        criteria = [
            node
            for node in self.root.descendants()
            if node.column and groups and option == "group_weight"
        ]
        loose = words.squeeze(name)
        found = (
            [each for each in groups if each.key == name]
            or [each for each in groups if loose in map(words.squeeze, (each.name, each.label))]
            or [each for each in criteria if each.key == name]
            or [each for each in criteria if words.squeeze(each.key) == loose]
        )
        if len(found) == 1:
            return found[0]
        known = (
            f"Name one of {quote_all(each.key for each in found or groups)}."
            if groups
            else "There are no groups: add a row named Group, or set `group=HEADER:NAME`."
        )
        cause = "fits several groups" if found else "is no group"
        raise bad_option(option, f"{quote(name)} in `{option}=` {cause}. {known}")

    def _set_weight(self, node: Node, stated: Stated, row: int | None) -> None:
        if stated.value < 0:
            self.findings.error(
                "negative_weight",
                f"The weight of {quote(node.name)} is negative. Make it positive.",
                row=row,
                option="group_weight",
            )
            return
        is_in_heading = row and node.stated and node.label not in ("", node.name)
        in_heading = node.stated.value if node.stated else 0
        if is_in_heading and not any(
            math.isclose(stated.value * each, in_heading) for each in (1, 100)
        ):
            self.findings.warn(
                "doubtful_group_weights",
                f"It gives {quote(node.label)} the weight {number(stated.value)}, which overrules "
                "the one in the heading.",
                row=row,
                option="group_weight",
            )
        node.stated = stated
        if row is None and node.parent and len(node.parent.members) == 1:
            self.findings.warn(
                "rule_ignored",
                f"`group_weight=` has no effect on {quote(node.name)}, which has no sibling to "
                "be weighed against.",
                option="group_weight",
            )

    def _set_minimum(self, node: Node, stated: Stated, row: int | None) -> None:
        minimum = denoise(stated.value / 100) if stated.is_percent else stated.value
        if node.column:
            detail = f"{quote(node.name)} is no group, so it has no minimum. Give it a veto level."
        elif not 0 <= minimum <= 1:
            detail = (
                f"The minimum of {quote(node.name)} is {number(minimum)}, but a group's score is "
                "from 0 to 1. Write it as 0.6 or 60%."
            )
        else:
            node.minimum = minimum
            return
        self.findings.error("invalid_group_minimum", detail, row=row, option="group_minimum")
