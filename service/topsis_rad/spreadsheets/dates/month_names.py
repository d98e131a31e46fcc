"""The months' names, in the languages that the reader knows."""

from collections import defaultdict

from topsis_rad.spreadsheets.words import label_of

_NAMES = (
    "january januar jänner janvier enero janeiro gennaio januari styczeń stycznia leden ledna "
    "январь января",
    "february februar février febrero fevereiro febbraio februari luty lutego únor února "
    "февраль февраля",
    "march märz maerz mrz mars marzo março maart mrt marzec marca březen března март марта",
    "april avril abril aprile kwiecień kwietnia duben dubna апрель апреля",
    "may mai mayo maio maggio mei maj maja květen května май мая",
    "june juni juin junio junho giugno czerwiec czerwca červen června июнь июня",
    "july juli juillet julio julho luglio lipiec lipca červenec července июль июля",
    "august août agosto augustus augusti sierpień sierpnia srpen srpna август августа",
    "september septembre septiembre setiembre setembro settembre wrzesień września září "
    "сентябрь сентября",
    "october oktober octobre octubre outubro ottobre październik października říjen října "
    "октябрь октября",
    "november novembre noviembre novembro listopad listopada listopadu ноябрь ноября",
    "december dezember décembre diciembre dezembro dicembre grudzień grudnia prosinec prosince "
    "декабрь декабря",
)
_SHORTEST = 3


def _months_by_word() -> dict[str, int]:
    """Map each name to its month, and so each abbreviation that fits one month alone."""
    names = {
        name: month
        for month, listed in enumerate(_NAMES, start=1)
        for name in label_of(listed).split()
    }
    fitting = defaultdict(set)
    for name, month in names.items():
        for length in range(_SHORTEST, len(name)):
            fitting[name[:length]].add(month)
    return {word: min(months) for word, months in fitting.items() if len(months) == 1} | names


# Keyed by words as `label_of` gives them.
MONTHS = _months_by_word()
