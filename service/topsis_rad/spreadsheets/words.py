"""The reader's vocabulary: the words that people put in tables, and how to compare text to them.

The lists are lower case, as `fold` and `label_of` return text.
"""

import re
import unicodedata

from topsis_rad.spreadsheets.formats.grid import Cell, text_of

_ACCENTS = re.compile("[\u0300-\u036f]")
_WORD = re.compile(r"[^\W_]+|#")
_CAMEL_CASE_BOUNDARY = re.compile("(?<=[a-z])(?=[A-Z])")
_BRACKETED = re.compile(r"\([^()]*\)|\[[^\[\]]*\]")
_LONGEST_LABEL = 300
_LONGEST_PHRASE = 18


def fold(cell: Cell) -> str:
    """Normalize a cell's text for comparison: case, spacing and full-width letters."""
    text = text_of(cell)
    if not text.isascii():
        plain = unicodedata.normalize("NFKC", text)
        # One sign can stand for a phrase of eighteen. A text that is made of such is no word.
        text = plain if len(plain) <= 2 * len(text) + _LONGEST_PHRASE else text
    return " ".join(text.casefold().split())


def words_of(cell: Cell) -> list[str]:
    """The words of a label, without accents, punctuation and what stands in brackets."""
    text = _BRACKETED.sub(" ", text_of(cell)[:_LONGEST_LABEL])
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFKD", text))
    return _WORD.findall(_CAMEL_CASE_BOUNDARY.sub(" ", text).casefold())


def label_of(cell: Cell) -> str:
    """The cell's `words_of`, joined by spaces: "Unit Price (EUR)" gives "unit price"."""
    return " ".join(words_of(cell))


def squeeze(text: str) -> str:
    """Drop case, spaces, dashes and underscores, so Lead time, lead_time and LeadTime match."""
    return re.sub(r"[\s_\-\u2010-\u2015]+", "", fold(text))


def word_set(listed: str) -> frozenset[str]:
    return frozenset(word.strip() for word in listed.split(","))


_MISSING = word_set(
    "n/a, na, n.a., n.a, n/a., n.d., n/d, k.a., k. a., null, nan, \\n, <na>, (null), (blank), ?, "
    "tbd, tbc, missing, unknown, no data, not available, not applicable, no bid, no offer, "
    "no quote, not quoted"
) | {""}
_ERROR = re.compile(r"#[^\W\d][\w/ ¡¿.]*[!?]|#[¡¿][\w/]+[!?]|#n/?[a-z]|#getting_data|err:\d{3}")
# Accounting formats put the currency sign beside the dash.
_DASH = re.compile(r"[$€£¥]? ?[-\u2010-\u2015\u2212]{1,3} ?[$€£¥%]?")

YES_NO = {
    **dict.fromkeys(word_set("yes, y, true, ja, wahr, oui, vrai, si, sí, sim, ✓, ✔"), 1.0),
    **dict.fromkeys(word_set("no, n, false, nein, falsch, non, faux, não, nee, ✗, ✘"), 0.0),
}

DIRECTIONS = {
    **dict.fromkeys(
        word_set(
            "+, 1, +1, 1.0, max, maximum, maximize, maximise, benefit, beneficial, b, profit, "
            "positive, higher, higher is better, ↑"
        ),
        "benefit",
    ),
    **dict.fromkeys(
        word_set(
            "-, \u2212, \u2013, -1, \u22121, -1.0, min, minimum, minimize, minimise, cost, c, nb, "
            "non-benefit, non-beneficial, non beneficial, negative, lower, lower is better, ↓"
        ),
        "cost",
    ),
}
# Not among the `DIRECTIONS`, which tell a row of them from a header: a column may be named Target.
TARGETS = word_set("target, target range, range, ziel, zielbereich, cible, objetivo, alvo, ↔")

_SETTING_LABELS = {
    "weight": "weight, weights, weighting, weightings, weightage, importance, gewicht, gewichtung, "
    "poids, ponderation, peso, pesos",
    "direction": "direction, directions, type, types, impact, impacts, objective, objectives, "
    "min max, max min, benefit cost, cost benefit, b nb, richtung, typ, sens, tipo",
    "veto": "veto, vetoes, vpl, vpl veto",
    "desired": "desired, dpl, dpl desired",
    "upper_desired": "upper desired, desired upper, upper dpl",
    "upper_veto": "upper veto, veto upper, upper vpl, oberes veto, veto superieur, veto superior",
    "unit": "unit, units, uom, unit of measure, einheit, unite, unidad, unidade",
}
_SETTING_FORMS = word_set(
    "{}, criteria {}, criterion {}, {} factor, {} level, {} levels, {} performance level, "
    "{} threshold, {} value, {} values"
)
SETTINGS = {
    form.format(label): kind
    for kind, labels in _SETTING_LABELS.items()
    for label in word_set(labels)
    for form in _SETTING_FORMS
}

