"""One table, written in many ways, reads the same. A damaged file causes no crash."""

import csv
import io
import random

import numpy as np
import pytest

from tests.spreadsheets.support import (
    SAMPLES,
    open_content,
    read,
    rows_of,
    with_changed_part,
    workbook,
)
from topsis_rad.errors import ServiceError
from topsis_rad.spreadsheets.options import Destination, StoredCriterion
from topsis_rad.spreadsheets.reader import preview_table

NAMES = ["Müller & Söhne", "Delta, Inc.", 'The "Best"; Ltd', "007", "A/S Nordvik", "Frères | Fils"]
HEADERS = ["Price", "Margin", "On-time", "Days"]
STYLES = [(".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", " "), (",", "\u00a0")]


def random_table(rng):
    def maybe(value):
        return None if rng.random() < 0.15 else value

    def row():
        cents = [rng.randrange(10**8), rng.randrange(-(10**6), 10**6), rng.randrange(10_001)]
        return [*(each / 100 for each in cents), float(rng.randrange(5000))]

    first, *others = rng.sample(NAMES, rng.randint(2, len(NAMES)))
    return {first: row()} | {name: [maybe(value) for value in row()] for name in others}


def spelled(table, rng):
    decimal, group = rng.choice(STYLES)
    money = rng.choice(["{}", "${}", "{} €", "EUR {}"])
    negative = rng.choice(["-{}", "({})", "{}-"])
    patterns = [money, money, rng.choice(["{}", "{}%", "{} %"]), "{}"]

    def spell(value, pattern, places):
        if value is None:
            return rng.choice(["", "n/a", "-", "#N/A"])
        digits = f"{abs(value):,.{places}f}".translate({ord(","): group, ord("."): decimal})
        return pattern.format(negative.format(digits) if value < 0 else digits)

    return [[key, *map(spell, row, patterns, [2, 2, 2, 0])] for key, row in table.items()]


def formatted(table, rng):
    def cells(price, margin, share, days):
        percent = None if share is None else (share / 100, rng.choice(["0%", "0.00%"]))
        return [price and (price, '#,##0.00 "€"'), margin, percent, days]

    return [[key, *cells(*row)] for key, row in table.items()]


def laid_out(body, rng):
    rows = [["Supplier", *HEADERS], *body]
    if rng.random() < 0.3:
        rows.insert(rng.randint(2, len(rows)), [])
    if rng.random() < 0.3:
        rows.append(["Total", *["999999999"] * 4])
    if rng.random() < 0.3:
        rows.insert(rng.choice([0, 1, len(rows)]), ["Weights", "4", "3", "2", "1"])
    rows = rng.choice([[], [["Scorecard, Q3"], []]]) + rows + rng.choice([[], [[], ["Net prices"]]])
    indent, gap = [""] * rng.choice([0, 0, 2]), [""] * rng.choice([0, 0, 1])
    rows = [row + [""] * (5 - len(row)) for row in rows]
    return [indent + row[:2] + gap + row[2:] for row in rows]


def as_text(rows, rng):
    delimiter, end = rng.choice(",;\t|"), rng.choice(["\n", "\r\n", "\r"])
    output = io.StringIO(newline="")
    output.write(rng.choice(["", "", f"sep={delimiter}{end}"]))
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(output, delimiter=delimiter, lineterminator=end, quoting=quoting).writerows(rows)
    encodings = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
    return output.getvalue().encode(rng.choice(encodings))


def random_file(rng):
    table = random_table(rng)
    if rng.random() < 0.85:
        return table, as_text(laid_out(spelled(table, rng), rng), rng)
    rows = laid_out(rng.choice([spelled, formatted])(table, rng), rng)
    return table, workbook(*rng.choice([[], [[["Read me"]]]]), rows)


@pytest.mark.parametrize("seed", range(8))
def test_every_dialect_reads_the_same(seed):
    rng = random.Random(seed)
    for _ in range(50):
        table, content = random_file(rng)
        found = read(content)
        assert [column.criterion for column in found.criteria] == HEADERS, content
        assert rows_of(found) == table, content


DAMAGING_BYTES = [
    *(b'"', b",", b";", b"\n", b"\t", b"\0", b"\xff", b"-", b".", b"%", b"(", b"1e308", b"9" * 400),
    *(b"\nTotal,", b"\nWeight,", b"\nVeto,1,", b"\nDesired,", b"\nType,-,", b"\nUnit,", b"Yes"),
    *(b"\xe2\x80\x8b", b"\xc2\xb2", b"nan", b"inf", b"_xD800_", b"<v>", b"\n,", b"sep="),
]
OPTIONS = [
    *(
        {},
        {},
        {},
        {"aggregate": ["sum"]},
        {"decimal": ","},
        {"header_row": 2},
        {"keep_row": [3, 7]},
    ),
    *({"key_column": "@B"}, {"filter": ["@A:2026-01"]}, {"encoding": "utf-16"}, {"last_row": 1}),
    *({"grade": ["North:1"]}, {"cost": ["@C"], "weight": ["@C:2"]}, {"delimiter": "."}),
]


def damaged(content, rng):
    content = bytearray(content)
    for _ in range(rng.randint(1, 5)):
        index = rng.randrange(len(content) + 1)
        content[index : index + rng.choice([0, 0, 1, 3, 30])] = rng.choice(
            [*DAMAGING_BYTES, rng.randbytes(2), b""]
        )
    return bytes(content)


def damaged_cells(xml, rng):
    """Damage that leaves the XML well formed, and so gets further."""
    parts = xml.split(b"<v>")
    index = rng.randrange(1, len(parts))
    replacement = rng.choice([b"nan", b"inf", b"-1", b"1e308", b"", b"x", b"0", b"99999"])
    parts[index] = replacement + parts[index][parts[index].index(b"<") :]
    return b"<v>".join(parts)


def fuzz(seed, rounds):
    rng = random.Random(seed)
    texts = [path.read_bytes() for path in sorted(SAMPLES.glob("*.csv"))]
    book = (SAMPLES / "scorecard.xlsx").read_bytes()
    parts = ["xl/worksheets/sheet2.xml", "xl/styles.xml", "xl/workbook.xml", "xl/sharedStrings.xml"]
    makers = [
        *[lambda: damaged(rng.choice(texts), rng)] * 12,
        lambda: damaged(book, rng),
        lambda: with_changed_part(book, rng.choice(parts), lambda xml: damaged(xml, rng)),
        lambda: with_changed_part(book, parts[0], lambda xml: damaged_cells(xml, rng)),
    ]
    problem = Destination([StoredCriterion("Price", grades={"Good": 1})], {"North"})
    for _ in range(rounds):
        content, options = rng.choice(makers)(), rng.choice(OPTIONS)
        try:
            yield preview_table(open_content(content, **options), rng.choice([None, None, problem]))
        except ServiceError as error:
            yield error


@pytest.mark.parametrize("seed", range(4))
def test_a_damaged_file_is_read_soundly_or_refused_cleanly(seed):
    sound = refused = 0
    for outcome in fuzz(seed, 400):
        if isinstance(outcome, ServiceError) or outcome.errors:
            faults = getattr(outcome, "errors", [outcome])
            assert all(fault.detail.encode().endswith(b".") for fault in faults)
            refused += 1
            continue
        keys = outcome.suppliers.keys
        assert outcome.suppliers.values.shape == (len(set(keys)), len(outcome.criteria))
        assert not (np.abs(outcome.suppliers.values) > 1e300).any()
        assert all(key and b"\0" not in key.encode() for key in keys)
        sound += 1
    assert min(sound, refused) > 20
