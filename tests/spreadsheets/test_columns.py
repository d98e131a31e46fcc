import pytest

from tests.spreadsheets.support import opened, read, refusal, roles_of, rows_of, values, warnings_of
from topsis_rad.spreadsheets.options import Destination, StoredCriterion
from topsis_rad.spreadsheets.reader import preview_table

PROBLEM = Destination(
    [
        StoredCriterion("lead_time", unit="days"),
        StoredCriterion("q", name="Audit result", grades={"Good": 3, "Poor": 1, "None": 0}),
    ]
)


@pytest.mark.parametrize(
    ("text", "key", "name"),
    [
        ("Price,Supplier\n5,Acme", "Acme", None),
        ("ID,Name,Price\n1,Acme,5", "1", "Acme"),
        ("Supplier,SupplierID,Price\nAcme,007,5", "007", "Acme"),
        ("Lieferantennummer,Lieferant,Preis\n4711,Acme,5", "4711", "Acme"),
        ("#,Supplier,Price\n1,Acme,5", "Acme", None),
        (",Supplier,Price\n0,Acme,5", "Acme", None),
        ("Order no,Category,Vendor,Price\n88,Metals,Acme,5", "Acme", None),
        ("Supplier,Contact name,Price\nAcme,Jo,5", "Acme", None),
        ("Company code,Vendor,Price\n1000,Acme,5", "Acme", None),
        ("Vendor no,Company name,Price\n17,Acme,5", "17", "Acme"),
        ("Town,Name of the Supplier,Price\nPune,Acme,5", "Acme", None),
        ("Category,Supplier legal name,Price\nMetals,Acme,5", "Acme", None),
        ("Vendor account,Name 1,Price\n1001,Acme,5", "1001", "Acme"),
        ("Manufacturer,Vendor,Price\nBosch,Acme,5", "Acme", None),
        ("Laptop,Colour,Price\nX1,Red,5", "X1", None),
        ("Supplier,Price\n1001,5", "1001", None),
        ('Supplier,Price\n"=""0017""",5', "0017", None),
        ("Supplier,Price\nNA,5", "NA", None),
        ("Supplier,Price\n Cafe\u0301\u00a0Nord\u200b ,5", "Café Nord", None),
    ],
)
def test_the_key_and_the_name_are_found(text, key, name):
    table = read(text)
    assert rows_of(table) == {key: [5]}
    assert table.records.names == (name and [name])


def test_a_table_of_numbers_alone_is_asked_for_its_key():
    assert refusal("Price,Days\n1,2").code == "no_key_column"


def test_an_id_that_lost_its_digits_is_an_error():
    assert refusal("ID,Price\n1.23457E+11,5").code == "rounded_key"


def test_numbers_that_measure_nothing_are_attributes():
    table = read("Supplier,Year,Plant,VAT no,Since,No. of defects\nA,2026,0100,998,01/02/2020,3")
    assert rows_of(table) == {"A": [3]}
    assert table.records.attributes == {
        "Year": ["2026"],
        "Plant": ["0100"],
        "VAT no": ["998"],
        "Since": ["01/02/2020"],
    }
    assert "column_not_scored" in warnings_of(table)


def test_options_give_a_column_any_role():
    table = read(
        "A,B,Year,D,E\nx,y,2026,1,2",
        key_column="b",
        name_column="@A",
        column=["Year:founded: year"],
        attribute=["D"],
        ignore=["E"],
    )
    assert list(roles_of(table).values()) == ["name", "key", "criterion", "attribute", "ignored"]
    assert table.criteria[0].criterion == "founded: year"


@pytest.mark.parametrize(
    ("option", "given"),
    [
        ("cost", ["Prise"]),
        ("key_column", "Nope"),
        ("column", ["Price"]),
        ("column", ["Price:"]),
        ("weight", ["Price:nan"]),
        ("aggregate", ["average"]),
        ("grade", ["Good"]),
        ("decimal", ";"),
        ("delimiter", "ab"),
    ],
)
def test_a_bad_option_is_named(option, given):
    assert refusal("Supplier,Price\nA,1", **{option: given}).faults[0].pointer == f"/{option}"


def test_repeated_headers_are_told_apart_by_letter():
    text = "Supplier,Price,Comment,Price,Comment\nA,1,late,2,dear"
    assert "`ignore=@D`" in refusal(text).detail
    table = read(text, column=["@D:Freight"])
    assert rows_of(table) == {"A": [1, 2]}
    assert table.records.attributes == {"Comment": ["late"], "Comment (@E)": ["dear"]}


def test_an_empty_column_is_left_out_and_reported():
    table = read("Supplier,Price,Later\nA,1,\nB,2,n/a")
    assert rows_of(table) == {"A": [1], "B": [2]}
    assert "Later" in warnings_of(table)["column_left_out"]


def test_prices_in_several_currencies_are_reported():
    assert "several_currencies" in warnings_of(read("Supplier,Price,Currency\nA,1,EUR\nB,1,USD"))


