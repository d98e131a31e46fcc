"""The method written out slowly and plainly, sharing no code with the engine."""

from decimal import Decimal, localcontext


def reference_ranking(criteria, rows, method, normalization=None, levels=None):
    """Map each key of `rows` to its status and, if ranked, its score and distances."""
    with localcontext(prec=50):
        total = sum(Decimal(c.weight) for c in criteria)
        weights = {c.key: Decimal(c.weight) / total for c in criteria}
        counted = [c for c in criteria if c.weight > 0 or method == "topsis_rad"]
        results, complete = {}, {}
        for key, row in rows.items():
            values = {c.key: _value(c, row, method, levels) for c in counted}
            if method == "topsis_rad" and any(_is_vetoed(c, row, levels) for c in counted):
                results[key] = {"status": "vetoed"}
            elif None in values.values():
                results[key] = {"status": "incomplete"}
            else:
                complete[key] = {name: Decimal(value) for name, value in values.items()}
        for key, values in complete.items():
            to_ideal = to_anti_ideal = Decimal(0)
            for c in counted:
                if method == "topsis":
                    column = [other[c.key] for other in complete.values()]
                    short, past = _classic_gaps(c, values[c.key], column, normalization)
                else:
                    short, past = _fixed_gaps(c, values[c.key], levels[c.key])
                to_ideal += (weights[c.key] * short) ** 2
                to_anti_ideal += (weights[c.key] * past) ** 2
            near, far = to_ideal.sqrt(), to_anti_ideal.sqrt()
            results[key] = {
                "status": "ranked",
                "score": float(far / (near + far)) if near + far else 0.5,
                "distance_to_ideal": float(near),
                "distance_to_anti_ideal": float(far),
            }
        return results


def _value(criterion, row, method, levels):
    value = row[criterion.key]
    return levels[criterion.key].if_missing if value is None and method != "topsis" else value


def _is_vetoed(criterion, row, levels):
    value, veto = row[criterion.key], levels[criterion.key].veto
    return value is not None and (value > veto if criterion.direction == "cost" else value < veto)


def _fixed_gaps(criterion, value, level):
    best, worst = Decimal(level.desired), Decimal(level.veto)
    if best == worst:
        return 0, 1
    capped = max(value, best) if criterion.direction == "cost" else min(value, best)
    return (capped - best) / abs(best - worst), (capped - worst) / abs(best - worst)


def _classic_gaps(criterion, value, column, normalization):
    low, high = min(column), max(column)
    if low == high:
        return 0, 0
    best, worst = (low, high) if criterion.direction == "cost" else (high, low)
    divisor = {
        "vector": sum(entry * entry for entry in column).sqrt(),
        "minmax": high - low,
        "max": max(abs(entry) for entry in column),
        "sum": sum(abs(entry) for entry in column),
    }[normalization]
    return (value - best) / divisor, (value - worst) / divisor
