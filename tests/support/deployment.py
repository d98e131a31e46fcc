"""The Dockerfile and the manifests as data, for checking them without a container engine."""

import shlex
import subprocess
import sys
from base64 import b64decode
from functools import cache
from pathlib import Path

import yaml

from tests.support.contract import ROOT


def run_tool(name, *arguments):
    """A program of the `deploy` extra, which is installed beside this Python."""
    command = [Path(sys.executable).with_name(name), *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=300)


def stages():
    """Each stage of the Dockerfile, as pairs of an instruction and the rest of its line."""
    found = []
    for line in (ROOT / "Dockerfile").read_text().replace("\\\n", " ").splitlines():
        if line.strip() and not line.startswith("#"):
            instruction, rest = line.split(maxsplit=1)
            if instruction == "FROM":
                found.append([])
            found[-1].append((instruction, rest))
    return found


def parse_copy(rest):
    """A COPY's sources and target, and whether the sources are in an earlier stage."""
    *sources, target = (word for word in shlex.split(rest) if not word.startswith("--"))
    return sources, target, "--from=" in rest


@cache
def render(folder):
    """What `kubectl apply -k` would send. It needs no cluster."""
    finished = run_tool("kubectl", "kustomize", f"k8s/{folder}")
    assert (finished.returncode, finished.stderr) == (0, "")
    return finished.stdout


def objects(folder, *kinds):
    return [
        manifest
        for manifest in yaml.safe_load_all(render(folder))
        if not kinds or manifest["kind"] in kinds
    ]


def named(folder, kind, name):
    (found,) = (
        manifest for manifest in objects(folder, kind) if manifest["metadata"]["name"] == name
    )
    return found


def api_pod(folder):
    return named(folder, "Deployment", "topsis-rad")["spec"]["template"]["spec"]


def variables_of(container):
    """The environment that a container of the trial gets."""
    variables = {}
    for source in container.get("envFrom", ()):
        variables |= named("trial", "ConfigMap", source["configMapRef"]["name"])["data"]
    for variable in container["env"]:
        if "valueFrom" in variable:
            source = variable["valueFrom"]["secretKeyRef"]
            encoded = named("trial", "Secret", source["name"])["data"][source["key"]]
            variables[variable["name"]] = b64decode(encoded).decode()
        else:
            variables[variable["name"]] = variable["value"]
    return variables
