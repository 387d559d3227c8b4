"""Running examples, beside the tools that people run them with otherwise."""

import subprocess
from pathlib import Path

import documents
from measure import (
    PYTHON,
    RUNS,
    SEMEQ,
    Run,
    busy_loops,
    expect,
    heading,
    race,
    row,
    run_once,
    write,
)

# Published packages, each with the modules to run, and the code that their examples count on.
TOPICS = ["components", "connectivity", "flow", "isomorphism", "operators", "traversal"]
PACKAGES = [
    ("more-itertools==11.2.1", ["more_itertools/more.py", "more_itertools/recipes.py"], ""),
    (
        "networkx==3.6.1",
        ["networkx/classes/*.py", *(f"networkx/algorithms/{topic}/*.py" for topic in TOPICS)],
        "import networkx as nx",
    ),
]
# Without -v, doctest says nothing when all is well. These print its counts.
COUNTED = (
    "import doctest, importlib, sys; names = {{}}; exec({!r}, names); "
    "runs = [{} for name in sys.argv[1:]]; "
    "print(sum(run.attempted - run.failed for run in runs), 'passed,', "
    "sum(run.failed for run in runs), 'failed')"
)
ON_FILES = [PYTHON, "-c", COUNTED.format("", "doctest.testfile(name, False)")]
ON_MODULE = "doctest.testmod(importlib.import_module(name), extraglobs=names)"


def harness() -> None:
    heading("Work", "semeq", "doctest", "Times as fast", "Peak memory", "doctest's")
    for files, count in (1, 125), (1, 100_000), (1000, 100):
        beside_doctest(files, count, "builtin")
    for files, count in (1, 10_000), (200, 10):
        beside_doctest(files, count, "python")
    with busy_loops(2):
        beside_doctest(1, 2000, "python", ", beside two busy loops")
    for package in PACKAGES:
        real_package(*package)


def beside_doctest(files: int, count: int, engine: str, conditions: str = "") -> None:
    folder, total = f"{files}x{count}", files * count
    theirs = [write(f"py{folder}/{n}.md", documents.doctest(count)) for n in range(files)]
    lines = documents.jaspr if engine == "builtin" else documents.doctest
    for n in range(files):
        write(f"{folder}/{n}.md", lines(count))
    expect(run_once([*ON_FILES, *theirs]), f"{total} passed")
    ours, peer = race(
        [SEMEQ, "test", "--engine", engine, folder],
        [PYTHON, "-m", "doctest", *theirs],
        runs=RUNS if total < 50_000 else 3,
    )
    expect(ours, f"{total} passed, 0 failed")
    work = f"{total:,} examples in {files:,} file{'s' * (files > 1)}, `--engine {engine}`"
    compare(work + conditions, ours, peer)


def install(package: str, patterns: list[str]) -> list[str]:
    """Installs a package in the working folder, and returns its matching modules with examples."""
    command = ["install", "--quiet", "--disable-pip-version-check", "--target", ".", package]
    subprocess.run([PYTHON, "-m", "pip", *command], check=True)
    files = [path for pattern in patterns for path in sorted(Path().glob(pattern))]
    return [str(path) for path in files if ">>>" in path.read_text()]


def real_package(package: str, patterns: list[str], prelude: str) -> None:
    paths = install(package, patterns)
    modules = [path.removesuffix(".py").replace("/", ".") for path in paths]
    ours, peer = race(
        [SEMEQ, "test", "--engine", "python", *paths, *(["--prelude", prelude] if prelude else [])],
        [PYTHON, "-c", COUNTED.format(prelude, ON_MODULE), *modules],
    )
    for run in ours, peer:
        expect(run, " passed, 0 failed")
    compare(f"The docstrings of {len(paths)} modules of `{package}`", ours, peer)


def compare(work: str, ours: Run, peer: Run) -> None:
    times = f"{ours.seconds * 1000:.1f} ms", f"{peer.seconds * 1000:.0f} ms"
    memory = f"{ours.megabytes:.0f} MB", f"{peer.megabytes:.0f} MB"
    row(work, *times, f"{peer.seconds / ours.seconds:.1f}", *memory)


def load() -> None:
    """How much two busy loops slow the Node engine, and Node itself on the same assertions."""
    count = 2000
    document = write("load/a.md", documents.comments(count, "js", "//=>"))
    commands = {
        "`semeq test --engine node`": [SEMEQ, "test", "--engine", "node", document],
        "`node`": ["node", write("load/a.js", documents.assertions(count))],
    }
    # The fastest run under load is the one that happened to escape it, so these are medians.
    idle = race(*commands.values(), rank=RUNS // 2)
    with busy_loops(2):
        loaded = race(*commands.values(), rank=RUNS // 2)
    heading(f"{count:,} examples", "Alone", "Beside two busy loops", "Times as long")
    for name, alone, beside in zip(commands, idle, loaded, strict=True):
        expect(beside, f"{count} passed")
        times = (f"{run.seconds * 1000:.0f} ms" for run in (alone, beside))
        row(name, *times, f"{beside.seconds / alone.seconds:.1f}")


def inference() -> None:
    """Claims in bare comments, beside the same claims after markers."""
    count = 10_000
    heading(f"{count:,} claims", "Inferred", "After markers", "Times as long")
    for engine, lang, comment in ("python", "python", "#"), ("node", "js", "//"):
        test = [SEMEQ, "test", "--engine", engine]
        bare = write(f"inference/{engine}-bare.md", documents.comments(count, lang, comment))
        marked = write(f"inference/{engine}.md", documents.comments(count, lang, f"{comment} =>"))
        inferred, stated = race([*test, "--infer", bare], [*test, marked])
        for run in inferred, stated:
            expect(run, f"{count} passed, 0 failed")
        times = (f"{run.seconds * 1000:.0f} ms" for run in (inferred, stated))
        row(f"`--engine {engine}`", *times, f"{inferred.seconds / stated.seconds:.1f}")


def shell() -> None:
    """Commands in a transcript, beside the same commands as one script."""
    count = 1000
    heading(f"{count:,} commands", "`--engine shell`", "One script", "Twice that, plus 0.2 s")
    for name, command in ("Built into bash", "echo $(({} + 1))"), ("Programs", "expr {} + 1"):
        commands = [command.format(n) for n in range(count)]
        entries = (f"$ {line}\n{n + 1}" for n, line in enumerate(commands))
        document = write("shell/a.md", ["```console", *entries, "```"])
        script = write("shell/a.sh", commands)
        ours, peer = race([SEMEQ, "test", "--engine", "shell", document], ["bash", script])
        expect(ours, f"{count} passed, 0 failed")
        expect(peer, str(count))
        times = ours.seconds, peer.seconds, 2 * peer.seconds + 0.2
        row(name, *(f"{seconds * 1000:.0f} ms" for seconds in times))
