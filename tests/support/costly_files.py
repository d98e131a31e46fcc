"""Files that cost far more to read than their size suggests, for tests and benchmarks."""

import io
import zipfile
from collections.abc import Callable, Iterable, Sequence
from itertools import chain

from openpyxl.xml.constants import PKG_REL_NS, REL_NS, SHEET_MAIN_NS

# The longest that an attribute may be, give or take a prefix.
LONG_TEXT = "x" * 9_990


def csv_file(header: Sequence[str], rows: int, line: Callable[[int], str]) -> bytes:
    """A header, and `line(n)` for each row."""
    return "\n".join([",".join(header), *map(line, range(rows)), ""]).encode()


def prices(rows: int, suppliers: int | None = None) -> bytes:
    """A CSV file of one criterion, whose rows go round so many suppliers."""
    return csv_file(["Supplier", "Price"], rows, lambda n: f"S{n % (suppliers or rows)},{n % 9}")


def text_cell(text: str) -> str:
    return f'<c t="inlineStr"><is><t>{text}</t></is></c>'


def number_cell(value: float) -> str:
    return f"<c><v>{value}</v></c>"


def shared_cell(index: int) -> str:
    return f'<c t="s"><v>{index}</v></c>'


def sheet_rows(header: Sequence[str], rows: int, cells: Callable[[int], str]) -> Iterable[str]:
    """The XML of a header, and of `cells(n)` for each row."""
    lines = chain(["".join(map(text_cell, header))], map(cells, range(rows)))
    return (f"<row>{line}</row>" for line in lines)


def packed_workbook(
    rows: Iterable[str], strings: Iterable[str] = (), after: str = "", styles: str = ""
) -> bytes:
    """A workbook of one sheet, from XML. A library would take minutes over the largest."""

    def links(**targets: str) -> list[str]:
        listed = (
            f'<Relationship Id="{kind}" Type="{REL_NS}/{kind}" Target="{target}.xml"/>'
            for kind, target in targets.items()
        )
        return [f'<Relationships xmlns="{PKG_REL_NS}">', *listed, "</Relationships>"]

    def part(root: str, *contents: Iterable[str]) -> Iterable[str]:
        start = f'<{root} xmlns="{SHEET_MAIN_NS}" xmlns:r="{REL_NS}">'
        return chain([start], *contents, [f"</{root}>"])

    parts = {
        "_rels/.rels": links(officeDocument="xl/workbook"),
        "xl/_rels/workbook.xml.rels": links(
            worksheet="sheet", sharedStrings="sst", styles="styles"
        ),
        "xl/workbook.xml": part(
            "workbook", ['<sheets><sheet name="Bids" r:id="worksheet"/></sheets>']
        ),
        "xl/sheet.xml": part("worksheet", ["<sheetData>"], rows, ["</sheetData>", after]),
        "xl/sst.xml": part("sst", (f"<si><t>{text}</t></si>" for text in strings)),
        "xl/styles.xml": part("styleSheet", [styles]),
    }
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, pieces in parts.items():
            with io.TextIOWrapper(archive.open(name, "w"), "utf-8") as target:
                target.writelines(pieces)
    return output.getvalue()


def prices_workbook(rows: int) -> bytes:
    """A workbook of one criterion, with its keys in shared strings as Excel saves them."""
    return packed_workbook(
        sheet_rows(["Supplier", "Price"], rows, lambda n: shared_cell(n) + number_cell(n % 9)),
        (f"S{n}" for n in range(rows)),
    )


def shared_text_workbook(rows: int, columns: int, text: str = LONG_TEXT) -> bytes:
    """A workbook whose columns of text all hold one shared string."""
    header = ["Supplier", "Price", *(f"Note {column}" for column in range(columns))]
    notes = shared_cell(0) * columns
    return packed_workbook(
        sheet_rows(header, rows, lambda n: text_cell(f"S{n}") + number_cell(n % 9) + notes), [text]
    )
