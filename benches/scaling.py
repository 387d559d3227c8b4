"""How time and memory grow when the input is ten times as large."""

from collections.abc import Callable
from dataclasses import dataclass

import documents
from measure import SEMEQ, expect, heading, race, row, write

ON_PYTHON = "test --engine python"


@dataclass
class Growth:
    """An input, the command that is run on it, and what that must say of `{}` things."""

    things: str
    lines: Callable[[int], documents.Lines]
    count: int
    command: str = "test"
    summary: str = "{} passed, 0 failed"
    extension: str = "md"


GROWTHS = [
    Growth("examples", documents.jaspr, 20_000),
    Growth("elements on one line", documents.long_line, 100_000, summary="1 passed, 0 failed"),
    Growth(
        "elements in a mismatched array",
        documents.large_mismatch,
        50_000,
        summary="0 passed, 1 failed",
    ),
    Growth("failures", documents.failures, 2000, summary="0 passed, {} failed"),
    Growth("failures, `update --dry-run`", documents.failures, 2000, "update --dry-run", "{}"),
    Growth(
        "promised errors, `coverage`",
        documents.promises,
        4000,
        "coverage --only errors",
        "coverage: 0%",
    ),
    Growth("blocks with set-up, `--infer`", documents.borrowing, 1000, f"{ON_PYTHON} --infer"),
    Growth("sections of Markdown", documents.markdown, 2000, ON_PYTHON),
    Growth("sections of MyST", documents.myst, 2000, ON_PYTHON),
    Growth(
        "sections of reStructuredText",
        documents.restructured_text,
        2000,
        ON_PYTHON,
        extension="rst",
    ),
    Growth("sections of HTML", documents.html, 2000, ON_PYTHON, extension="html"),
    Growth("docstrings", documents.docstrings, 2000, ON_PYTHON, extension="py"),
    Growth("doc comments", documents.doc_comments, 500, "test --engine node", extension="js"),
]


def scaling() -> None:
    heading("Ten times the input", "Times the time", "Times the memory")
    for growth in GROWTHS:
        sizes = growth.count, growth.count * 10
        paths = [write(f"scaling/n{size}.{growth.extension}", growth.lines(size)) for size in sizes]
        small, large = race(*([SEMEQ, *growth.command.split(), path] for path in paths), runs=5)
        for run, size in zip((small, large), sizes, strict=True):
            expect(run, growth.summary.format(size))
        row(
            f"{sizes[0]:,} to {sizes[1]:,} {growth.things}",
            f"{large.seconds / small.seconds:.1f}",
            f"{large.megabytes / small.megabytes:.1f}",
        )
