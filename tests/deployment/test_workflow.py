import pytest
import yaml

from tests.support.contract import ROOT
from tests.support.deployment import run_tool

pytestmark = pytest.mark.slow

WORKFLOW = ROOT / ".github" / "workflows" / "ci.yml"


def test_the_workflow_fits_the_forges_schema_and_runs_every_check():
    checked = run_tool("check-jsonschema", "--builtin-schema", "github-workflows", WORKFLOW)
    assert checked.returncode == 0, checked.stdout
    (job,) = yaml.safe_load(WORKFLOW.read_text())["jobs"].values()
    assert job["steps"][0]["with"]["fetch-depth"] == 0
    assert job["steps"][-1] == {"run": "bash .ci/run"}
