"""The committee's report as Chromium prints it."""

import re

import pytest

from tests.support.marked_tender import marked_tender

pytestmark = pytest.mark.browser

# Within the margins of A4, the narrower paper, in pixels.
PRINTED_WIDTH = 672
FAULTS = """() => [...document.querySelectorAll("body *:not(svg *)")].flatMap((each) => {
  const { fontSize, display } = getComputedStyle(each);
  const isCell = each.matches("td, th");
  const range = document.createRange();
  range.selectNodeContents(each);
  const isFigure = each.matches("td.number") && /^[-\\u2212+\\d.,%]+$/.test(each.innerText);
  const faults = {
    small: parseFloat(fontSize) < 12,
    outside: each.getBoundingClientRect().right > innerWidth + 1,
    clipped: isCell && each.scrollWidth > each.clientWidth + 1,
    broken: isFigure && range.getBoundingClientRect().height > 24,
    headless: each.tHead && getComputedStyle(each.tHead).display !== "table-header-group",
  };
  const found = Object.keys(faults).filter((name) => faults[name] && display !== "none");
  return found.map((name) => `${name}: ${each.textContent.slice(0, 60)}`);
})"""
MARGINS = """() => [...document.styleSheets[0].cssRules]
  .filter((rule) => rule instanceof CSSPageRule)
  .flatMap((rule) => [...rule.cssRules].map((margin) => margin.style.content))"""


def page_count(page, paper):
    return len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper)))


def check_printing(open_tab, tender, folder, most_pages):
    file = folder / "report.html"
    file.write_bytes(tender.get("evaluations/1/export", format="html").content)
    # The tab fails the test on a request to any host, and on what the file's policy refuses.
    page = open_tab(file.as_uri(), width=PRINTED_WIDTH).page
    page.goto(file.as_uri())
    page.emulate_media(media="print")
    assert page.evaluate(FAULTS) == []
    assert page.evaluate(MARGINS) == [
        '"Page " counter(page) " of " counter(pages)',
        f'"Digest {tender.evaluation["digest"]}"',
    ]
    for paper in ("A4", "Letter"):
        assert 3 < page_count(page, paper) <= most_pages
    page.evaluate("document.querySelectorAll('.summary ~ *').forEach((each) => each.remove())")
    for part in ("outcome", "ranking", "differences", "closest"):
        assert page.locator(f"#{part}").is_visible()
    assert [page_count(page, paper) for paper in ("A4", "Letter")] == [1, 1]


@pytest.mark.parametrize(("bidders", "criteria", "most_pages"), [(8, 6, 8), (35, 30, 50)])
def test_it_prints_on_a4_and_letter(open_tab, api, tmp_path, bidders, criteria, most_pages):
    tender = marked_tender(api, bidders, criteria)
    tender.ok("decisions", version=1, awarded=tender.ranked[:1])
    check_printing(open_tab, tender, tmp_path, most_pages)


@pytest.mark.parametrize("is_followed", [False, True])
def test_the_first_page_holds_the_longest_texts(open_tab, api, tmp_path, is_followed):
    long = ("WHOLESALE Manufacturing " * 21)[:500].strip()
    tender = marked_tender(api, 14, 12, names=[long] * 8, label=long[:200])
    api.ok("PATCH", tender.path, {"name": long})
    tender.ok("decisions", version=1, awarded=tender.ranked[2:8], reason=long * 10)
    if is_followed:
        tender.evaluate(corrects=1, reason="Checked again.")
    check_printing(open_tab, tender, tmp_path, 60)