_GROUPS = word_set(
    "group, groups, category, categories, gruppe, gruppen, kategorie, kriteriengruppe, groupe, "
    "groupes, categorie, grupo, grupos, gruppo, categoria"
)
_SUBGROUPS = word_set(
    "subgroup, subgroups, sub group, subcategory, sub category, untergruppe, unterkategorie, "
    "sous groupe, sous categorie, subgrupo, sottogruppo, subcategoria"
)
_GROUP_FORMS = {
    "group": "{}, criteria {}, criterion {}, main {}, {} name, {} 1, {} 2, {} 3",
    "group_weight": "{} weight, {} weights, {} weighting, weight of {}, {}gewicht, {}gewichtung, "
    "gewicht {}, poids {}, poids du {}, poids de la {}, peso {}, peso del {}, peso do {}",
    "group_minimum": "{} minimum, {} minimums, {} min, {} minimum score, minimum {} score",
}
_BOUNDS = {"min": "min, minimum, minimo", "max": "max, maximum, maximo, massimo"}


def _labels(names: dict[str, str], forms: str) -> dict[str, str]:
    """Map each name, in each of the forms, to its kind."""
    return {
        form.format(name): kind
        for kind, listed in names.items()
        for name in word_set(listed)
        for form in word_set(forms)
    }


# The labels of setting rows that a supplier or a header may have too, so their cells must fit.
RULES = {
    **{
        form.format(name): kind
        for kind, forms in _GROUP_FORMS.items()
        for form in word_set(forms)
        for name in _GROUPS | _SUBGROUPS
    },
    **_labels(_BOUNDS, "valid {}, {} valid, allowed {}, {} allowed, scale {}, range {}"),
    **_labels({"optional": "optional, optionnel, facultatif, opcional, opzionale"}, "{}, is {}"),
    **_labels({"tie_breaker": "tie breaker, tiebreaker, tie break, desempate"}, "{}, {}s"),
}
SUBGROUP_LABELS = frozenset(
    form.format(name)
    for forms in _GROUP_FORMS.values()
    for form in word_set(forms)
    for name in _SUBGROUPS
)
# These may also head a supplier, or the lowest and highest values of the columns.
BARE_BOUNDS = _labels(_BOUNDS, "{}, {} value, {} values")
TICKS = {
    **{word: bool(answer) for word, answer in YES_NO.items()},
    **dict.fromkeys(word_set("x, 1, optional"), True),
    **dict.fromkeys(word_set("0, required, mandatory"), False),
}
UNITS = word_set(
    "day, days, working days, week, weeks, month, months, year, years, hour, hours, h, hrs, d, "
    "mins, minutes, kg, g, t, tonnes, km, m, mm, cm, m2, m3, l, kwh, ppm, pcs, pieces, units, "
    "count, number, percent, pct, points, pts, score, marks, stars, rating, yes no, y n, euro, "
    "euros, dollars, tage, wochen, monate, jahre, punkte, stuck, jours, mois, dias, meses, puntos"
)
TITLE_WORDS = word_set(
    "scorecard, tender, rfp, rfq, itt, report, comparison, ranking, matrix, overview, summary, "
    "results, confidential, draft, final, version, updated, page, bids, offers, quotes, "
    "ausschreibung, angebotsvergleich, preisspiegel, lieferantenbewertung, vertraulich, entwurf"
)

TOTALS = word_set(
    "total, totals, grand total, subtotal, sub total, sum, summe, gesamt, gesamtsumme, "
    "gesamtergebnis, zwischensumme, ergebnis, total general, sous total, somme, totale, totaal, "
    "total geral, soma, suma, summa, razem, celkem, итого, всего, 合計, 合计, 总计, 합계"
)
AVERAGES = word_set(
    "average, averages, avg, mean, overall, weighted average, mittelwert, durchschnitt, moyenne, "
    "media, promedio, gemiddelde, среднее, 平均"
)
STATISTICS = word_set(
    "median, min, max, minimum, maximum, count, std, stdev, std dev, standard deviation, "
    "variance, lowest, highest, record count, row count"
)
MIN_MAX = word_set("min, max")

