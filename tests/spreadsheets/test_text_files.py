import codecs

import pytest

from tests.spreadsheets.support import read, refusal, rows_of, values, warnings_of
from topsis_rad.errors import TooLargeError, UnsupportedFormatError


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ["Müller & Söhne", "Açores Têxtil", "L\u2019Oréal"]),
        ("cp1250", ["Łódź Metale", "Zakłady Świętokrzyskie", "Huta Częstochowa"]),
        ("cp1251", ["Северсталь", "Уральский завод", "Московская компания"]),
        ("cp932", ["株式会社さくら", "東京電機サービス", "山田製作所"]),
        ("cp949", ["한국전자 주식회사", "서울상사", "대한물산"]),
        ("mac_roman", ["Müller & Söhne", "Açores Têxtil", "Émile Frères"]),
        ("cp850", ["Müller & Söhne", "Größe Bäckerei", "Kühne Gerätebau"]),
    ],
)
def test_a_legacy_code_page_is_recognised_and_reported(encoding, names):
    text = "Supplier;Price\n" + "".join(f"{name};10\n" for name in names)
    table = read(text.encode(encoding))
    assert table.records.keys == names
    assert "`encoding=" in warnings_of(table)["encoding_guessed"]


def test_the_encoding_option_ends_the_guessing():
    table = read("Supplier,Price\nDvořák,1".encode("cp1250"), encoding="windows-1250")
    assert table.records.keys == ["Dvořák"]
    assert "encoding_guessed" not in warnings_of(table)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf16_needs_no_byte_order_mark(encoding):
    assert values("Supplier\tPrice\nMüller\t1".encode(encoding)) == {"Müller": [1]}


def test_a_byte_order_mark_overrules_the_option():
    content = codecs.BOM_UTF8 + "Supplier,Price\nMüller,1".encode()
    assert values(content, encoding="cp1252") == {"Müller": [1]}


def test_a_stray_byte_in_utf8_is_refused_at_its_line():
    content = "Supplier,Price\nMüller & Söhne,1\n".encode() + b"Cr\xe8me,2"
    assert refusal(content).detail.startswith("Line 3 has the byte 0xE8")


@pytest.mark.parametrize("encoding", ["klingon", "rot13", "unicode_escape", "punycode", "a\0"])
def test_only_character_sets_are_encodings(encoding):
    assert refusal("Supplier,Price\nA,1", encoding=encoding).faults[0].pointer == "/encoding"


@pytest.mark.parametrize(
    "text",
    [
        "Supplier;Price, net\nA;1,5\nB;2,5",
        "Report, third quarter, final\nSupplier;Price\nA;1,5\nB;2,5\nNote: net, in EUR",
        "Supplier,Tags,Price\nA,x;y;z,1.5\nB,x;y;z,2.5",
        "Supplier | Price\nA | 1.5\nB | 2.5",
        "sep=^\r\nSupplier^Price\r\nA^1.5\r\nB^2.5",
        'Supplier, Price\r"A" , "1.5"\r"B" , "2.5"\r\x1a',
        "Supplier,Price,\nA,1.5,\nB,2.5,",
        "Supplier,Price\nA,1.5,\nB,2.5,",
        "| Supplier | Price |\n|---|---:|\n| A | 1.5 |\n| B | 2.5 |",
    ],
)
def test_the_separator_is_found(text):
    assert values(text) == {"A": [1.5], "B": [2.5]}


def test_a_rare_separator_is_asked_for():
    assert "`delimiter=" in refusal("Supplier Price\nA 1").detail
    assert values("Supplier Price\nA   1", delimiter="space") == {"A": [1]}


def test_an_open_quote_does_not_swallow_rows():
    for text in ['Supplier,Price\nA,1\n"B,2\nC,3\n', 'Supplier,Price\nA,1\n"B,2\n"C,3\nD,4\n']:
        assert refusal(text).detail.startswith("Row 3: a quotation mark")


@pytest.mark.parametrize("row", ["B,1,234,5", "B,1,234,"])
def test_an_unquoted_separator_does_not_shift_values(row):
    assert refusal(f"Supplier,Price,Days\nA,1,2\n{row}\nC,3,4").code == "too_many_cells"


def test_a_header_that_lacks_a_cell_does_not_shift_every_column():
    assert refusal("Price,Days\nA,1,2\nB,3,4").code == "too_many_cells"


def test_a_short_row_is_reported():
    table = read("Supplier,Price,Days\nA,1,2\nB,3\nC,5,6")
    assert rows_of(table)["B"] == [3, None]
    assert "row 3" in warnings_of(table)["short_rows"]


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500), ".xls"),
        (b"%PDF-1.7", "PDF"),
        (b"<html><table><tr><td>1,2", "web page"),
        ('[{"a": 1, "b": 2}]'.encode("utf-16"), "JSON"),
        (bytes(range(256)) * 4, "neither text nor a workbook"),
    ],
)
def test_another_format_is_told_what_to_be_saved_as(content, kind):
    error = refusal(content)
    assert isinstance(error, UnsupportedFormatError)
    assert kind in error.detail
    assert "save it as" in error.detail


@pytest.mark.parametrize("text", ["a,b\n" * 600, "," * 2000, "a,b\n" * 30 + "a," * 50])
def test_a_file_past_the_cell_limit_is_refused(text):
    assert isinstance(refusal(text, max_cells=1000), TooLargeError)
