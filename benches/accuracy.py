#!/usr/bin/env python3
"""Measures what semeq gets right in published projects and documents.

Usage: benches/accuracy.py [-v] [--semeq PATH] [--only PACKAGE] [LIST...]

Each list in benches/corpus/ pins some packages, and labels their claims. This installs each
package, lays it out as its author's checkout, and runs semeq there, without a network where that
can be had. It prints the tables of docs/accuracy.md. It runs the packages' code with your rights,
and the Ruby and Clojure lists use apt-get. Packages are kept in CORPUS_CACHE, or target/corpus.
"""

import argparse
import json
import logging
import subprocess
from pathlib import Path

import single_documents
import whole_projects
from measure import ROOT
from published import Json

CORPUS = ROOT / "benches/corpus"
# The key under which a list has its entries, and what measures those.
KINDS = {"projects": whole_projects.print_table, "documents": single_documents.print_table}


def select(lists: dict[str, Json], kind: str, options: argparse.Namespace) -> dict[str, list[Json]]:
    """The entries of one kind that the command line asks for, by list."""
    return {
        name: entries
        for name in options.lists or lists
        if (
            entries := [
                it for it in lists[name].get(kind, []) if options.only in (None, it["name"])
            ]
        )
    }


def main() -> None:
    lists = {
        path.relative_to(CORPUS).with_suffix("").as_posix(): json.loads(path.read_text())
        for path in sorted(CORPUS.rglob("*.json"))
    }
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("lists", nargs="*", help=f"of {', '.join(lists)}; all by default")
    parser.add_argument("-v", "--verbose", action="store_true", help="name each miss")
    parser.add_argument("--semeq", type=Path, help="the binary; by default it is built")
    parser.add_argument("--only", metavar="PACKAGE", help="leave out the other packages")
    options = parser.parse_args()
    if unknown := set(options.lists) - set(lists):
        parser.error(f"there is no list {', '.join(sorted(unknown))}")
    chosen = {kind: select(lists, kind, options) for kind in KINDS}
    if not any(chosen.values()):
        parser.error(f"these lists have no package {options.only}")
    logging.basicConfig(format="%(message)s", level="INFO" if options.verbose else "WARNING")
    if not options.semeq:
        subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    semeq = str((options.semeq or ROOT / "target/release/semeq").resolve())
    for kind, print_table in KINDS.items():
        if chosen[kind]:
            print_table(semeq, chosen[kind])
            print()


if __name__ == "__main__":
    main()
