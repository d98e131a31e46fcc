"""An evaluation's rules as its report shows them: a table of the criteria, and a few sentences."""

import math
from collections.abc import Iterator, Mapping
from datetime import datetime
from itertools import compress

from topsis_rad.arrays import Floats
from topsis_rad.engine.groups.tree import TOP, WeightTree
from topsis_rad.engine.model import Aggregate, Direction, Model
from topsis_rad.operations.evaluations.manifests import Manifest
from topsis_rad.operations.reports.figures import Figures, exact_figure
from topsis_rad.spreadsheets.writing.csv_writing import Value
from topsis_rad.spreadsheets.writing.notations import PERCENT, SCORE, WHOLE
from topsis_rad.spreadsheets.writing.tables import Heading, Table, TreeLabel
from topsis_rad.text import number

# A heading, and the cells under it by the key of a criterion or a group.
_Column = tuple[Heading, Mapping[str, Value]]

_BETTER: dict[Direction, str] = {"benefit": "Higher", "cost": "Lower", "target": "On target"}
_FORMED_AS: dict[Aggregate, str] = {
    "mean": "Mean",
    "sum": "Sum",
    "min": "Lowest",
    "max": "Highest",
    "median": "Median",
    "weighted_mean": "Mean by quantity",
    "per_quantity": "Sum per quantity",
    "last": "Latest, however old",
}


def moment(time: datetime) -> str:
    return f"{time:%Y-%m-%d %H:%M} UTC"


def titles_of(manifest: Manifest) -> dict[str, str]:
    """What the report calls each criterion and group."""
    titles = {group.key: group.name or group.key for group in manifest.groups}
    for each in manifest.criteria:
        titles[each.key] = (each.name or each.key) + (f" ({each.unit})" if each.unit else "")
    return titles


def rules_table(manifest: Manifest, model: Model, figures: Figures) -> Table:
    """A row for each criterion and group. Only rules in force have a column."""
    tree, titles = model.tree, titles_of(manifest)
    labels = {
        tree.keys[node]: TreeLabel.of(titles[tree.keys[node]], depth, tree.is_group(node))
        for node, depth in outline(tree)
    }
    columns: list[_Column] = [
        (Heading("Criterion"), labels),
        (Heading("Better"), {each.key: _BETTER[each.direction] for each in manifest.criteria}),
        *_weight_columns(manifest, model),
        *_scale_columns(manifest, model, figures),
    ]
    main_count = len(columns)
    columns += filter(_is_used, _other_columns(manifest, model, figures))
    rows = ([cells.get(key) for _, cells in columns] for key in labels)
    remark = "The weights sum to 100%."
    if manifest.groups:
        remark = "The criteria's weights sum to 100%, and a group's is that of its members."
    headings = [heading for heading, _ in columns]
    return Table("Levels and weights", remark, headings, rows, cut_before=main_count)


def describe_scoring(manifest: Manifest, model: Model) -> Iterator[tuple[str, str | None]]:
    """Yield an item and its detail for the method, and for each kind of rule that is in force."""
    yield "Method", f"{model.method.title}. {model.method.summary}"
    yield "Normalization", manifest.normalization
    yield (
        "Score",
        "The weighted distance from the worst case, as a share of the distances from the "
        "worst case and the ideal together. 1 is the ideal. Equal scores share a rank"
        + (", unless a tie breaker parts them." if model.tie_breakers else "."),
    )
    if manifest.calendar and manifest.observed_keys:
        window, period = manifest.calendar.window, manifest.period
        span = period if window == 1 else f"the {window} periods up to {period}"
        yield (
            "Observations",
            f"Values are formed from each supplier's observations of {span}. With too few, a value "
            "is missing. A supplier whose first observation came later is left out.",
        )
    if manifest.ratings:
        yield (
            "Marks",
            "The evaluators' marks on a criterion are combined first, and the result is scored "
            "once. No evaluator's scores are averaged, which could give another winner. An "
            "abstention is passed over, and a moderation stands in for the marks.",
        )
    if manifest.groups:
        yield (
            "Groups",
            "A distance squares its weights, so a weight that is split would count for less. The "
            "effective weights, which are scored with, make each group count as one criterion of "
            "its weight would. A group has no score if a member is missing or breaks its veto, or "
            "if no member with weight is left.",
        )
    if model.group_minimums:
        yield "Group minimums", "A supplier whose score in a group is below its minimum is vetoed."
    if model.method.needs_levels and model.is_target.any():
        yield (
            "Targets",
            "A value from the desired level to the upper desired level gets full credit. The "
            "credit falls to nothing at the veto level on either side.",
        )
    if model.is_optional.any():
        yield (
            "Optional criteria",
            "A supplier with no value for one is scored as if that criterion were not there: the "
            "others beside it share its weight.",
        )
    if model.tie_breakers:
        titles = titles_of(manifest)
        order = ", then ".join(titles[model.keys[column]] for column in model.tie_breakers)
        yield (
            "Tie breakers",
            f"Among equal scores the better value ranks first, and a missing one last: {order}.",
        )


