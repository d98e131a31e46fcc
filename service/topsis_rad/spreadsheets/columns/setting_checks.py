"""Checks that the criteria's weights and levels are complete, and fit their directions."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from topsis_rad.spreadsheets.choices import UPPER_LEVELS
from topsis_rad.spreadsheets.findings import FindingCollector, spoken
from topsis_rad.spreadsheets.formats.grid import GridRow
from topsis_rad.spreadsheets.table import Column
from topsis_rad.text import number

_ALL_OR_NONE = ("weight", "veto", "desired")


def check_settings(
    criteria: Sequence[Column],
    rows: Mapping[str, GridRow],
    findings: FindingCollector,
    *,
    is_grouped: bool,
) -> None:
    """Report each weight or level that is lacking or unsound. `rows` are the setting rows."""
    _check_all_or_none(criteria, rows, findings, is_grouped)
    _check_weights(criteria, rows.get("weight"), findings)
    _check_levels(criteria, rows.get("desired"), findings)
    _check_targets(criteria, rows, findings)


def _check_all_or_none(
    criteria: Sequence[Column],
    rows: Mapping[str, GridRow],
    findings: FindingCollector,
    is_grouped: bool,
) -> None:
    """Report each criterion that lacks a weight or a level, once any criterion has one."""
    used = {
        kind for kind in _ALL_OR_NONE for column in criteria if getattr(column, kind) is not None
    }
    if used & {"veto", "desired"}:
        used |= {"veto", "desired"}
    faulty = {(error.row, error.column) for error in findings.errors}
    for kind in sorted(used, reverse=True):
        row = rows[kind].number if kind in rows else None
        of_groups = " If the row weighs the groups, name it Group weight."
        hint = of_groups if is_grouped and row and kind == "weight" else ""
        for column in criteria:
            if getattr(column, kind) is None and (
                row is None or (row, column.letter) not in faulty
            ):
                findings.error(
                    "missing_setting",
                    f"It has no {kind}{'' if kind == 'weight' else ' level'}, and every criterion "
                    f"needs one once any is given. Put it in a row named {kind.title()}, set "
                    f"`{kind}={column.reference}:number`, or leave the column out with "
                    f"`ignore={column.reference}`.{hint}",
                    row=row,
                    column=column.index,
                    option=kind,
                )


def _check_weights(
    criteria: Sequence[Column], row: GridRow | None, findings: FindingCollector
) -> None:
    for column in criteria:
        if column.weight is not None and column.weight < 0:
            findings.error(
                "negative_weight",
                f"The weight {number(column.weight)} is negative. Make it positive, and set "
                f"`cost={column.reference}` if less is better.",
                row=row.number if row else None,
                column=column.index,
                option="weight",
            )
    if criteria and all(column.weight == 0 for column in criteria):
        findings.error(
            "no_weight",
            "Every weight is zero. Give at least one criterion a weight above zero.",
            row=row.number if row else None,
            option="weight",
        )


def _check_levels(
    criteria: Sequence[Column], row: GridRow | None, findings: FindingCollector
) -> None:
    for column in criteria:
        if column.veto is None or column.desired is None or column.veto == column.desired:
            continue
        direction = column.direction or "benefit"
        relation, implied = (
            ("below", "cost") if column.desired < column.veto else ("above", "benefit")
        )
        if direction not in (implied, "target"):
            findings.error(
                "levels_against_direction",
                f"It is a {direction}, so its desired level ({number(column.desired)}) cannot be "
                f"{relation} its veto ({number(column.veto)}). Swap the levels, or set "
                f"`{implied}={column.reference}`.",
                row=row.number if row else None,
                column=column.index,
                option=implied,
            )


def _check_targets(
    criteria: Sequence[Column], rows: Mapping[str, GridRow], findings: FindingCollector
) -> None:
    """Report a target that lacks a level or has them out of order, and upper levels on others."""
    numbers = {kind: row.number for kind, row in rows.items()}
    faulty = {error.column for error in findings.errors}
    for column in criteria:
        levels = {kind: getattr(column, kind) for kind in ("veto", "desired", *UPPER_LEVELS)}
        if column.letter in faulty:
            continue
        if column.direction != "target":
            code, option = "levels_against_direction", "target"
            faults = {
                kind: f"It is a {column.direction or 'benefit'}, and only a target has an "
                f"{spoken(kind)} level. Remove the level, or set `target={column.reference}`."
                for kind in UPPER_LEVELS
                if levels[kind] is not None
            }
        elif None in levels.values():
            code, option = "missing_setting", None
            faults = {
                kind: f"It is a target, so it needs all four levels, and has no {spoken(kind)} "
                f"level. Put it in a row named {spoken(kind).capitalize()}, or set "
                f"`{kind}={column.reference}:number`."
                for kind, level in levels.items()
                if level is None
            }
        else:
            code, option = "levels_against_direction", None
            faults = {
                upper: f"It is a target, so its {spoken(upper)} level ({number(levels[upper])}) "
                f"cannot be below its {spoken(lower)} level ({number(levels[lower])}). Let them "
                "rise from veto to desired, upper desired and upper veto."
                for lower, upper in pairwise(levels)
                if levels[upper] < levels[lower]
            }
        for kind, detail in faults.items():
            findings.error(
                code, detail, row=numbers.get(kind), column=column.index, option=option or kind
            )
