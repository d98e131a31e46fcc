"""Prints constraints.txt with each of the service's dependencies at the lowest declared version."""

import re
import sys
import tomllib
from pathlib import Path

_ROOT = Path(__file__).parents[1]
_FLOOR = re.compile(r"(?P<name>[\w.-]+)(\[(?P<extra>\w+)\])?>=(?P<version>[\w.]+)(,.+)?")


def lowest_pins(dependencies: list[str], constraints: list[str]) -> list[str]:
    """Pin each dependency to its floor, and keep the pins of all other packages."""
    floors = {}
    for dependency in dependencies:
        if not (found := _FLOOR.fullmatch(dependency)):
            sys.exit(f"Give {dependency} a lowest version in pyproject.toml, as in name>=1.2.")
        floors[_normalized(found["name"])] = found["version"]
        if found["extra"]:  # psycopg[binary] needs psycopg-binary of its own version
            floors[_normalized(f"{found['name']}-{found['extra']}")] = found["version"]
    pins = dict(line.split("==") for line in constraints)
    pins = {_normalized(name): version for name, version in pins.items()} | floors
    return [f"{name}=={version}" for name, version in pins.items()]


def _normalized(name: str) -> str:
    return re.sub(r"[_.-]+", "-", name).lower()


if __name__ == "__main__":
    project = tomllib.loads((_ROOT / "pyproject.toml").read_text())["project"]
    pinned = (_ROOT / "constraints.txt").read_text().split()
    print(*lowest_pins(project["dependencies"], pinned), sep="\n")
