"""Text files in any encoding."""

import codecs

import pytest

from tests.spreadsheets.support import read, refusal, values, warnings_of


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
    assert table.suppliers.keys == names
    assert "`encoding=" in warnings_of(table)["encoding_guessed"]


def test_the_encoding_option_ends_the_guessing():
    table = read("Supplier,Price\nDvořák,1".encode("cp1250"), encoding="windows-1250")
    assert table.suppliers.keys == ["Dvořák"]
    assert "encoding_guessed" not in warnings_of(table)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf16_needs_no_byte_order_mark(encoding):
    assert values("Supplier\tPrice\nMüller\t1".encode(encoding)) == {"Müller": [1]}


def test_a_byte_order_mark_overrules_the_option():
    content = codecs.BOM_UTF8 + "Supplier,Price\nMüller,1".encode()
    assert values(content, encoding="cp1252") == {"Müller": [1]}


def test_an_invalid_byte_in_utf8_is_refused_at_its_line():
    content = "Supplier,Price\nMüller & Söhne,1\n".encode() + b"Cr\xe8me,2"
    assert refusal(content).detail.startswith("Line 3 has the byte 0xE8")


@pytest.mark.parametrize("encoding", ["klingon", "rot13", "unicode_escape", "punycode", "a\0"])
def test_only_character_sets_are_encodings(encoding):
    assert refusal("Supplier,Price\nA,1", encoding=encoding).faults[0].pointer == "/encoding"
