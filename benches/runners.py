"""A bare `semeq check` in published projects, beside the test runners that they could use."""

import contextlib
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

from measure import PYTHON, ROOT, SEMEQ, expect, heading, race
from peers import PACKAGES, compare
from published import python_project

FOR_PYTEST, FOR_SPHINX = PACKAGES[0][0], "packaging==26.4"
# Those of the project, but for intersphinx, which would spend its time on the network.
EXTENSIONS = "extensions=sphinx.ext.autodoc,sphinx.ext.doctest,sphinx.ext.extlinks"


def runners() -> None:
    heading("Project and peer", "`semeq check`", "Peer", "Times as fast", "Peak memory", "Peer's")
    with project(FOR_PYTEST, "pytest") as (check, python):
        pytest = [*python, "-m", "pytest", "--quiet", "--doctest-modules", "more_itertools"]
        ours, peer = race(check, pytest)
        expect(ours, " passed, 0 failed")
        expect(peer, " passed")
        subprocess.run(pytest, check=True, stdout=subprocess.DEVNULL)
        compare(f"`{FOR_PYTEST}`, `pytest --doctest-modules`", ours, peer)
    with project(FOR_SPHINX, "sphinx") as (check, python):
        sphinx = [*python, "-m", "sphinx", "-b", "doctest", "-D", EXTENSIONS, "docs", "../built"]
        ours, fresh, cached = race(check, [*sphinx, "--fresh-env"], sphinx)
        expect(ours, " passed, 0 failed")
        subprocess.run(sphinx, check=True, capture_output=True)
        for peer, state in (fresh, "from scratch"), (cached, "with its cache"):
            expect(peer, "Testing of doctests in the sources finished")
            compare(f"`{FOR_SPHINX}`, Sphinx's doctest builder {state}", ours, peer)


@contextlib.contextmanager
def project(package: str, tool: str) -> Iterator[tuple[list[str], list[str]]]:
    """Enters a package's source, with a virtual environment that has only the tool.

    Gives the commands for `semeq check` and for Python in that environment.
    """
    venv, source = Path(tool, "venv").absolute(), Path(tool, "source")
    shutil.copytree(python_project([package]) / "source", source)
    pins = str(ROOT / "tests/peers/requirements.txt")
    install = ["install", "--quiet", "--disable-pip-version-check", "--constraint", pins]
    subprocess.run([PYTHON, "-m", "venv", "--without-pip", venv], check=True)
    python = str(venv / "bin/python")
    subprocess.run([PYTHON, "-m", "pip", "--python", python, *install, tool], check=True)
    env = ["env", "-u", "PYTHONDONTWRITEBYTECODE", f"VIRTUAL_ENV={venv}", "PYTHONPATH=src"]
    with contextlib.chdir(source):
        # With this flag, semeq does not fall back to a weaker sandbox.
        yield [*env, SEMEQ, "check", "--sandbox=full"], [*env, python]
