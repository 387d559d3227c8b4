"""The accuracy of `semeq test --infer` on one published document at a time.

A list gives the lines of each document's claims: `right`, `wrong`, or `open` if nobody can check.
"""

import gzip
import logging
import shutil
from collections import Counter
from pathlib import Path

from measure import heading, row
from published import (
    NPM_INSTALL,
    PIP,
    Checkout,
    Json,
    cached,
    copy_npm_package,
    covers,
    having,
    scratch_checkout,
)


def installed(entry: Json) -> Path:
    registry, packages = entry["registry"], entry["install"]
    commands = {
        "npm": [[*NPM_INSTALL, *packages]],
        "pypi": [[*PIP, "install", "--target", ".", *packages]],
        "debian": [
            ["apt-get", "install", "-qqy", *packages],
            ["apt-get", "download", "-qq", packages[0]],
            ["sh", "-c", "dpkg -x ./*.deb ."],
        ],
    }
    return cached(registry, packages, commands[registry])


def lay_out(entry: Json, checkout: Checkout) -> None:
    home, name, document, root = installed(entry), entry["name"], entry["document"], checkout.root
    if entry["registry"] == "npm":
        copy_npm_package(home, name, root)
        return
    root.mkdir()
    if entry["registry"] == "debian":
        packed = (home / entry["from"]).read_bytes()
        is_packed = entry["from"].endswith(".gz")
        (root / document).write_bytes(gzip.decompress(packed) if is_packed else packed)
        jars = [f"/usr/share/java/{jar}.jar" for jar in entry.get("jars", [])]
        checkout.variables["CLASSPATH"] = ":".join(jars)
        return
    (root / "pyproject.toml").write_text(f'[project]\nname = "{name}"\nversion = "0"\n')
    if document.endswith(".py"):
        package = document.split("/")[0]
        shutil.copytree(home / package, root / package)
    else:
        stem = name.replace("-", "_").lower() + "-"
        info = next(path for path in home.glob("*.dist-info") if path.name.lower().startswith(stem))
        (root / document).write_text((info / "METADATA").read_text().split("\n\n", 1)[1])
    checkout.variables["PYTHONPATH"] = str(home)


def tally(semeq: str, entry: Json) -> Counter[str]:
    """Counts each label with each verdict, and the failures that are at no labelled claim."""
    with scratch_checkout() as checkout:
        lay_out(entry, checkout)
        arguments = ["test", entry["document"], *entry["args"], "--infer", "--format", "json"]
        _, examples = checkout.run(semeq, *arguments)
    examples.sort(key=lambda example: example["end_line"] - example["line"])
    counts: Counter[str] = Counter()
    others = having("failed", examples)
    for label, due in ("right", "passed"), ("wrong", "failed"):
        for line in map(int, entry[label]):
            near = [example for example in examples if covers(example, line)]
            status = near[0]["status"] if near else "unnoticed"
            others = [example for example in others if example not in near]
            counts.update([label, f"{label} {status}"])
            if status != due:
                logging.info(f"{entry['name']} {entry['document']}:{line}: {label}, but {status}")
    counts["other failures"] = len(others)
    return counts


def print_table(semeq: str, lists: dict[str, list[Json]]) -> None:
    """Prints a row for each list."""
    right, wrong = "Right claims that pass", "Wrong claims that fail"
    heading("List", "Documents", right, "False alarms", wrong, "False passes", "Other failures")
    for name, entries in lists.items():
        counts = sum((tally(semeq, entry) for entry in entries), Counter[str]())
        row(
            f"`{name}`",
            str(len(entries)),
            f"{counts['right passed']} of {counts['right']}",
            str(counts["right failed"]),
            f"{counts['wrong failed']} of {counts['wrong']}",
            str(counts["wrong passed"]),
            str(counts["other failures"]),
        )
