"""Builds a table's groups from its rows and the options."""

import math
from collections.abc import Mapping, Sequence

from topsis_rad.arrays import MAX_GROUP_DEPTH
from topsis_rad.spreadsheets.findings import (
    FindingCollector,
    list_rows,
)
from topsis_rad.spreadsheets.formats.grid import GridRow
from topsis_rad.spreadsheets.groups.bands import Tier
from topsis_rad.spreadsheets.groups.group_choices import GroupChoices
from topsis_rad.spreadsheets.groups.group_numbers import GroupNumbers
from topsis_rad.spreadsheets.groups.group_warnings import check_effects, say_what_was_read
from topsis_rad.spreadsheets.groups.headings import Heading, split_headings
from topsis_rad.spreadsheets.groups.tree import Chain, Node, give_keys
from topsis_rad.spreadsheets.groups.weighing import Weigher
from topsis_rad.spreadsheets.numbers.values import ValueReader
from topsis_rad.spreadsheets.table import Column, ColumnGroup
from topsis_rad.text import quote


class Grouping:
    """A table's groups. `finish` weighs them, once the criteria have their own weights."""

    def __init__(
        self,
        columns: Sequence[Column],
        tiers: Sequence[Tier],
        rows: Mapping[str, Sequence[GridRow]],
        choices: GroupChoices,
        findings: FindingCollector,
    ) -> None:
        self._criteria = [column for column in columns if column.role == "criterion"]
        self._tiers = tiers if choices.reads_file else ()
        self._rows, self._choices, self._findings = rows, choices, findings
        self._root = Node()
        self._chains: dict[int, Chain] = {}
        self._stated_twice: list[Node] = []
        headings = [split_headings(tier.bands) for tier in self._tiers]
        for column in self._criteria:
            self._add(column, headings)
        give_keys(self._root)

    @property
    def has_groups(self) -> bool:
        return bool(self._root.groups)

    def finish(self, reader: ValueReader) -> list[ColumnGroup]:
        """Return the groups, and give each criterion its group and its weight in it."""
        root, findings = self._root, self._findings
        rows = self._rows if self._reads_number_rows else {}
        GroupNumbers(root, self._chains, reader, findings).apply(rows, self._choices)
        self._warn_of_unused_rows()
        if not self.has_groups:
            return []
        self._check_structure()
        weigher = Weigher(findings)
        # A weight that is faulty or lacking has its error already.
        weights = [column.weight for column in self._criteria]
        if all(each is None for each in weights) or all(
            each is not None and each >= 0 for each in weights
        ):
            weigher.weigh(root)
        self._drop_mere_headings()
        if not findings.errors:
            check_effects(root, findings)
            rows_read = [tier.row.number for tier in self._tiers]
            say_what_was_read(root, rows_read, weigher.summed, findings)
        return self._as_groups()

    def _add(self, column: Column, headings: Sequence[Mapping[int, Heading]]) -> None:
        if (path := self._choices.paths.get(column.index)) is not None:
            named = [(tier, Heading(name, name, None)) for tier, name in enumerate(path)]
        else:
            named = [
                (tier, each[column.index])
                for tier, each in enumerate(headings)
                if column.index in each
            ]
        parent, chain = self._root, self._chains.setdefault(column.index, [])
        for tier, heading in named:
            # A heading that is merged down stands in several rows.
            if heading.label == parent.label:
                continue
            parent = parent.group_named(heading.name)
            if parent.stated and heading.weight and parent.stated != heading.weight:
                self._stated_twice.append(parent)
            parent.label, parent.stated = heading.label, parent.stated or heading.weight
            chain.append((tier, parent))
        key = column.criterion or ""
        parent.members.append(Node(key, key, column, parent))
        chain.append((math.inf, parent.members[-1]))

    @property
    def _reads_number_rows(self) -> bool:
        return self.has_groups and self._choices.reads_file

    def _warn_of_unused_rows(self) -> None:
        used = {tier.row.number for tier in self._tiers}
        unused = [
            row.number
            for kind, rows in self._rows.items()
            for row in rows
            if (row.number not in used if kind == "group" else not self._reads_number_rows)
        ]
        if unused:
            cause = (
                "no criterion is in a group there"
                if self._choices.reads_file
                else "`group=none` is set"
            )
            self._findings.warn(
                "setting_rows_left_out",
                f"Left out, since {cause}: {list_rows(sorted(unused))}.",
                option="group",
            )

    def _check_structure(self) -> None:
        if max(map(len, self._chains.values())) > MAX_GROUP_DEPTH + 1:
            detail = f"Groups nest at most {MAX_GROUP_DEPTH} deep. Delete some of their rows."
            self._findings.error("repeated_setting", detail)
        for group in dict.fromkeys(self._stated_twice):
            self._findings.error(
                "conflicting_setting",
                f"The headings give the group {quote(group.name)} two weights. Give it one, or "
                "give the groups names of their own.",
            )

    def _drop_mere_headings(self) -> None:
        """Let a criterion stand in the place of a group that only repeats its name."""
        for group in reversed(self._root.groups):
            if group.is_mere_heading and group.minimum is None and (parent := group.parent):
                (criterion,) = group.members
                criterion.parent = parent
                criterion.weight = group.weight if criterion.weight else 0.0
                criterion.stated = group.stated
                parent.members[parent.members.index(group)] = criterion

    def _as_groups(self) -> list[ColumnGroup]:
        groups = []
        for node in self._root.descendants():
            parent = (node.parent.key or None) if node.parent else None
            if column := node.column:
                column.group = parent
                is_default = column.weight is None and node.weight == 1 and not node.stated
                column.weight = None if is_default else node.weight
            else:
                name = None if node.name == node.key else node.name
                groups.append(ColumnGroup(node.key, name, node.weight, parent, node.minimum))
        return groups
