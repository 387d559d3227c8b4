"""Times commands, and writes their input."""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SEMEQ = os.path.abspath(os.environ.get("SEMEQ", ROOT / "target/release/semeq"))
PYTHON = sys.executable
RUNS = 7


@dataclass
class Run:
    """One run of a command."""

    seconds: float
    megabytes: float
    last_line: str


def run_once(command: list[str]) -> Run:
    """Runs a command, and keeps the last line that it writes to either stream."""
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=output, stderr=output)
        _, child.returncode, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        output.seek(max(0, output.tell() - 4096))
        lines = output.read().decode(errors="replace").splitlines() or [""]
    return Run(seconds, usage.ru_maxrss / 1024, lines[-1])


def race(*commands: list[str], runs: int = RUNS, rank: int = 0) -> list[Run]:
    """Runs the commands in turns, so that a busy machine slows all alike.

    Of each, the run is kept that is slower than `rank` others.
    """
    rounds = [[run_once(command) for command in commands] for _ in range(runs)]
    return [sorted(tries, key=lambda run: run.seconds)[rank] for tries in zip(*rounds, strict=True)]


def expect(run: Run, words: str) -> None:
    """Ends the benchmark if a run did not do the work that it was timed for."""
    if words not in run.last_line:
        sys.exit(f"expected {words!r}, but the last line is {run.last_line!r}")


def write(path: str, lines: Iterable[str]) -> str:
    """Writes line by line: a child's peak memory is never below this process's own."""
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    with open(path, "w") as file:
        file.writelines(f"{line}\n" for line in lines)
    return path


@contextlib.contextmanager
def busy_loops(count: int) -> Iterator[None]:
    """Keeps processors busy, as the other jobs of a CI runner do."""
    loops = [subprocess.Popen([PYTHON, "-c", "while True: pass"]) for _ in range(count)]
    try:
        yield
    finally:
        for loop in loops:
            loop.kill()
            loop.wait()


def heading(*columns: str) -> None:
    row(*columns)
    print("|---" * len(columns) + "|")


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)
