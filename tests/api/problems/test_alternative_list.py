import random

from marshmallow import ValidationError

from topsis_rad.api.plumbing.fields import List
from topsis_rad.api.problems.alternatives.schemas import AlternativeCreateSchema
from topsis_rad.api.problems.bulk_lists import BulkList

TEXTS = ["", " ", " a", "a\n", "a\0", "e\u0301", "\u0301", "k" * 201, "n" * 501, "t" * 10_001]
ODD = [*TEXTS, None, True, 0, 1.5, [], ["a"], {}]


def outcome(field, items):
    try:
        return field.read(items)
    except ValidationError as error:
        return error.messages


def test_the_quick_check_of_many_items_agrees_with_the_schema():
    chance = random.Random(1)

    def rarely_odd(usual, odd=ODD):
        return chance.choice(odd) if chance.random() < 0.04 else usual

    def item():
        maps = {"values": 1.5, "notes": "text", "attributes": "text"}
        fields = {"key": "é", "name": "Name"} | {
            field: {rarely_odd("price", TEXTS): rarely_odd(entry)} for field, entry in maps.items()
        }
        named = {rarely_odd(name, ["other"]): rarely_odd(value) for name, value in fields.items()}
        return rarely_odd({name: value for name, value in named.items() if chance.random() < 0.95})

    quick, plain = BulkList(AlternativeCreateSchema), List(AlternativeCreateSchema)
    for _ in range(3000):
        items = [item(), item()]
        assert outcome(quick, items) == outcome(plain, items)
