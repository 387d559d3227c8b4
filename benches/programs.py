"""The built-in engine beside CPython, on the programs in programs.toml."""

import math
import sys
import textwrap
import tomllib

from measure import PYTHON, ROOT, SEMEQ, race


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