def test_yes_and_no_are_grades():
    table = read("Supplier,ISO\nA,Yes\nB,no\nC,TRUE\nD,\nE,N")
    assert list(rows_of(table).values()) == [[1], [0], [1], [None], [0]]
    assert table.criteria[0].grades == {"Yes": 1, "No": 0}


def test_a_third_answer_needs_its_grade():
    text = "Supplier,ISO\nA,Yes\nB,No\nC,Partly"
    assert "Partly" in refusal(text).detail
    assert values(text, grade=["partly:0.5"]) == {"A": [1], "B": [0], "C": [0.5]}


def test_headers_match_stored_keys_and_names_whatever_their_spelling():
    table = read(
        "Supplier,AUDIT  RESULT,Lead Time,Extra\nA,good,3,9\nB,None,4,9", destination=PROBLEM
    )
    assert [column.criterion for column in table.criteria] == ["q", "lead_time"]
    assert rows_of(table) == {"A": [3, 3], "B": [0, 4]}
    assert "Extra" in warnings_of(table)["column_left_out"]


@pytest.mark.parametrize("word", ["Fair", "Yes"])
def test_a_word_that_is_not_a_stored_grade_is_an_error(word):
    assert '"Good", "Poor"' in refusal(f"Supplier,q\nA,{word}", destination=PROBLEM).detail


def test_another_unit_than_the_stored_one_is_reported():
    assert "other_unit" in warnings_of(read("Supplier,lead time\nA,3 weeks", destination=PROBLEM))


def test_the_column_that_holds_stored_keys_is_the_key():
    destination = Destination(PROBLEM.criteria, {"Acme"})
    assert values("ID,Supplier,q\n17,Acme,1", destination=destination) == {"Acme": [1]}


def test_an_id_that_lost_its_zeros_is_reported():
    table = read("ID,q\n17,1", destination=Destination(PROBLEM.criteria, {"0017"}))
    assert '"17" and "0017"' in warnings_of(table)["similar_keys"]


def test_a_preview_shows_the_table_beside_its_errors():
    table = preview_table(opened("Supplier,Price\nA,1\nB,2x\nC,3"))
    assert rows_of(table) == {"A": [1], "B": [None], "C": [3]}
    assert [(error.row, error.column) for error in table.errors] == [(3, "B")]


def test_a_key_that_is_a_guess_is_reported():
    assert "`key_column=Mill`" in warnings_of(read("Town,Mill,Price\nPune,A,5"))["key_assumed"]
    assert "key_assumed" not in warnings_of(read("Mill,Price\nA,5"))


def test_the_codes_of_an_erp_export_are_not_scored_in_silence():
    table = read("Vendor,Purch. Org,Cost Center,Delivered,Plant,Price\nA,1000,4711,20260301,11,5")
    assert list(table.records.attributes) == ["Purch. Org", "Cost Center", "Delivered"]
    assert "`ignore=Plant`" in warnings_of(table)["doubtful_criterion"]


def test_a_row_that_reads_like_statistics_is_a_supplier_once_it_is_stored():
    destination = Destination(PROBLEM.criteria, {"Total Solution"})
    assert len(values("Supplier,q\nA,3\nTotal Solution,1", destination=destination)) == 2


def test_fractions_for_a_criterion_in_percent_are_reported():
    destination = Destination([StoredCriterion("On-time", unit="%")])
    assert "other_unit" in warnings_of(read("Supplier,On-time\nA,0.97", destination=destination))
    assert not read("Supplier,On-time\nA,0.97%", destination=destination).warnings


def test_ordinary_headers_need_no_options():
    table = read(
        "Supplier,Score,Total cost,Year,Code,No. of defects,Weight (kg),Spend to date\n"
        "Alder,88,1200,2024,A1,1,12.5,40\nBirch,80,1100,2025,B1,2,11,50"
    )
    assert rows_of(table) == {"A1": [88, 1200, 1, 12.5, 40], "B1": [80, 1100, 2, 11, 50]}
    assert "doubtful_criterion" not in warnings_of(table)


def test_a_code_that_suppliers_share_is_no_key():
    table = read("Supplier,Code,Price\nAlder,A1,90\nBirch,A1,110")
    assert rows_of(table) == {"Alder": [90], "Birch": [110]}
    assert roles_of(table)["Code"] == "attribute"
    assert refusal("Supplier,ID,Price\nAlder,A1,90\nAlder Ltd,A1,110").code == "repeated_key"


def test_a_scorecards_total_is_not_counted_on_top_of_its_parts():
    scorecard = "Supplier,Price,Quality,Total\nWeight,{}\nA,5,3,4.2\nB,6,4,5.2"
    table = read(scorecard.format("60%,40%,100%"))
    assert rows_of(table) == {"A": [5, 3], "B": [6, 4]}
    assert "sum of the others" in warnings_of(table)["column_left_out"]
    assert values(scorecard.format("30%,20%,50%"))["A"] == [5, 3, 4.2]


def test_dates_with_dots_are_text_and_no_faulty_numbers():
    table = read("Supplier,Quoted,Price\nA,01.02.2026,3\nB,15.02.2026,4")
    assert table.columns[1].reason == "text"
