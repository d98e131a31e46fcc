"""Puts a result's reasons into words, and lays out a ranking as a CSV file."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice

from topsis_rad.engine.reasons import Veto
from topsis_rad.operations.evaluations.manifests import Exclusion
from topsis_rad.operations.evaluations.results import Result
from topsis_rad.spreadsheets.words import GROUP_SCORE_ENDING, VALUE_ENDING, squeeze
from topsis_rad.spreadsheets.writing.csv_writing import Value, write_csv
from topsis_rad.text import number, quote

NOTHING_LEFT = "every criterion that has weight was skipped, so nothing is left to score"

_RESULT_FIELDS = ("rank", "key", "name", "status", "score", "standing")


def reasons_of(result: Result, targets: Collection[str] = ()) -> str:
    """A result's vetoes, and its missing values by their fate, as one line of text.

    A veto on the upper side of one of the `targets` is called so.
    """
    parts = []
    for veto in result.vetoes:
        value = veto.value
        # A near miss of a minimum keeps all its digits, or it would read as a pass.
        if veto.criterion in result.group_scores and round(value, 4) < veto.veto:
            value = round(value, 4)
        described = describe_veto(result, veto, targets, number(value), number(veto.veto))
        parts.append(f"{veto.criterion}: {described}")
    parts += [f"{criterion}: missing" for criterion in result.missing]
    parts += [f"{criterion}: missing, so its stand-in was used" for criterion in result.imputed]
    parts += [f"{criterion}: optional and missing, so skipped" for criterion in result.skipped]
    return "; ".join(parts + [NOTHING_LEFT] * skips_everything(result))


def skips_everything(result: Result) -> bool:
    """Whether it is incomplete only because it skips every criterion that has weight."""
    return result.status == "incomplete" and not result.missing


def describe_veto(
    result: Result, veto: Veto, targets: Collection[str], value: str, level: str
) -> str:
    """Say how one of a result's values is past its veto, or a group's score below its minimum.

    `value` and `level` are the veto's two numbers as they are to be shown.
    """
    if veto.criterion in result.group_scores:
        return f"the group's score of {value} is below its minimum of {level}"
    if veto.value < veto.veto:
        return f"{value} is below the veto level of {level}"
    return f"{value} is above the {'upper ' * (veto.criterion in targets)}veto level of {level}"


def results_csv(
    results: Iterable[tuple[Result, Mapping[str, float | None]]],
    criteria: Sequence[str],
    delimiter: str = ",",
    decimal: str = ".",
    *,
    groups: Sequence[str] = (),
    targets: Collection[str] = (),
    periods: Iterable[str] | None = None,
    excluded: Iterable[Exclusion] = (),
) -> bytes:
    """A row for each result, followed by the values behind it and then its groups' scores.

    `groups` are by default those of the first result. `periods`, one a result, make a first column.
    """
    results = iter(results)
    first = list(islice(results, 1))
    groups = groups or [group for result, _ in first for group in result.group_scores]
    fields = [*["period"] * (periods is not None), *_RESULT_FIELDS, "reasons"]
    unread_periods = iter(periods or ())

    def rows() -> Iterator[Sequence[Value]]:
        inputs = [key + VALUE_ENDING if key in fields else key for key in criteria]
        yield [*fields, *inputs, *_group_headers(groups, inputs)]
        for result, values in chain(first, results):
            yield [
                *islice(unread_periods, 1),
                *(getattr(result, field) for field in _RESULT_FIELDS),
                reasons_of(result, targets),
                *map(values.get, criteria),
                *map(result.group_scores.get, groups),
            ]
        # With a key, such a row would erase that bid's values when the file is imported again.
        for each in excluded:
            note = f"{quote(each.key)} is excluded: {each.reason}"
            yield [*[None] * (len(fields) - 1), note, *[None] * (len(inputs) + len(groups))]

    return write_csv(rows(), delimiter, decimal)


def _group_headers(groups: Sequence[str], others: Sequence[str]) -> Iterator[str]:
    """Head each group's scores so that no import matches them to a criterion."""
    taken = set(map(squeeze, others))
    for group in groups:
        header = group + GROUP_SCORE_ENDING
        while squeeze(header) in taken:
            header += GROUP_SCORE_ENDING
        yield header
