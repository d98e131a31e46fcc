"""Puts the committee's report together: one HTML file that needs nothing else."""

import base64
import hashlib
from collections.abc import Iterator
from itertools import islice

from markupsafe import Markup

from topsis_rad.operations.analysis.stability import Stability
from topsis_rad.operations.committees.evaluator_rankings import EvaluatorRankings
from topsis_rad.operations.reports.committee_tables import MarkTables, exclusions_table
from topsis_rad.operations.reports.html.analyses import Analyses
from topsis_rad.operations.reports.html.lead import find_lead
from topsis_rad.operations.reports.html.marking import marked_suppliers
from topsis_rad.operations.reports.html.markup import TEMPLATES
from topsis_rad.operations.reports.html.printed_tables import MOST_ROWS, for_print
from topsis_rad.operations.reports.html.weight_ranges import weight_ranges
from topsis_rad.operations.reports.report import Report
from topsis_rad.operations.reports.rules import describe_scoring, outline, rules_table
from topsis_rad.operations.reports.tables import SupplierTables

# Of those that tie, and of the ranking on the first page.
_MOST_NAMED = 10


def content_policy(digest: str) -> str:
    """The policy of an evaluation's page, which allows its own styles and nothing else."""
    styles = base64.b64encode(hashlib.sha256(_styles(digest).encode()).digest()).decode()
    return f"default-src 'none'; style-src 'sha256-{styles}'; base-uri 'none'; form-action 'none'"


def report_page(report: Report, analyses: Analyses) -> bytes:
    """Write an evaluation's HTML report."""
    manifest, model, contents = report.manifest, report.model, report.contents
    suppliers, stability = SupplierTables(report), analyses.stability
    ranges = weight_ranges(stability) if isinstance(stability, Stability) else []
    places = {model.tree.keys[node]: at for at, (node, _) in enumerate(outline(model.tree))}
    named = contents.find(set(filter(None, _named_in(analyses))))
    marks = MarkTables(report) if manifest.ratings else None
    page = TEMPLATES.get_template("report.html").render(
        report=report,
        manifest=manifest,
        model=model,
        titles=report.titles,
        digest=contents.digest,
        policy=content_policy(contents.digest),
        styles=Markup(_styles(contents.digest)),
        leading=list(islice(contents.results(), min(manifest.counts.ranked, _MOST_NAMED))),
        first_count=contents.first_count,
        lead=find_lead(report),
        stability=stability,
        ranges=ranges,
        ranges_in_order=sorted(ranges, key=lambda each: places[each.key]),
        names={key: result.name or key for key, result in named.items()},
        analyses=analyses,
        exclusions=for_print(exclusions_table(report)),
        marks=marks,
        moderations=list(islice(marks.all_moderations().rows, MOST_ROWS)) if marks else [],
        marked=list(marked_suppliers(marks)) if marks else [],
        scoring=[(item, detail) for item, detail in describe_scoring(manifest, model) if detail],
        rules=for_print(rules_table(manifest, model, report.figures), whatever_its_length=True),
        vetoes=for_print(suppliers.reasons_in_words()),
        results=for_print(suppliers.ranking()),
        details=[for_print(table) for table in suppliers.details()],
    )
    return page.encode()


def _styles(digest: str) -> str:
    """The style sheet. A page's margin can show only text that the sheet itself holds."""
    sheet = TEMPLATES.get_template("report.css").render()
    return f'{sheet}\n@page {{ @bottom-left {{ content: "Digest {digest}"; }} }}\n'


def _named_in(analyses: Analyses) -> Iterator[str | None]:
    """The keys of the suppliers that the analyses speak of."""
    if isinstance(analyses.stability, Stability):
        for item in analyses.stability.items:
            yield from (item.challenger_below, item.challenger_above)
            yield from (item.displaced_below, item.displaced_above)
    if analyses.agreement:
        yield from (each.key for each in analyses.agreement.widest)
    if isinstance(analyses.by_evaluator, EvaluatorRankings):
        for each in analyses.by_evaluator.items:
            yield from (*each.winners_alone[:_MOST_NAMED], *each.winners_without[:_MOST_NAMED])
