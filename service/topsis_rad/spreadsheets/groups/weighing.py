"""Settles the weight of each group and criterion among its siblings.

A group weighs what is stated for it, or else the sum of its members' weights. Where a file can be
read in two ways that may give two winners, it is an error that asks for the weights.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from topsis_rad.spreadsheets.columns.criterion_settings import percentage_in
from topsis_rad.spreadsheets.findings import FindingCollector
from topsis_rad.spreadsheets.formats.grid import denoise
from topsis_rad.spreadsheets.groups.tree import Node, Stated, names_of
from topsis_rad.text import number, quote, quote_all


@dataclass
class Weigher:
    """Weighs a tree from its leaves up."""

    findings: FindingCollector
    # The groups that weigh the sum of their members.
    summed: list[Node] = field(default_factory=list)
    # What the file's weights add up to in each group. None if it has none.
    _totals: dict[Node, float | None] = field(default_factory=dict)

    def weigh(self, root: Node) -> None:
        """Set the `weight` of every node under the root."""
        criteria = [node for node in root.descendants() if node.column]
        self._totals = {node: node.column.weight for node in criteria if node.column}
        if all(weight is None for weight in self._totals.values()):
            self._take_header_percentages(root, criteria)
        for group in reversed([root, *root.groups]):
            self._totals[group] = self._weigh_members(group)
        self._warn_of_other_sums(root, criteria)

    def _weigh_members(self, group: Node) -> float | None:
        """Weigh a group's members, and return their total unless they are just equal."""
        stated = _stated_numbers(group.members)
        others = [member for member in group.members if member not in stated]
        given = {each: total for each in others if (total := self._totals[each]) is not None}
        if len(group.members) == 1 and not stated and not given:
            return None
        if not stated and len(given) < len(others):
            self._warn_of_equal_weights(group.members)
            return None
        if not stated:
            weights = self._unstated_weights(group, given)
        elif not others:
            weights = stated
            self._check_percentages(group)
        else:
            weights = self._beside_stated(group, stated, others, given)
        for member, weight in weights.items():
            member.weight = weight
        self.summed += [each for each in given if not each.column and each.weight == given[each]]
        total = _sum(weights.values())
        # "Quality (40%)" and "Service (20%)" make 60% of a group that states nothing.
        if not others and _are_percentages(group.members) and not _is_near(total, 100):
            group.stated = group.stated or Stated(total, is_percent=True)
        return total

    def _unstated_weights(self, group: Node, given: dict[Node, float]) -> dict[Node, float]:
        """Weigh siblings by their totals. Totals that are all 100%, or all 1, make them equal."""
        weighted = [each for each in given if given[each]]
        is_shared_out = len(weighted) > 1 and any(map(_has_parts, weighted))
        for whole in (100, 1) if is_shared_out else ():
            if all(_is_near(given[each], whole) for each in weighted):
                self.findings.warn(
                    "group_weights_assumed",
                    f"The weights add up to {whole} in each of {names_of(weighted)}, so those are "
                    "taken to weigh the same. Add a row named Group weight, or set "
                    f"`group_weight={weighted[0].key}:number` for each.",
                    option="group_weight",
                )
                return given | dict.fromkeys(weighted, float(whole))
        once = {each: _repeated_weight(each) or given[each] for each in given}
        for whole in (100, 1) if is_shared_out else ():
            if _is_near(_sum(once.values()), whole) and not _is_near(_sum(given.values()), whole):
                repeating = [each for each in weighted if once[each] != given[each]]
                self.findings.warn(
                    "group_weights_assumed",
                    f"The members of {names_of(repeating)} repeat one weight, and the weights add "
                    f"up to {whole} only if it counts once, so it is taken as the group's. For "
                    f"another, set `group_weight={repeating[0].key}:number`.",
                    option="group_weight",
                )
                return once
        self._check_not_within_groups(group.members, group)
        return given

    def _beside_stated(
        self,
        group: Node,
        stated: Mapping[Node, float],
        others: Sequence[Node],
        given: Mapping[Node, float],
    ) -> dict[Node, float]:
        """Put stated weights and those of their siblings on one scale."""
        taken, rest = _sum(stated.values()), _sum(given.values())
        is_given = len(given) == len(others)
        for factor in (1, 0.01, 100) if is_given else ():
            scaled = {each: denoise(weight * factor) for each, weight in stated.items()}
            are_sums = all(_is_near(scaled[each], self._totals[each] or 0) for each in scaled)
            # Beside 99.5, a weight of 40 would fit as 0.4 too, so a new scale must fit exactly.
            fits = _is_near if factor == 1 else math.isclose
            if are_sums or any(fits(taken + rest / factor, whole) for whole in _wholes(group)):
                return {**scaled, **given}
        if _are_percentages(stated):
            return self._with_remainder(group, stated, others, given)
        # A criterion that weighs 100% "within itself" says no more than a group that does.
        is_own_whole = any(
            all(_is_near(self._totals[each] or 0, whole) for each in group.members)
            for whole in (1, 100)
        ) and any(len(each.members) > 1 for each in stated)
        if not is_given or is_own_whole:
            self._ask(others, f"A weight is given for {names_of(list(stated))}, but none for")
            return {}
        self._check_not_within_groups(others, group)
        if rest:
            self.findings.warn(
                "group_weights_assumed",
                f"The {number(taken)} given for {names_of(list(stated))} is weighed against "
                f"{number(rest)} for {names_of(others)}. If it is a percentage, write % after it.",
                option="group_weight",
            )
        return {**stated, **given}

    def _with_remainder(
        self,
        group: Node,
        stated: Mapping[Node, float],
        others: Sequence[Node],
        given: Mapping[Node, float],
    ) -> dict[Node, float]:
        """Share what the stated percentages leave among their siblings."""
        taken, rest = _sum(stated.values()), _sum(given.values())
        is_given = len(given) == len(others)
        whole = group.stated.value if group.stated and group.stated.is_percent else 100
        may_be_of_all = group.parent and taken < whole and not (group.stated and whole == 100)
        if taken >= 100 or may_be_of_all:
            cause = f"{names_of(list(stated))} {'take' if len(stated) > 1 else 'takes'}"
            self._ask(others, f"{cause} {number(taken)}%, which does not show what is left for")
            return {}
        if is_given and len(others) > 1:
            self._check_not_within_groups(others, None)
        parts = given if is_given and rest else dict.fromkeys(others, float(not is_given))
        size = _sum(parts.values()) or 1
        how = "in proportion to their weights" if is_given else "in equal parts"
        self.findings.warn(
            "group_weights_assumed",
            f"The {number(denoise(100 - taken))}% that is left beside {names_of(list(stated))} "
            f"goes to {names_of(others)}{f', {how}' if len(others) > 1 else ''}. For another "
            f"weight, set `group_weight={others[0].key}:number`.",
            option="group_weight",
        )
        return {**stated, **{each: denoise((100 - taken) * parts[each] / size) for each in others}}

    def _check_not_within_groups(self, siblings: Sequence[Node], parent: Node | None) -> None:
        """Ask for the groups' weights if their members' only share out each group."""
        groups = [each for each in siblings if _has_parts(each)]
        weighted = [
            each
            for each in (parent.members if parent else siblings)
            if each.stated or self._totals[each]
        ]
        for whole, spelled in ((100, "100%"), (1, "1")):
            if (
                groups
                and len(weighted) > 1
                and all(_is_near(self._totals[each] or 0, whole) for each in groups)
            ):
                self._ask(
                    groups,
                    f"The weights add up to {spelled} within a group, so they do not say what it "
                    "weighs beside the rest. No weight is given for",
                )

    def _ask(self, nodes: Sequence[Node], cause: str) -> None:
        self.findings.error(
            "missing_group_weight",
            f"{cause} {names_of(nodes)}. Add a row named Group weight, or set "
            f"`group_weight={nodes[0].key}:number`{' and so on' if len(nodes) > 1 else ''}. To "
            "read the file without groups, set `group=none`.",
            option="group_weight",
        )

    def _warn_of_equal_weights(self, siblings: Sequence[Node]) -> None:
        if groups := [each for each in siblings if not each.column]:
            self.findings.warn(
                "group_weights_assumed",
                f"No weights are given for {names_of(siblings)}, so they weigh the same, however "
                "many criteria a group has. Add a row named Weight or Group weight, or set "
                f"`group_weight={groups[0].key}:number` for each.",
                option="group_weight",
            )

    def _check_percentages(self, group: Node) -> None:
        """Warn of percentages that share out neither the whole nor their group."""
        total = _sum(each.stated.value for each in group.members if each.stated)
        makes_group = group.parent and not group.stated
        if makes_group or not _are_percentages(group.members):
            return
        if not any(_is_near(total, whole) for whole in _wholes(group)):
            self.findings.warn(
                "doubtful_group_weights",
                f"The percentages of {names_of(group.members)} add up to {number(total)}, so they "
                "count only in proportion to each other. Check that none is wrong or left out.",
                option="group_weight",
            )

    def _warn_of_other_sums(self, root: Node, criteria: Sequence[Node]) -> None:
        """Warn if the criteria's weights share out the whole, but not as the groups' do."""
        total = _sum(self._totals[node] or 0 for node in criteria)
        if self.findings.errors or not (_is_near(total, 100) or _is_near(total, 1)):
            return
        for group in root.groups:
            own = _sum(self._totals[each] or 0 for each in group.descendants() if each.column)
            if group.stated and abs(own / total - group.share) > 0.01:
                self.findings.warn(
                    "doubtful_group_weights",
                    f"The weights in {quote(group.name)} make {own / total:.0%} of all, but the "
                    f"group's own weight makes {group.share:.0%}, and that counts. Check both.",
                    option="group_weight",
                )

    def _take_header_percentages(self, root: Node, criteria: Sequence[Node]) -> None:
        """Take weights from headers such as "Finish (50%)", where they share out their group."""
        found = {node: _own_percentage(node) for node in criteria if not node.stated}
        unused = {node: value for node, value in found.items() if value is not None}
        are_everywhere, taken = len(unused) == len(found), []
        for group in [root, *root.groups]:
            own = [each for each in group.members if each in found]
            if not own or any(each not in unused for each in own):
                continue
            total = _sum([*map(unused.__getitem__, own), *_stated_numbers(group.members).values()])
            is_open = any(not (each.column or each.stated) for each in group.members)
            is_whole = any(_is_near(total, whole) for whole in _wholes(group))
            is_part = (
                are_everywhere and total < 100 and (is_open or (group.parent and not group.stated))
            )
            if is_part or (is_whole and not is_open):
                for each in own:
                    each.stated = Stated(unused.pop(each), is_percent=True)
                taken += own
        cure = "add a Weight row or set `weight=HEADER:number`"
        if taken:
            detail = (
                f"The percentages in {names_of(taken)} are taken as weights. For others, {cure}."
            )
            self.findings.warn("weights_from_headers", detail, option="weight")
        if unused:
            detail = (
                f"The percentages in {quote_all(each.name for each in unused)} do not share out "
                f"their group, so they are not taken as weights. To weigh them, {cure}."
            )
            self.findings.warn("weights_assumed", detail, option="weight")


