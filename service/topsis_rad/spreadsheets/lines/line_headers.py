"""What the headers of order lines say, in the words and abbreviations of ERP exports."""

import re

from topsis_rad.spreadsheets import words
from topsis_rad.spreadsheets.columns.key_columns import is_id_header
from topsis_rad.spreadsheets.words import word_set

_QUANTITIES = word_set(
    "quantity, qty, qnty, menge, anzahl, stuckzahl, quantite, qte, cantidad, quantidade, qtd, "
    "qtde, quantita, qta, aantal, hoeveelheid, ilosc, mnozstvi, antal, количество, 数量"
)
# With one of those, these still name a line's own quantity. Qty rejected is a criterion.
_QUANTITY_PADDING = word_set(
    "order, ordered, po, line, item, delivery, delivered, received, rcvd, recd, receipt, gr, we, "
    "shipped, invoiced, total, in, of, unit, units, entry, pcs, bestellte, gelieferte, commandee, "
    "livree, recue, pedida, entregada, recibida, ordinata, consegnata"
)
_OTHER_QUANTITIES = word_set(
    "units, pieces, pcs, stuck, unites, unidades, bestellmenge, liefermenge, wareneingangsmenge, "
    "units ordered, units delivered, units received, units shipped, ordered units, "
    "delivered units, received units"
)
_UNITS = word_set(
    "unit, uom, uo m, unit of measure, order unit, base unit, base unit of measure, unit of entry, "
    "unit of measure code, meins, einheit, mengeneinheit, unite, unidad, unidade"
)
_REFERENCES = word_set(
    "reference, ref, referenz, referencia, riferimento, referentie, line reference, line ref"
)
# A header that is made of these stands over numbers that measure nothing.
_IDENTIFIERS = word_set(
    "line, item, pos, position, order, po, document, doc, invoice, receipt, shipment, batch, grn, "
    "asn, reference, sku, material, article, part, product, plant, year, fy, quarter, month, week, "
    "period, bestellung, auftrag, beleg, einkaufsbeleg, lieferschein, rechnung, artikel, werk, "
    "jahr, geschaftsjahr, quartal, monat, kw, commande, facture, ligne, annee, mois, pedido, "
    "factura, fatura, albaran, articulo, linea, ano, mes, ordine, fattura, articolo, riga, anno, "
    "mese, ebeln, ebelp, etenr, matnr, mblnr, belnr, buzei, zeile, gjahr, mjahr, bukrs, werks, "
    "lgort, bwart, ekorg, ekgrp, matkl, kostl, peinh, kostenstelle, buchungskreis, lagerort, "
    "bewegungsart, warengruppe, einkaufergruppe, preiseinheit"
)
# These may come before them, as in Fiscal year. Alone, some are criteria.
_IDENTIFIER_PADDING = word_set(
    "purchase, purchasing, sales, schedule, delivery, goods, gr, fiscal, calendar, posting, "
    "livraison, entrega"
)
# The last words of headers that stand over codes, if their numbers are whole.
_CODE_ENDINGS = word_set(
    "type, group, status, location, warehouse, store, site, center, centre, department, buyer, "
    "subsidiary, organization, organisation, region"
)
# Defects per line, Spend to date, Met due date and Late yes/no measure something.
_MEASURING = word_set("per, pro, par, por, to, of, days, met, vs, past, within, yes")
_ADDRESSEE = re.compile(r"\b(ship|sold|bill|deliver|pay) to\b")
_ID_ENDINGS = words.IDS | words.IDENTIFIER_ENDINGS - {"date", "datum"}
_LINKS = word_set("de, del, di, du, da, do, des, the")
# As in Buy-from vendor no and Supplier/Supplying plant.
_SUPPLIER_PADDING = re.compile(r"\b(buy from|pay to|supplying plant|primary|main)\b")
_JOINED = re.compile(r"(.{2,}?)(id|no|nr|nbr|num|number|nummer|code|line|qty|name)")
_STEMS = _IDENTIFIERS | _QUANTITY_PADDING | words.SUPPLIER_WORDS | {"leveranciers"}
_SPELLED_OUT = {"nbr": "no", "cod": "code", "name1": "name", "leveranciers": "leverancier"}


def _words_of(header: str) -> list[str]:
    """As `words.words_of`, but ponumber has two words, and N° and nbr are "no"."""
    found: list[str] = []
    for word in words.words_of(header.replace("°", "o ")):
        joined = _JOINED.fullmatch(word)
        found += joined.groups() if joined and joined[1] in _STEMS else [word]
    return [_SPELLED_OUT.get(word, word) for word in found]


def plain_header(header: str) -> str:
    """A header as a table of suppliers has it: "Buy-from Vendor No." gives "vendor no"."""
    label = " ".join(word for word in _words_of(header) if word not in _LINKS)
    return _SUPPLIER_PADDING.sub("", label).strip()


def describes_supplier(header: str) -> bool:
    """Whether a header reads like Vendor tax no, Country or Currency."""
    parts = _words_of(header)
    is_own = " ".join(parts) in words.CURRENCY_HEADERS | {"country", "land"}
    return is_own or not words.SUPPLIER_WORDS.isdisjoint(parts)


def measures(header: str) -> bool:
    """Whether a header names a measure, even if it ends like an id or a date."""
    parts = _words_of(header)
    is_id = not _ID_ENDINGS.isdisjoint(parts[-1:]) and "yes" not in parts
    label = _ADDRESSEE.sub("", " ".join(parts[:-1]))
    return not is_id and not _MEASURING.isdisjoint(label.split())


def identifies_lines(header: str) -> bool:
    """Whether a header reads like PO number, Line, Item, Year, N° commande or Bestellnummer."""
    parts = _words_of(header)
    if not parts or measures(header):
        return False
    label, padding = " ".join(parts), _IDENTIFIER_PADDING | _LINKS
    is_numbered = parts[0] in words.IDS and set(parts[1:]) <= _IDENTIFIERS | padding
    return (
        is_numbered
        or is_id_header(label)
        or label in words.IDENTIFIER_HEADERS | words.ROW_NUMBER_HEADERS | words.PERIOD_HEADERS
        or parts[-1] in words.IDENTIFIER_ENDINGS
        or {parts[-1], *(set(parts) - padding)} <= _IDENTIFIERS
        or parts[-1].endswith(("nummer", "nr", "datum"))
    )


def heads_codes(header: str) -> bool:
    """Whether a header reads like Warehouse or Movement type, whose whole numbers are codes."""
    parts = _words_of(header)
    return " ".join(parts) in words.MAYBE_IDENTIFIER_HEADERS or (
        not _CODE_ENDINGS.isdisjoint(parts[-1:]) and not measures(header)
    )


def heads_references(header: str) -> bool:
    return words.label_of(header) in _REFERENCES


def heads_units(header: str) -> bool:
    return words.label_of(header) in _UNITS


def heads_quantities(header: str) -> bool:
    """Whether a header reads like Quantity, Qty delivered or Units."""
    parts = _words_of(header)
    is_named = not _QUANTITIES.isdisjoint(parts) and set(parts) <= _QUANTITIES | _QUANTITY_PADDING
    return is_named or " ".join(parts) in _OTHER_QUANTITIES


def is_plain_quantity(header: str) -> bool:
    """Whether a header reads like Quantity, and says no more."""
    return words.label_of(header) in _QUANTITIES
