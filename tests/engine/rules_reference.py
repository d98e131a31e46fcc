"""Groups, targets, optional criteria and tie breakers, plainly and apart from the engine."""

from dataclasses import replace
from decimal import Decimal, localcontext


def reference_weights(criteria, groups):
    """The effective weight of each criterion, or None if none has any."""

    def has_weight(node):
        inside = [member for member in (*criteria, *groups) if member.group == node.key]
        return node.weight > 0 and (node in criteria or any(map(has_weight, inside)))

    def hand_down(group, weight):
        members = [one for one in (*criteria, *groups) if one.group == group and has_weight(one)]
        length = sum((Decimal(one.weight) ** 2 for one in members), Decimal(0)).sqrt()
        for member in members:
            own = weight * Decimal(member.weight) / length
            yield from [(member.key, own)] if member in criteria else hand_down(member.key, own)

    weights = dict(hand_down(None, Decimal(1)))
    total = sum(weights.values())
    return {c.key: weights.get(c.key, 0) / total for c in criteria} if total else None


def reference_attainment(criterion, level, value):
    """From 0 at a veto to 1 at a desired level, or None past a veto."""
    sign = -1 if criterion.direction == "cost" else 1
    sides = [(sign * Decimal(value), sign * Decimal(level.veto), sign * Decimal(level.desired))]
    if criterion.direction == "target":
        sides.append((-Decimal(value), -Decimal(level.upper_veto), -Decimal(level.upper_desired)))
    if any(own < veto for own, veto, _ in sides):
        return None
    return min(1 if own >= best else (own - veto) / (best - veto) for own, veto, best in sides)


def reference_rules_ranking(criteria, groups, levels, rows, minimums=None, tie_breakers=()):
    """TOPSIS-RAD: each key's status and group scores and, if ranked, score, distances and rank."""
    with localcontext(prec=80):
        results = {}
        for key, row in rows.items():
            result = _score(criteria, groups, levels, row)
            scores = {g.key: _score(*_under(g, criteria, groups), levels, row) for g in groups}
            scores = {group: own.get("score") for group, own in scores.items()}
            for group, minimum in (minimums or {}).items():
                if scores[group] is not None and scores[group] < minimum:
                    result = {"status": "vetoed"}
            results[key] = {**result, "group_scores": scores}
        merits = {
            key: [result["score"], *(_merit(criteria, levels, rows[key], c) for c in tie_breakers)]
            for key, result in results.items()
            if result["status"] == "ranked"
        }
    for key, own in merits.items():
        results[key]["rank"] = 1 + sum(other > own for other in merits.values())
    return results


def _score(criteria, groups, levels, row):
    applying = [c for c in criteria if row[c.key] is not None or not levels[c.key].optional]
    values = {c: row[c] if row[c] is not None else levels[c].if_missing for c in row}
    known = [c for c in applying if values[c.key] is not None]
    attained = {c.key: reference_attainment(c, levels[c.key], values[c.key]) for c in known}
    if None in attained.values():
        return {"status": "vetoed"}
    weights = reference_weights(applying, groups)
    if len(known) < len(applying) or weights is None:
        return {"status": "incomplete"}
    near = sum((weights[key] * (1 - own)) ** 2 for key, own in attained.items()).sqrt()
    far = sum((weights[key] * own) ** 2 for key, own in attained.items()).sqrt()
    return {
        "status": "ranked",
        "score": float(round(far / (near + far), 12)),
        "distance_to_ideal": float(near),
        "distance_to_anti_ideal": float(far),
    }


def _under(group, criteria, groups):
    """The criteria and groups of the problem that a group's members make alone."""
    parents = {one.key: one.group for one in groups}

    def is_inside(parent):
        return parent is not None and (parent == group.key or is_inside(parents[parent]))

    def lifted(nodes):
        inside = [node for node in nodes if is_inside(node.group)]
        return [replace(node, group=None) if node.group == group.key else node for node in inside]

    return lifted(criteria), lifted(groups)


def _merit(criteria, levels, row, key):
    (criterion,) = (c for c in criteria if c.key == key)
    if row[key] is None:
        return Decimal("-Infinity")
    if criterion.direction == "target":
        return reference_attainment(criterion, levels[key], row[key])
    return Decimal(row[key]) * (-1 if criterion.direction == "cost" else 1)
