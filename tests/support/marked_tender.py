"""A made-up tender of any size that a committee has marked, with names in several scripts."""

from random import Random

from tests.support.committee import Tender, rated, rating

NAMES = [
    "Birkenfeld Gießerei GmbH & Co. KG",
    "株式会社見本精密機械製作所",
    "شركة المثال للمقاولات (ش.م.م.)",
    "Завод «Пример-Инжиниринг»",
    "Garrow Industrial Components International",
    "본보기정밀공업 주식회사",
    "Alder Roofing Ltd",
    "Holt Odlewnia Sp. z o.o.",
]
EVALUATORS = ("Engineering", "Юридический отдел", "調達部")
SUBJECTS = ["Method statement", "Опыт команды", "安全管理", "Social value and sustainability"]
COMMENT = "The programme is credible, but it says little of how the site stays open during works."


def marked_tender(client, bidders, criteria, names=NAMES, **request):
    """An evaluated tender: price, a gate, and the other `criteria` in a group, which are marked.

    The last bid is excluded and the one before it fails the gate. The first has a moderation and
    an abstention.
    """
    chance = Random(bidders)
    marked = [
        rated(f"q{at}", name=f"{SUBJECTS[at % 4]} {at + 1}", group="quality", min=0, max=5)
        for at in range(criteria - 2)
    ]
    price = {"key": "price", "name": "Price", "unit": "EUR", "direction": "cost", "weight": 40}
    gate = rated("insured", name="Insured", weight=0, aggregate="min", grades={"Yes": 1, "No": 0})
    levels = {each["key"]: {"veto": 0, "desired": 5} for each in marked}
    levels |= {"price": {"veto": 250_000, "desired": 150_000}, "insured": {"veto": 1, "desired": 1}}
    keys = [f"B{at + 1:02}" for at in range(bidders)]
    bids = [
        {
            "key": key,
            "name": (names[at % 8] + f" {at // 8 + 1}" * (at >= 8))[:500],
            "values": {"price": chance.randrange(160_000, 230_000, 100)},
        }
        for at, key in enumerate(keys)
    ]
    groups = [{"key": "quality", "name": "Quality", "weight": 60}]
    tender = Tender(client, [price, gate, *marked], levels, bids, EVALUATORS, groups=groups)
    client.ok("POST", f"{tender.profile}/lock")
    ratings = {}
    for key in keys:
        for criterion in marked:
            merit = chance.randint(2, 4)
            for name in EVALUATORS:
                ratings[name, key, criterion["key"]] = merit + chance.choice([-1, 0, 0, 1])
        ratings |= {(name, key, "insured"): 1 for name in EVALUATORS}
    first, _, last = EVALUATORS
    ratings |= {(first, keys[-2], "insured"): 0, (last, keys[0], "q1"): None}
    ratings |= {(first, keys[0], "q0"): 5, (last, keys[0], "q0"): 1}
    tender.rate(
        *(
            rating(
                name,
                key,
                mark,
                criterion,
                comment=COMMENT if (name, criterion) == (last, "q0") else None,
            )
            for (name, key, criterion), mark in ratings.items()
        )
    )
    tender.moderate(keys[0], 3.5, "q0", "The phasing plan in annex 2 answers the doubt in part.")
    tender.evaluation = tender.evaluate(
        exclude=[{"key": keys[-1], "reason": "The bid came late."}], **request
    )
    tender.ranked = [each["key"] for each in tender.evaluation["results"]["items"] if each["rank"]]
    return tender