LEGAL_FORMS = word_set("ltd, limited, inc, llc, plc, corp, gmbh, sarl, srl, spa, bv, nv, sa, ag")
SUPPLIER_WORDS = word_set(
    "supplier, suppliers, vendor, vendors, bidder, bidders, tenderer, alternative, alternatives, "
    "company, contractor, provider, carrier, candidate, option, seller, firm, creditor, "
    "lieferant, lieferanten, anbieter, bieter, kreditor, firma, fournisseur, proveedor, "
    "fornecedor, fornitore, leverancier, dostawca, alternativa, поставщик, 供应商, "
    "subcontractor, offeror, manufacturer, partner, hersteller"
)
# Beside a plainer word, these name the buyer's own company or someone else.
VAGUE_SUPPLIER_WORDS = word_set(
    "company, firm, firma, carrier, option, manufacturer, partner, hersteller"
)
CURRENCY_HEADERS = word_set(
    "currency, currency code, curr, ccy, crcy, wahrung, devise, moneda, moeda"
)
NAMES = word_set("name, names, nom, nome, nombre, naam, nazwa, bezeichnung")
IDS = word_set("id, no, nr, num, number, nummer, numero, code, codigo, key, ref, #, lifnr, duns")
ROW_NUMBER_HEADERS = word_set(
    "#, no, nr, n, s n, s no, sn, sl no, sr no, row, line, index, item, pos, lfd nr, unnamed 0"
) | {""}
# Headers of numbers that measure nothing, and the last words of more such headers.
IDENTIFIER_HEADERS = word_set(
    "mobile, sku, ean, gtin, year, fiscal year, month, quarter, week, period, jahr, order, po, "
    "purchase order, invoice, account, gl account, g l account, bank account, lot, country, "
    "land, cost center, cost centre, profit center, purchasing document, valid from, valid to, "
    "valid until"
)
IDENTIFIER_ENDINGS = word_set(
    "date, datum, zip, postcode, plz, phone, telephone, tel, fax, iban, address, street, org"
)
# Headers that stand over codes in an ERP export, but over amounts in a costing.
MAYBE_IDENTIFIER_HEADERS = word_set(
    "plant, material, item, article, group, site, location, category, material group, "
    "purchasing group, per, price unit, werk"
)
DATE_WORDS = word_set("date, datum, fecha, data, dt, timestamp, datetime, budat, дата, 日付, 日期")
PERIOD_HEADERS = word_set(
    "day, month, period, year month, tag, monat, periode, jour, mois, dia, mes, periodo, mese, "
    "maand"
)
REMARK_HEADERS = word_set("notes, comment, comments, remark, remarks, bemerkung, kommentar")
RESULT_HEADERS = word_set(
    "total, rank, ranking, total score, weighted score, overall score, final score"
)
# An export heads a group's scores with its key and this.
GROUP_SCORE_ENDING = " (group score)"
# And so the values of a criterion whose key, such as "score", heads a column of results.
VALUE_ENDING = " (value)"
CRITERION_HEADERS = word_set(
    "criterion, criteria, evaluation criteria, kriterium, kriterien, critere, criterio"
)
COMMON_CRITERIA = word_set(
    "price, cost, costs, quality, delivery, lead, service, warranty, technical, commercial, "
    "experience, sustainability, risk, capacity, reliability, preis, qualitat, lieferzeit, prix, "
    "qualite, precio, calidad, preco, qualidade"
)
# Words that often accompany a label, as in "Max points", and are rare in firms' names.
FILLERS = word_set(
    "score, scores, points, marks, value, values, level, levels, price, unit, total, time, rate, "
    "factor, of, in, all, criteria, solution, possible, industry, market, peer, relative, "
    "normalized, normalised, positive, negative, anti"
)
# As in "Name of the supplier" and SAP's "Name 1".
_PADDING = word_set("of, the, s, legal, full, trading, business, 1, de, du, del, do, des")


def is_error(folded: str) -> bool:
    """Whether folded text is a spreadsheet's error value, such as #div/0!."""
    return _ERROR.fullmatch(folded) is not None


def is_missing(folded: str) -> bool:
    """Whether folded text stands for no value: empty, n/a, a dash or an error value."""
    return folded in _MISSING or is_error(folded) or _DASH.fullmatch(folded) is not None


def names_supplier(cell: Cell) -> bool:
    """Whether a header reads like Supplier, Name, Vendor no or ID."""
    words = naming_words(cell)
    return bool(words) and words <= SUPPLIER_WORDS | NAMES | IDS


def naming_words(cell: Cell) -> set[str]:
    """A header's words without padding such as "of the". "Vendor account" counts as an id."""
    words = words_of(cell)
    if words[1:] == ["account"] and words[0] in SUPPLIER_WORDS:
        return {words[0], "id"}
    return set(words) - _PADDING if NAMES.intersection(words) or "business" in words else set(words)
