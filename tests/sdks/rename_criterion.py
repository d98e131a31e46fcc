"""Renames a criterion and moves a veto, through a client that was generated from the v1 spec."""

import sys

from topsis_rad_client import Client, models
from topsis_rad_client.api.evaluations import create_evaluation
from topsis_rad_client.api.problems import get_problem, update_problem
from topsis_rad_client.api.profiles import list_profiles, update_profile

url, problem_id = sys.argv[1:]
client = Client(url, raise_on_unexpected_status=True, httpx_args={"trust_env": False})

criteria = [
    models.CriterionInput(
        key=one.key,
        direction=one.direction,
        weight=one.weight,
        name="Method statement" if one.key == "method" else one.name,
        unit=one.unit,
    )
    for one in get_problem.sync(problem_id, client=client).criteria
]
update_problem.sync(problem_id, client=client, body=models.ProblemUpdate(criteria=criteria))

(profile,) = list_profiles.sync(problem_id, client=client).items
levels = models.LevelsUpdate()
levels["team"] = models.LevelInput(veto=1, desired=profile.levels["team"].desired)
update_profile.sync(problem_id, profile.id, client=client, body=models.ProfileUpdate(levels=levels))

evaluation = create_evaluation.sync(problem_id, client=client, body=models.EvaluationCreate())
print(*(result.status for result in evaluation.results.items))
