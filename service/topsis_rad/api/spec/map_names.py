"""Names for the spec's maps. Unnamed, a generator makes up one like `ProfileWeightsType0`."""

from topsis_rad.api.spec.parts import SpecObject

_KEPT_KEYWORDS = ("description", "examples")


def name_maps(schemas: SpecObject) -> None:
    """Make each map a schema named after its field: `Weights`, or `WeightsInput` in a request."""
    for owner in list(schemas.values()):
        is_request = owner.get("additionalProperties") is False
        for field, described in owner["properties"].items():
            if "additionalProperties" in described:
                entry = described["additionalProperties"]
                name = _name(field, entry, is_request=is_request)
                shape = {"type": "object", "additionalProperties": entry}
                if schemas.setdefault(name, shape) != shape:
                    raise ValueError(f"Two maps of different shapes would be named {name}.")
                owner["properties"][field] = _refer(described, name)


def _name(field: str, entry: SpecObject, *, is_request: bool) -> str:
    name = field.title().replace("_", "")
    if "$ref" in entry:  # a map of LevelInput is LevelsInput
        return name + str(entry["$ref"]).split("/")[-1].removeprefix(name.removesuffix("s"))
    # Only a PATCH takes null in place of an object, to remove it.
    return name + ("Update" if "anyOf" in entry else "Input" if is_request else "")


def _refer(described: SpecObject, name: str) -> SpecObject:
    reference = {"$ref": f"#/components/schemas/{name}"}
    kept = {keyword: described[keyword] for keyword in _KEPT_KEYWORDS if keyword in described}
    if "null" in described["type"]:
        return {"anyOf": [reference, {"type": "null"}], **kept}
    return {**reference, **kept}
