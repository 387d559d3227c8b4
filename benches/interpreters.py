"""Examples on Ruby and Clojure, beside the same code as one script."""

from measure import SEMEQ, expect, heading, race, row, write

COUNT = 1000


def interpreters() -> None:
    heading(f"{COUNT:,} examples on", "semeq", "One script", "Twice that, plus 0.2 s")
    beside_script("ruby", "[{n}, {n}].sum", "# =>", "puts :done")
    beside_script("clojure", "(+ {n} {n})", ";=>", "(prn 'done)")


def beside_script(engine: str, doubling: str, marker: str, last_line: str) -> None:
    codes = [doubling.format(n=n) for n in range(COUNT)]
    examples = [f"{code} {marker} {2 * n}" for n, code in enumerate(codes)]
    document = write(f"{engine}.md", [f"```{engine}", *examples, "```"])
    script = write(f"{engine}.script", [*codes, last_line])
    ours, peer = race([SEMEQ, "test", "--engine", engine, document], [engine, script])
    expect(ours, f"{COUNT} passed, 0 failed")
    expect(peer, "done")
    seconds = ours.seconds, peer.seconds, 2 * peer.seconds + 0.2
    row(f"`{engine}`", *(f"{time * 1000:,.0f} ms" for time in seconds))