def outline(tree: WeightTree) -> Iterator[tuple[int, int]]:
    """Each node with its depth, from the top. A group stands where its first criterion would."""
    places = list(range(len(tree.keys)))
    for group in reversed(tree.top_down[1:]):
        places[group] = min(places[node] for node in (group, *tree.members[group]))

    def under(group: int, depth: int) -> Iterator[tuple[int, int]]:
        for node in sorted(tree.members[group], key=places.__getitem__):
            yield node, depth
            if tree.is_group(node):
                yield from under(node, depth + 1)

    return under(TOP, 0)


def _weight_columns(manifest: Manifest, model: Model) -> Iterator[_Column]:
    tree = model.tree
    nominal = {tree.keys[group]: float(tree.nominal[group]) for group in tree.groups}
    yield Heading("Weight", PERCENT), nominal | manifest.weights
    if tree.groups:
        shares = zip(tree.keys, tree.shares.tolist(), tree.parents, strict=True)
        in_groups = {key: share for key, share, parent in shares if parent != TOP}
        yield Heading("Share of its group", PERCENT), in_groups
        yield Heading("Effective weight", PERCENT), model.by_key(model.weights)


def _scale_columns(manifest: Manifest, model: Model, figures: Figures) -> Iterator[_Column]:
    if model.method.needs_levels and manifest.profile:
        levels = manifest.profile.levels.items()
        yield _amounts("Veto level", {key: level.veto for key, level in levels}, figures)
        yield _amounts("Desired level", {key: level.desired for key, level in levels}, figures)
    else:
        yield _amounts("Worst value", {one.criterion: one.worst for one in manifest.scale}, figures)
        yield _amounts("Best value", {one.criterion: one.best for one in manifest.scale}, figures)


def _other_columns(manifest: Manifest, model: Model, figures: Figures) -> Iterator[_Column]:
    def where_set(levels: Floats) -> dict[str, float]:
        return {key: level for key, level in model.by_key(levels).items() if not math.isnan(level)}

    keys, criteria = model.tree.keys, manifest.criteria
    yield _amounts("Upper desired level", where_set(model.upper_desired), figures)
    yield _amounts("Upper veto level", where_set(model.upper_veto), figures)
    yield _amounts("If missing", where_set(model.if_missing), figures)
    yield Heading("Optional"), dict.fromkeys(compress(keys, model.is_optional), "Yes")
    minimums = model.group_minimums.items()
    yield Heading("Minimum score", SCORE), {keys[group]: exact_figure(m) for group, m in minimums}
    yield _amounts("Lowest valid value", {each.key: each.min for each in criteria}, figures)
    yield _amounts("Highest valid value", {each.key: each.max for each in criteria}, figures)
    for source, entries in (("observations", "observations"), ("ratings", "marks")):
        formed = [(key, each) for key, each in model.formations.items() if each.source == source]
        yield Heading(f"From {entries}"), {key: _FORMED_AS[each.aggregate] for key, each in formed}
        needed = {key: each.min_count for key, each in formed if each.min_count > 1}
        yield Heading(f"Fewest {entries}", WHOLE), needed
    places = {keys[column]: place for place, column in enumerate(model.tie_breakers, 1)}
    yield Heading("Tie breaker", WHOLE), places
    yield Heading("Grades"), {each.key: _list_grades(each.grades or {}) for each in criteria}


def _amounts(title: str, amounts: Mapping[str, float | None], figures: Figures) -> _Column:
    """A column in which each amount has its own criterion's notation."""
    return Heading(title, WHOLE), {key: figures.value(key, each) for key, each in amounts.items()}


def _list_grades(grades: Mapping[str, float]) -> str:
    return ", ".join(f"{label} = {number(value)}" for label, value in grades.items())


def _is_used(column: _Column) -> bool:
    return any(cell not in (None, "") for cell in column[1].values())
