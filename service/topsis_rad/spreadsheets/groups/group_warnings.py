"""Says which groups were read, and which of their settings can do nothing."""

from collections.abc import Sequence

from topsis_rad.arrays import MAX_MAGNITUDE
from topsis_rad.spreadsheets.findings import (
    FindingCollector,
    list_rows,
    warn_of_no_levels,
)
from topsis_rad.spreadsheets.groups.tree import Node, names_of
from topsis_rad.text import number, quote

_SHOWN_GROUPS = 12


def check_effects(root: Node, findings: FindingCollector) -> None:
    """Report weights and minimums that cannot do what they say."""
    groups = root.groups
    if not root.counts:
        detail = "No criterion has a weight above zero in a group that has one. Give one both."
        findings.error("no_weight", detail, option="group_weight")
    if any(group.weight > MAX_MAGNITUDE for group in groups):
        findings.error("number_too_large", "A group's weight is too large: the limit is 1e300.")
    for group in groups:
        if (group.weight or group.minimum) and not any(each.counts for each in group.members):
            findings.warn(
                "rule_ignored",
                f"No member of {quote(group.name)} has a weight, so the group has no score, "
                "and its weight or minimum has no effect.",
                option="weight",
            )
    bounded = [group for group in groups if group.minimum is not None]
    if bounded and all(each.column.veto is None for each in root.descendants() if each.column):
        warn_of_no_levels(f"The minimum of {names_of(bounded)}", "group_minimum", findings)


def say_what_was_read(
    root: Node, rows: Sequence[int], summed: Sequence[Node], findings: FindingCollector
) -> None:
    """List the groups with their nominal shares. `summed` weigh the sum of their members."""
    groups = root.groups
    if not groups:
        return
    parts = [
        f"{quote(group.name)} ({_percent(group)}) has {names_of(group.members)}"
        for group in groups[:_SHOWN_GROUPS]
    ]
    parts += [f"{len(groups) - _SHOWN_GROUPS:,} more follow"] * (len(groups) > _SHOWN_GROUPS)
    loose = [f"{quote(each.name)} ({_percent(each)})" for each in root.members if each.column]
    if loose:
        more = " and more" * (len(loose) > _SHOWN_GROUPS)
        parts.append(f"in no group: {', '.join(loose[:_SHOWN_GROUPS])}{more}")
    summed = [group for group in groups if group in summed]
    how = f" The weight of {names_of(summed)} is the sum of its members'." if summed else ""
    findings.warn(
        "groups_read",
        f"Groups were read from {list_rows(sorted(rows)) if rows else 'the options'}: "
        f"{'; '.join(parts)}.{how} Groups change scores. To move a criterion, set "
        "`group=HEADER:NAME`; to read none, `group=none`.",
        option="group",
    )


def _percent(node: Node) -> str:
    return f"{number(round(100 * node.share, 1))}%"
