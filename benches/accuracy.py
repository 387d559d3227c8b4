#!/usr/bin/env python3
"""Measures how many claims of published documents semeq gets right.

Usage: benches/accuracy.py [-v] [--semeq PATH] [LIST...]

Each list in benches/corpus/ pins some packages, and gives the lines of their documents' claims:
`right`, `wrong`, or `open` where nobody can check. This installs each package, lays it out as its
author's checkout, and runs `semeq test --infer` there, without a network where that can be had.
It runs the packages' code with your rights, and the Ruby and Clojure lists use apt-get.
"""

import argparse
import gzip
import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Any

Json = dict[str, Any]
ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("CORPUS_CACHE", ROOT / "target/corpus"))


def offline() -> list[str]:
    """What goes before a command to take its network away, if this system can do that."""
    command = ["unshare", "-rn"]
    if shutil.which("unshare") and not subprocess.run([*command, "true"], check=False).returncode:
        return command
    return []


def installed(entry: Json) -> Path:
    """A folder that holds the entry's packages, which are installed once."""
    registry, packages = entry["registry"], entry["install"]
    home = CACHE / f"{registry}-{hashlib.sha256(' '.join(packages).encode()).hexdigest()[:12]}"
    if (home / ".done").exists():
        return home
    home.mkdir(parents=True, exist_ok=True)
    commands = {
        "npm": [["npm", "install", "--silent", "--ignore-scripts", "--prefix", ".", *packages]],
        "pypi": [[sys.executable, "-m", "pip", "install", "-q", "-U", "--target", ".", *packages]],
        "debian": [
            ["apt-get", "install", "-qqy", *packages],
            ["apt-get", "download", "-qq", packages[0]],
            ["sh", "-c", "dpkg -x ./*.deb ."],
        ],
    }
    for command in commands[registry]:
        done = subprocess.run(command, cwd=home, capture_output=True, text=True, check=False)
        if done.returncode:
            sys.exit(f"{' '.join(command)} failed:\n{done.stderr[-600:]}")
    (home / ".done").touch()
    return home


def lay_out(entry: Json, root: Path) -> dict[str, str]:
    """Makes `root` look like the author's checkout, and gives the environment to run in."""
    home, name, document = installed(entry), entry["name"], entry["document"]
    if entry["registry"] == "npm":
        shutil.copytree(home / "node_modules" / name, root)
        (root / "node_modules").mkdir(exist_ok=True)
        for dependency in (home / "node_modules").iterdir():
            link = root / "node_modules" / dependency.name
            if dependency.name != name and not link.exists():
                link.symlink_to(dependency)
        return {}
    root.mkdir()
    if entry["registry"] == "debian":
        packed = (home / entry["from"]).read_bytes()
        is_packed = entry["from"].endswith(".gz")
        (root / document).write_bytes(gzip.decompress(packed) if is_packed else packed)
        jars = [f"/usr/share/java/{jar}.jar" for jar in entry.get("jars", [])]
        return {"CLASSPATH": ":".join(jars)}
    (root / "pyproject.toml").write_text(f'[project]\nname = "{name}"\nversion = "0"\n')
    if document.endswith(".py"):
        package = document.split("/")[0]
        shutil.copytree(home / package, root / package)
    else:
        stem = name.replace("-", "_").lower() + "-"
        info = next(path for path in home.glob("*.dist-info") if path.name.lower().startswith(stem))
        (root / document).write_text((info / "METADATA").read_text().split("\n\n", 1)[1])
    return {"PYTHONPATH": str(home), "PYTHONDONTWRITEBYTECODE": "1"}


def examples_of(command: list[str], entry: Json) -> list[Json]:
    """The examples in semeq's report on an entry's document, or none if it gives no report."""
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch) / "project"
        environment = {**os.environ, "LANG": "C.UTF-8", **lay_out(entry, root)}
        arguments = ["test", entry["document"], *entry["args"], "--infer", "--format", "json"]
        done = subprocess.run(
            command + arguments,
            cwd=root,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
        )
    examples: list[Json] = json.loads(done.stdout)["examples"] if done.stdout else []
    return examples


def covering(examples: list[Json], line: int) -> list[Json]:
    """The examples that cover a line, narrowest first."""
    near = [example for example in examples if example["line"] <= line <= example["end_line"]]
    return sorted(near, key=lambda example: example["end_line"] - example["line"])


def tally(examples: list[Json], entry: Json, verbose: bool) -> Counter[str]:
    """Counts each label with each verdict, and the failures that are at no labelled claim."""
    counts: Counter[str] = Counter()
    others = [example for example in examples if example["status"] == "failed"]
    for label, due in ("right", "passed"), ("wrong", "failed"):
        for line in map(int, entry[label]):
            near = covering(examples, line)
            status = near[0]["status"] if near else "unnoticed"
            others = [example for example in others if example not in near]
            counts.update([label, f"{label} {status}"])
            if verbose and status != due:
                place = f"{entry['name']} {entry['document']}:{line}"
                print(f"{place}: {label}, but {status}", file=sys.stderr)
    counts["other failures"] = len(others)
    return counts


def main() -> None:
    """Prints a row for each list."""
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("lists", nargs="*", help="such as javascript; all by default")
    parser.add_argument("-v", "--verbose", action="store_true", help="name each miss")
    parser.add_argument("--semeq", type=Path, help="the binary; by default it is built")
    options = parser.parse_args()
    if not options.semeq:
        subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    command = [*offline(), str((options.semeq or ROOT / "target/release/semeq").resolve())]
    corpus = ROOT / "benches/corpus"
    print(
        "| List | Documents | Right claims that pass | False alarms | Wrong claims that fail "
        "| False passes | Other failures |\n|---|---|---|---|---|---|---|"
    )
    for name in options.lists or sorted(path.stem for path in corpus.glob("*.json")):
        entries = json.loads((corpus / f"{name}.json").read_text())["documents"]
        counts: Counter[str] = Counter()
        for entry in entries:
            counts.update(tally(examples_of(command, entry), entry, options.verbose))
        print(
            f"| `{name}` | {len(entries)} | {counts['right passed']} of {counts['right']} "
            f"| {counts['right failed']} | {counts['wrong failed']} of {counts['wrong']} "
            f"| {counts['wrong passed']} | {counts['other failures']} |"
        )


if __name__ == "__main__":
    main()
