"""What kubernetes-validate checks, and what it misses."""

import re
import shutil
from dataclasses import fields
from urllib.parse import urlsplit

import pytest
import yaml

from tests.support.contract import ROOT
from tests.support.deployment import api_pod, named, objects, render, run_tool, stages, variables_of
from topsis_rad import __version__
from topsis_rad.settings import PREFIX, Settings

pytestmark = pytest.mark.slow

each_folder = pytest.mark.parametrize("folder", ["base", "trial"])


def complaints(text, tmp_path):
    """The tool exits 0 on a kind that it does not know, with only a warning."""
    (tmp_path / "all.yaml").write_text(text)
    finished = run_tool("kubernetes-validate", "--strict", "--quiet", tmp_path / "all.yaml")
    return finished.stdout + finished.stderr or finished.returncode


def workloads(folder):
    return objects(folder, "Deployment", "StatefulSet")


def selected(folder, labels):
    """The one workload whose pods have these labels."""
    (found,) = (
        workload
        for workload in workloads(folder)
        if labels.items() <= workload["spec"]["template"]["metadata"]["labels"].items()
    )
    return found


def port_names(workload):
    containers = workload["spec"]["template"]["spec"]["containers"]
    return {port["name"] for container in containers for port in container["ports"]}


@each_folder
def test_the_manifests_fit_the_schemas_of_kubernetes(folder, tmp_path):
    assert not complaints(render(folder), tmp_path)


@pytest.mark.parametrize("word", ["readOnlyRootFilesystem", "PodDisruptionBudget"])
def test_a_misspelt_field_or_kind_is_noticed(word, tmp_path):
    assert complaints(render("base").replace(word, word[:-1]), tmp_path)


@each_folder
def test_a_kustomization_lists_every_file_beside_it(folder):
    listed = (ROOT / "k8s" / folder / "kustomization.yaml").read_text()
    for path in (ROOT / "k8s" / folder).iterdir():
        assert path.name == "kustomization.yaml" or f"- {path.name}\n" in listed


@each_folder
def test_each_selector_finds_the_workload_of_the_same_name(folder):
    kinds = ("Deployment", "StatefulSet", "Service", "PodDisruptionBudget", "NetworkPolicy")
    for found in objects(folder, *kinds):
        spec = found["spec"]
        selector = spec.get("selector") or spec["podSelector"]
        workload = selected(folder, selector.get("matchLabels", selector))
        assert workload["metadata"]["name"] == found["metadata"]["name"]
        ports = [port["targetPort"] for port in spec.get("ports", ())]
        ports += [port["port"] for rule in spec.get("ingress", ()) for port in rule["ports"]]
        assert set(ports) <= port_names(workload)
    (autoscaler,) = objects(folder, "HorizontalPodAutoscaler")
    target = autoscaler["spec"]["scaleTargetRef"]
    replicas = named(folder, target["kind"], target["name"])["spec"]["replicas"]
    assert replicas == autoscaler["spec"]["minReplicas"] == 2


@each_folder
def test_every_pod_meets_the_restricted_standard_with_a_read_only_root(folder):
    for workload in workloads(folder):
        pod = workload["spec"]["template"]["spec"]
        assert pod["securityContext"]["runAsNonRoot"]
        assert pod["securityContext"]["seccompProfile"] == {"type": "RuntimeDefault"}
        assert all(volume.keys() == {"name", "emptyDir"} for volume in pod["volumes"])
        for container in pod["containers"] + pod.get("initContainers", []):
            assert container["resources"].keys() == {"requests", "limits"}
            assert "/tmp" in [mount["mountPath"] for mount in container["volumeMounts"]]
            assert container["securityContext"] == {
                "allowPrivilegeEscalation": False,
                "readOnlyRootFilesystem": True,
                "capabilities": {"drop": ["ALL"]},
            }


def test_the_pod_fits_the_image_and_the_settings():
    pod, image = api_pod("trial"), dict(stages()[-1])
    (migrate,), (api,) = pod["initContainers"], pod["containers"]
    assert migrate["image"] == api["image"] == f"topsis-rad:{__version__}"
    assert image["USER"] == "{runAsUser}:{runAsGroup}".format(**pod["securityContext"])
    assert image["EXPOSE"] == str(api["ports"][0]["containerPort"])
    variables = variables_of(api)
    assert variables.keys() <= {PREFIX + setting.name.upper() for setting in fields(Settings)}
    assert pod["enableServiceLinks"] is False
    settings = Settings.from_environment(variables)
    pause = int(api["lifecycle"]["preStop"]["exec"]["command"][1])
    assert pause + settings.shutdown_timeout_seconds < pod["terminationGracePeriodSeconds"]


def test_the_manuals_production_overlay_renders(tmp_path):
    (overlay,) = re.findall(r"```yaml\n(.*?)```", (ROOT / "docs/deployment.md").read_text(), re.S)
    shutil.copytree(ROOT / "k8s" / "base", tmp_path / "base")
    (tmp_path / "production").mkdir()
    (tmp_path / "production" / "kustomization.yaml").write_text(overlay)
    finished = run_tool("kubectl", "kustomize", tmp_path / "production")
    assert (finished.returncode, finished.stderr) == (0, "")
    found = {manifest["kind"]: manifest for manifest in yaml.safe_load_all(finished.stdout)}
    pod, settings = found["Deployment"]["spec"]["template"]["spec"], found["ConfigMap"]
    assert {"TOPSIS_RAD_AUTH", "TOPSIS_RAD_MAX_ALTERNATIVES"} <= settings["data"].keys()
    for container in pod["initContainers"] + pod["containers"]:
        assert container["image"] == f"registry.example.com/topsis-rad:{__version__}"
        assert container["envFrom"] == [{"configMapRef": {"name": settings["metadata"]["name"]}}]


def test_the_trials_url_leads_to_its_postgresql_through_both_policies():
    url = urlsplit(variables_of(api_pod("trial")["containers"][0])["TOPSIS_RAD_DATABASE_URL"])
    service = named("trial", "Service", url.hostname)["spec"]
    (server,) = selected("trial", service["selector"])["spec"]["template"]["spec"]["containers"]
    given = [variables_of(server)[f"POSTGRES_{name}"] for name in ("USER", "PASSWORD", "DB")]
    assert [url.username, url.password, url.path[1:]] == given
    assert url.port == server["ports"][0]["containerPort"]
    (leaving,) = named("trial", "NetworkPolicy", "topsis-rad")["spec"]["egress"]
    assert {"port": url.port, "protocol": "TCP"} in leaving["ports"]
    (arriving,) = named("trial", "NetworkPolicy", url.hostname)["spec"]["ingress"]
    peer = selected("trial", arriving["from"][0]["podSelector"]["matchLabels"])
    assert peer["kind"] == "Deployment"
