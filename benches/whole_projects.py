"""The accuracy of a bare `semeq check` in whole published projects.

A list labels places, as `FILE:LINE`: `real` errors, `right` claims, other `false` alarms, and
`open` questions. `passed` is the number of distinct claims that passed when it was labelled.
"""

import logging
import os
import re
import shutil
from collections import Counter
from pathlib import Path

from measure import heading, row
from published import (
    NPM_INSTALL,
    Checkout,
    Json,
    cached,
    copy_npm_package,
    covers,
    having,
    python_project,
    scratch_checkout,
)

# Each figure, with the names of the counts that are its part and its whole.
FIGURES = {
    "Labelled failures that are real errors": ("real found", "labelled failures"),
    "Projects with no false alarm": ("clean", "projects"),
    "Real errors that fail": ("real found", "real"),
    "Hard right claims that pass": ("right found", "right"),
    "Earlier passes that are kept": ("still passing", "were passing"),
    "Spoiled results that fail": ("caught", "spoiled"),
    "Projects in which no file changes": ("untouched", "projects"),
    "Projects that pass once locked": ("locked", "lockable"),
}
LONGEST_SPOILED_RESULT = 60


def lay_out(entry: Json, checkout: Checkout) -> None:
    packages, user_home = entry["install"], checkout.root.with_name("home")
    user_home.mkdir()
    checkout.variables["HOME"] = str(user_home)
    if entry["registry"] == "npm":
        home = cached("project", packages, [[*NPM_INSTALL, *packages]])
        copy_npm_package(home, entry["name"], checkout.root)
        return
    home = python_project(packages)
    shutil.copytree(home / "source", checkout.root)
    checkout.variables["PYTHONPATH"] = str(home / "packages")
    checkout.variables["PATH"] = f"{home / 'bare/bin'}{os.pathsep}{os.environ['PATH']}"


def is_at(example: Json, *places: str) -> bool:
    pairs = (place.rsplit(":", 1) for place in places)
    return any(example["document"] == file and covers(example, int(line)) for file, line in pairs)


def modification_times(root: Path) -> dict[Path, int]:
    paths = (Path(at, name) for at, folders, files in os.walk(root) for name in folders + files)
    return {path: 0 if path.is_dir() else path.lstat().st_mtime_ns for path in paths}


def spoil(root: Path, example: Json) -> str | None:
    """Changes the first digit of a short result, and gives its place."""
    expected, number = example.get("expected") or "", example["end_line"]
    digit = re.search(r"\d", expected)
    if not digit or "\n" in expected or len(expected) > LONGEST_SPOILED_RESULT:
        return None
    path = root / example["document"]
    lines = path.read_bytes().split(b"\n")
    before, found, after = lines[number - 1].rpartition(expected.encode())
    if not found:
        return None
    wrong = f"{expected[: digit.start()]}{int(digit[0]) % 9 + 1}{expected[digit.end() :]}"
    lines[number - 1] = before + wrong.encode() + after
    path.write_bytes(b"\n".join(lines))
    return f"{example['document']}:{number}"


class Survey:
    """The runs in one project, and what they count."""

    def __init__(self, semeq: str, entry: Json, checkout: Checkout) -> None:
        self.semeq, self.entry, self.checkout = semeq, entry, checkout
        self.counts = Counter(projects=1)

    def run(self, *arguments: str) -> tuple[int | None, list[Json]]:
        return self.checkout.run(self.semeq, *arguments, "--timeout", "30")

    def check(self) -> tuple[int | None, list[Json]]:
        return self.run("check", "--format", "json")

    def miss(self, text: str) -> None:
        logging.info(f"{self.entry['name']} {text}")

    def count(self, name: str, holds: bool, otherwise: str) -> None:
        self.counts[name] += holds
        if not holds:
            self.miss(otherwise)

    def tally(self) -> Counter[str]:
        before = modification_times(self.checkout.root)
        status, examples = self.check()
        if status not in (0, 1, 2):
            self.miss(f"ends with the status {status}")
        self.count("untouched", modification_times(self.checkout.root) == before, "is changed")
        self.find_labelled(examples, "right", "passed")
        real = self.find_labelled(examples, "real", "failed")
        self.count_false_alarms([it for it in having("failed", examples) if it not in real])
        passed = having("passed", examples)
        distinct = len({(it["code"], it.get("expected")) for it in passed})
        self.counts["were passing"] = self.entry["passed"]
        self.counts["still passing"] = min(distinct, self.entry["passed"])
        if passed:
            self.try_lock()
            self.try_spoiled(passed)
        return self.counts

    def find_labelled(self, examples: list[Json], label: str, status: str) -> list[Json | None]:
        """For each place with a label, the example there, if it has the status that is due."""
        found = []
        for place in self.entry[label]:
            near = [it for it in examples if is_at(it, place)] or self.copies(examples, place)
            found.append(next(iter(having(status, near)), None))
            self.count(f"{label} found", bool(found[-1]), f"{place}: {label}, but not {status}")
        self.counts[label] = len(found)
        return found

    def copies(self, examples: list[Json], place: str) -> list[Json]:
        """The examples that start with the same line in another file, such as a built one."""
        document, line = place.rsplit(":", 1)
        text = self.line(document, int(line))
        others = (it for it in examples if it["document"] != document)
        return [it for it in others if self.line(it["document"], it["line"]) == text]

    def line(self, document: str, number: int) -> str:
        text = (self.checkout.root / document).read_text(errors="replace")
        return text.split("\n")[number - 1].strip()

    def count_false_alarms(self, failed: list[Json]) -> None:
        for example in failed:
            if not is_at(example, *self.entry["open"]):
                is_false = is_at(example, *self.entry["false"], *self.entry["right"])
                kind = "false alarm" if is_false else "unlabelled failure"
                self.counts[kind] += 1
                self.miss(f"{example['document']}:{example['line']}: {kind}")
        self.counts["clean"] = not self.counts["false alarm"]
        self.counts["labelled failures"] = self.counts["real found"] + self.counts["false alarm"]

    def try_lock(self) -> None:
        self.run("lock")
        self.counts["lockable"] = 1
        self.count("locked", self.check()[0] == 0, "does not pass once locked")
        (self.checkout.root / "semeq.lock").unlink(missing_ok=True)

    def try_spoiled(self, passed: list[Json]) -> None:
        places = [place for it in passed if (place := spoil(self.checkout.root, it))]
        failed = having("failed", self.check()[1]) if places else []
        self.counts["spoiled"] = len(places)
        for place in places:
            is_caught = any(is_at(example, place) for example in failed)
            self.count("caught", is_caught, f"{place}: spoiled, but not failed")


def tally(semeq: str, entry: Json) -> Counter[str]:
    with scratch_checkout() as checkout:
        lay_out(entry, checkout)
        return Survey(semeq, entry, checkout).tally()


def share(part: int, whole: int) -> str:
    """The percentage is rounded down, so that only all is 100%."""
    return f"{part:,} of {whole:,}" + (f" ({100 * part // whole}%)" if whole else "")


def print_table(semeq: str, lists: dict[str, list[Json]]) -> None:
    """Prints a column for each list."""
    totals = [sum((tally(semeq, it) for it in each), Counter[str]()) for each in lists.values()]
    heading("Figure", *(f"`{name}`" for name in lists))
    for figure, (part, whole) in FIGURES.items():
        row(figure, *(share(total[part], total[whole]) for total in totals))
    row("Failures with no label", *(str(total["unlabelled failure"]) for total in totals))