def _own_percentage(node: Node) -> float | None:
    """The percentage in a criterion's header, but not that of a heading which was joined to it."""
    header = node.column.header if node.column else ""
    return percentage_in(header.removeprefix(node.parent.label if node.parent else ""))


def _stated_numbers(siblings: Sequence[Node]) -> dict[Node, float]:
    """The stated weights, with a fraction beside percentages made one: 0.4 beside 60% is 40."""
    stated = {each: each.stated for each in siblings if each.stated}
    has_percentages = any(each.is_percent for each in stated.values())
    plain = _sum(each.value for each in stated.values() if not each.is_percent)
    factor = 100 if has_percentages and plain < 1 else 1
    return {
        node: each.value if each.is_percent else denoise(each.value * factor)
        for node, each in stated.items()
    }


def _repeated_weight(group: Node) -> float | None:
    """The weight of a group's members, if all have the same."""
    weights = {member.weight for member in group.members}
    return weights.pop() if len(weights) == 1 else None


def _has_parts(node: Node) -> bool:
    return sum(member.weight > 0 for member in node.members) > 1


def _are_percentages(nodes: Iterable[Node]) -> bool:
    return all(node.stated and node.stated.is_percent for node in nodes)


def _wholes(group: Node) -> tuple[float, ...]:
    """What the weights in a group add up to if they share it out: 1, 100 or its own weight."""
    wholes = (
        (100,)
        if any(each.stated and each.stated.is_percent for each in group.members)
        else (1, 100)
    )
    return (*wholes, group.stated.value) if group.stated else wholes


def _sum(weights: Iterable[float]) -> float:
    return denoise(math.fsum(weights))


def _is_near(total: float, whole: float) -> bool:
    """Whether rounded parts, such as three of 33, make the whole."""
    return abs(total - whole) <= 0.0101 * whole
