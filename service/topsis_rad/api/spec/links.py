"""Links from what an operation creates or finds to the operations on it."""

import re

from topsis_rad.api.spec.parts import SpecObject

# For each operation: the path parameter that names its result, and where that is in its reply.
_RESULTS = {
    "createProblem": ("problem_id", "/id"),
    "importProblem": ("problem_id", "/problem/id"),
    "createAlternative": ("alternative_id", "/id"),
    "createProfile": ("profile_id", "/id"),
    "listObservations": ("observation_id", "/items/0/id"),
    "createEvaluator": ("evaluator_id", "/id"),
    "createModeration": ("moderation_id", "/id"),
    "recordDecision": ("decision_id", "/id"),
    "createEvaluation": ("version", "/version"),
    "listAuditEvents": ("event_id", "/items/0/id"),
}


def add_links(paths: SpecObject) -> None:
    """Link each operation in `_RESULTS` to those whose path parameters its reply supplies."""
    operations = [
        (re.findall(r"\{(\w+)\}", path), operation)
        for path, item in paths.items()
        for operation in item.values()
    ]
    for inherited, source in operations:
        if source["operationId"] in _RESULTS:
            name, pointer = _RESULTS[source["operationId"]]
            known = {parameter: f"$request.path.{parameter}" for parameter in inherited}
            known[name] = f"$response.body#{pointer}"
            targets = [
                operation["operationId"]
                for needed, operation in operations
                if needed == list(known)
            ]
            success = source["responses"].get("201") or source["responses"]["200"]
            success["links"] = {
                target: {"operationId": target, "parameters": known} for target in targets
            }
