"""What each level of the sandbox adds to a run."""

import contextlib
from functools import partial
from pathlib import Path

import documents
from measure import SEMEQ, expect, heading, race, row, write
from peers import PACKAGES, install

DEPENDENCIES = 100_000
FLAGS = "--no-sandbox", "--sandbox=full", "--sandbox=folder"


def sandbox() -> None:
    heading("Work", "No sandbox", "`full`", "`folder`", "15% more, plus 20 ms")
    dependencies = Path("sandbox/node_modules").absolute()
    for n in range(DEPENDENCIES):
        write(f"{dependencies}/p{n // 100}/{n}.js", [])
    works = [partial(docstrings, *package) for package in PACKAGES]
    works += [partial(small_documents, engine) for engine in ("python", "node")]
    for number, lay_out in enumerate(works):
        project = Path(f"sandbox/{number}")
        project.mkdir()
        with contextlib.chdir(project):
            name, arguments = lay_out()
            compare(name, arguments)
            dependencies.rename("node_modules")
            compare(f"The same, beside {DEPENDENCIES:,} files in `node_modules`", arguments)
            Path("node_modules").rename(dependencies)


def docstrings(package: str, patterns: list[str], prelude: str) -> tuple[str, list[str]]:
    paths = install(package, patterns)
    arguments = ["--engine", "python", *paths, *(["--prelude", prelude] if prelude else [])]
    return f"The docstrings of {len(paths)} modules of `{package}`", arguments


def small_documents(engine: str) -> tuple[str, list[str]]:
    examples = {"python": documents.doctest(10), "node": documents.comments(10, "js", "//=>")}
    lines = list(examples[engine])
    for n in range(200):
        write(f"docs/{n}.md", lines)
    return f"200 documents of 10 examples, `--engine {engine}`", ["--engine", engine, "docs"]


def compare(work: str, arguments: list[str]) -> None:
    plain, *levels = race(*([SEMEQ, "test", flag, *arguments] for flag in FLAGS), runs=5)
    for run in plain, *levels:
        expect(run, " passed, 0 failed")
    cells = (f"{run.seconds * 1000:.0f} ms ({run.seconds / plain.seconds:.2f})" for run in levels)
    row(work, f"{plain.seconds * 1000:.0f} ms", *cells, f"{plain.seconds * 1150 + 20:.0f} ms")
