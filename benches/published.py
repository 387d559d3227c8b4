"""Installs published packages, lays them out as their authors' checkouts, and runs semeq there."""

import contextlib
import functools
import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import PYTHON, ROOT

Json = dict[str, Any]
CACHE = Path(os.environ.get("CORPUS_CACHE", ROOT / "target/corpus")).absolute()
PIP = [PYTHON, "-m", "pip", "--quiet"]
NPM_INSTALL = ["npm", "install", "--silent", "--ignore-scripts", "--no-audit", "--prefix", "."]
# After this long, a run counts as one that reports nothing.
MOST_SECONDS = 600


@dataclass
class Checkout:
    """A scratch copy of a package, and the variables with which it finds its dependencies."""

    root: Path
    variables: dict[str, str]

    def run(self, *command: str) -> tuple[int | None, list[Json]]:
        """Runs semeq without a network. Gives its exit status, and the examples that it reports."""
        try:
            done = subprocess.run(
                [*offline(), *command],
                cwd=self.root,
                env={**os.environ, **self.variables},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=MOST_SECONDS,
                check=False,
            )
        except subprocess.TimeoutExpired:
            return None, []
        has_report = "json" in command and done.stdout
        return done.returncode, json.loads(done.stdout)["examples"] if has_report else []


@contextlib.contextmanager
def scratch_checkout() -> Iterator[Checkout]:
    """A checkout whose folder is yet to be made."""
    with tempfile.TemporaryDirectory() as scratch:
        variables = {"LANG": "C.UTF-8", "PYTHONDONTWRITEBYTECODE": "1"}
        yield Checkout(Path(scratch, "project"), variables)


@functools.cache
def offline() -> list[str]:
    """What goes before a command to take its network away, if this system can do that."""
    command = ["unshare", "-rn"]
    if shutil.which("unshare") and not subprocess.run([*command, "true"], check=False).returncode:
        return command
    return []


def cached(kind: str, packages: list[str], commands: list[list[str]]) -> Path:
    """A folder in which the commands have installed the packages. They are run only once."""
    home = CACHE / f"{kind}-{hashlib.sha256(' '.join(packages).encode()).hexdigest()[:12]}"
    if (home / ".done").exists():
        return home
    shutil.rmtree(home, ignore_errors=True)
    home.mkdir(parents=True)
    for command in commands:
        done = subprocess.run(command, cwd=home, capture_output=True, text=True, check=False)
        if done.returncode:
            sys.exit(f"{' '.join(command)} failed:\n{done.stderr[-600:]}")
    (home / ".done").touch()
    return home


def python_project(packages: list[str]) -> Path:
    """A folder with the first package's `source`, all the `packages`, and a `bare` interpreter."""
    name = packages[0].partition("==")[0]
    commands = [
        [*PIP, "download", "--no-deps", "--no-binary", name, "--dest", "archive", packages[0]],
        ["sh", "-c", "mkdir source && tar -xf archive/* -C source --strip-components 1"],
        [*PIP, "install", "--no-deps", "--target", "packages", *packages],
        [PYTHON, "-m", "venv", "--without-pip", "bare"],
    ]
    return cached("project", packages, commands)


def copy_npm_package(home: Path, name: str, root: Path) -> None:
    """Copies an installed package to `root`, with links to its dependencies."""
    shutil.copytree(home / "node_modules" / name, root)
    (root / "node_modules").mkdir(exist_ok=True)
    for dependency in (home / "node_modules").iterdir():
        link = root / "node_modules" / dependency.name
        if dependency.name != name and not link.exists():
            link.symlink_to(dependency)


def covers(example: Json, line: int) -> bool:
    return bool(example["line"] <= line <= example["end_line"])


def having(status: str, examples: list[Json]) -> list[Json]:
    return [example for example in examples if example["status"] == status]
