"""What a lock file adds to a run."""

import contextlib
from pathlib import Path

import documents
from measure import SEMEQ, expect, heading, race, row, run_once, write

# The number of files, and of examples in each.
SIZES = [(1, 10_000), (1, 100_000), (1000, 100)]


def lock() -> None:
    heading("Work", "`--no-lock`", "With the lock file", "Times the time", "Its size")
    for files, examples in SIZES:
        project = Path(f"lock/{files}-{examples}")
        for n in range(files):
            write(f"{project}/spec/{n}.md", documents.jaspr(examples))
        with contextlib.chdir(project):
            written = run_once([SEMEQ, "lock", "--as-test"])
            plain, locked = race([SEMEQ, "test", "--no-lock"], [SEMEQ, "test"])
        for run in written, plain, locked:
            expect(run, f"ok: {files * examples} passed, 0 failed")
        row(
            f"{files * examples:,} examples in {files:,} file{'s' * (files > 1)}",
            f"{plain.seconds * 1000:,.0f} ms",
            f"{locked.seconds * 1000:,.0f} ms",
            f"{locked.seconds / plain.seconds:.2f}",
            f"{(project / 'semeq.lock').stat().st_size / 1e6:.1f} MB",
        )
