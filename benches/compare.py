#!/usr/bin/env python3
"""Runs semeq and its peers on the same work, checks that they agree, and prints the ratios.

Usage: benches/compare.py [harness] [scaling] [engine]
"""

import math
import os
import subprocess
import sys
import tempfile
import textwrap
import time
import tomllib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SEMEQ = str(ROOT / "target/release/semeq")
PYTHON = sys.executable
RUNS = 7


@dataclass
class Run:
    """The fastest of several runs of one command."""

    seconds: float
    megabytes: float
    last_line: str


def run_once(command: list[str]) -> Run:
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=output, stderr=output)
        _, child.returncode, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        output.seek(max(0, output.tell() - 4096))
        lines = output.read().decode(errors="replace").splitlines() or [""]
    return Run(seconds, usage.ru_maxrss / 1024, lines[-1])


def race(*commands: list[str], runs: int = RUNS) -> list[Run]:
    """Runs the commands in turns, so that a busy machine slows all alike."""
    rounds = [[run_once(command) for command in commands] for _ in range(runs)]
    return [min(tries, key=lambda run: run.seconds) for tries in zip(*rounds, strict=True)]


def expect(run: Run, words: str) -> None:
    if words not in run.last_line:
        sys.exit(f"expected {words!r}, but the last line is {run.last_line!r}")


def write(path: str, lines: Iterable[str]) -> str:
    """Writes line by line: a child's peak memory is never below this process's own."""
    Path(path).parent.mkdir(exist_ok=True)
    with open(path, "w") as file:
        file.writelines(f"{line}\n" for line in lines)
    return path


def jaspr(count: int, error: int = 0) -> Iterable[str]:
    yield "```jaspr"
    for n in range(count):
        yield f"(take 2 '[{n} 2 3]) ;= [{n}, {2 + error}]"
    yield "```"


def doctest(count: int) -> Iterable[str]:
    yield "```python"
    for n in range(count):
        yield f">>> [{n}, 2, 3][:2]\n[{n}, 2]"
    yield "\n```"


def harness() -> None:
    # Without -v, doctest says nothing when all is well; this prints its counts instead.
    counted = (
        "import doctest, sys; "
        "runs = [doctest.testfile(path, False) for path in sys.argv[1:]]; "
        "print(sum(run.attempted - run.failed for run in runs), 'passed')"
    )
    print("| Work | semeq | doctest | Times as fast | Peak memory | doctest's |")
    print("|---|---|---|---|---|---|")
    for files, count, engine in [
        (1, 125, "builtin"),
        (1, 100_000, "builtin"),
        (1000, 100, "builtin"),
        (1, 10_000, "python"),
    ]:
        folder, total = f"{files}x{count}", files * count
        theirs = [write(f"py{folder}/{n}.md", doctest(count)) for n in range(files)]
        for n in range(files):
            write(f"{folder}/{n}.md", jaspr(count) if engine == "builtin" else doctest(count))
        expect(run_once([PYTHON, "-c", counted, *theirs]), f"{total} passed")
        ours, peer = race(
            [SEMEQ, "test", "--engine", engine, folder],
            [PYTHON, "-m", "doctest", *theirs],
            runs=RUNS if total < 50_000 else 3,
        )
        expect(ours, f"{total} passed, 0 failed")
        print(
            f"| {total:,} examples in {files:,} file{'s' * (files > 1)}, `--engine {engine}` "
            f"| {ours.seconds * 1000:.1f} ms | {peer.seconds * 1000:.0f} ms "
            f"| {peer.seconds / ours.seconds:.1f} "
            f"| {ours.megabytes:.0f} MB | {peer.megabytes:.0f} MB |"
        )


def long_line(count: int) -> Iterable[str]:
    return ["```jaspr", f"(len '[{'1 ' * count}]) ;= {count}", "```"]


def large_mismatch(count: int) -> Iterable[str]:
    return ["```jaspr", f"(snoc (repeat 1 {count}) 2) ;= [{'1, ' * count}3]", "```"]


def scaling() -> None:
    inputs: list[tuple[str, Callable[[int], Iterable[str]], int, str]] = [
        ("examples", jaspr, 20_000, "{} passed, 0 failed"),
        ("elements on one line", long_line, 100_000, "1 passed, 0 failed"),
        ("elements in a mismatched array", large_mismatch, 50_000, "0 passed, 1 failed"),
        ("failures", lambda count: jaspr(count, error=1), 2000, "0 passed, {} failed"),
    ]
    print("| Ten times the input | Times the time | Times the memory |\n|---|---|---|")
    for name, lines, count, summary in inputs:
        paths = [write(f"scaling/{size}.md", lines(size)) for size in (count, count * 10)]
        small, large = race(*([SEMEQ, "test", path] for path in paths))
        expect(small, summary.format(count))
        expect(large, summary.format(count * 10))
        print(
            f"| {count:,} to {count * 10:,} {name} | {large.seconds / small.seconds:.1f} "
            f"| {large.megabytes / small.megabytes:.1f} |"
        )


def python_program(body: str) -> list[str]:
    function = f"def main():\n{textwrap.indent(body, ' ')}"
    return [PYTHON, "-c", f"from functools import reduce\n{function}\nprint(main())"]


def engine() -> None:
    """Start-up is subtracted on both sides, since it would flatter semeq."""
    workloads = tomllib.loads((ROOT / "benches/programs.toml").read_text())
    idle, peer_idle = race([SEMEQ, "eval", "--lang", "jaspr", "0"], python_program("return 0"))
    ratios = []
    print("| Workload | Language | semeq | CPython | Times as fast | Peak memory | CPython's |")
    print("|---|---|---|---|---|---|---|")
    for name, programs in workloads.items():
        reference = python_program(programs.pop("python"))
        commands = [[SEMEQ, "eval", "--lang", lang, code] for lang, code in programs.items()]
        peer, *runs = race(reference, *commands)
        for lang, ours in zip(programs, runs, strict=True):
            if ours.last_line != peer.last_line:
                sys.exit(f"{name}: {lang} gives {ours.last_line}, Python {peer.last_line}")
            seconds, peer_seconds = ours.seconds - idle.seconds, peer.seconds - peer_idle.seconds
            ratios.append(peer_seconds / seconds)
            print(
                f"| {name} | {lang} | {seconds * 1000:.0f} ms | {peer_seconds * 1000:.0f} ms "
                f"| {ratios[-1]:.1f} | {ours.megabytes:.0f} MB | {peer.megabytes:.0f} MB |"
            )
    mean = math.prod(ratios) ** (1 / len(ratios))
    print(f"\nGeometric mean {mean:.2f}, lowest {min(ratios):.2f}.")


def main() -> None:
    parts = {part.__name__: part for part in (harness, scaling, engine)}
    if not set(sys.argv[1:]) <= set(parts):
        sys.exit(__doc__)
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for name in sys.argv[1:] or parts:
            parts[name]()
            print()


if __name__ == "__main__":
    main()
