"""A tender whose marks come from files."""

import io

import openpyxl

from tests.support.committee import Tender, rated

CRITERIA = [
    {"key": "price", "direction": "cost"},
    rated("method", name="Method statement", min=0, max=5),
    rated("safety", aggregate="min", grades={"Fail": 0, "Pass": 1}),
]
LEVELS = {
    "price": {"veto": 120, "desired": 80},
    "method": {"veto": 0, "desired": 5},
    "safety": {"veto": 0, "desired": 1},
}


def bytes_of(book):
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def workbook_of(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book


def fill(book, key, **cells):
    """Write in a supplier's row as a script would. `method_comment` is the cell beside `method`."""
    sheet = book.worksheets[0]
    headers = [cell.value for cell in sheet[1]]
    row = next(row for row in sheet.iter_rows(min_row=2) if row[0].value == key)
    for name, value in cells.items():
        criterion = name.removesuffix("_comment")
        row[headers.index(criterion) + (criterion != name)].value = value
    return book


class FiledTender(Tender):
    def __init__(self, client, criteria=CRITERIA, levels=LEVELS, **more):
        super().__init__(client, criteria, levels, **more)

    def send(self, file, by=None, **options):
        content = bytes_of(file) if isinstance(file, openpyxl.Workbook) else file
        path = f"{self.path}/ratings/imports"
        return (by or self.client).post(path, content=content, params=options)

    def load(self, file, by=None, **options):
        response = self.send(file, by, **options)
        assert response.status_code == 200, response.text
        return response.json()

    def download(self, evaluator="Ana", **options):
        response = self.get("rating-sheet", format="xlsx", evaluator=evaluator, **options)
        assert response.status_code == 200, response.text
        return response.content

    def open(self, evaluator="Ana", **options):
        return openpyxl.load_workbook(io.BytesIO(self.download(evaluator, **options)))

    def stored(self, *fields):
        fields = fields or ("evaluator", "key", "criterion", "value")
        items = self.client.read_all(f"{self.path}/ratings")
        return [tuple(item[field] for field in fields) for item in items]


def counts(reply):
    return tuple(reply[name] for name in ("created", "updated", "unchanged", "deleted"))
