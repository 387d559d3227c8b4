"""The doc comments of an unbuilt TypeScript package, beside as many starts of Node."""

import contextlib
import os
from pathlib import Path

from measure import SEMEQ, expect, heading, race, row, write

MODULES = 200
# The example of each module: one that needs only that module, and one that imports the package.
EXAMPLES = {
    "use their own module": ["f{n}([1, 2]) //=> [{n}, 1, 2]"],
    "import the package": ["import {{f0}} from 'many';", "f0(f{n}([])) //=> [0, {n}]"],
}


def package(count: int, example: list[str]) -> None:
    """Each module imports a helper, and the entry point exports them all."""
    write("package.json", ['{"name": "many", "type": "module", "exports": "./dist/index.js"}'])
    write("tsconfig.json", ['{"compilerOptions": {"paths": {"@/*": ["./src/*"]}}}'])
    write("src/join.ts", ["export const join = <T>(a: T[], b: T[]): T[] => [...a, ...b];"])
    write("src/index.ts", (f"export * from './f{n}.js';" for n in range(count)))
    for n in range(count):
        comment = ["/**", " * @example", *(f" * {line.format(n=n)}" for line in example), " */"]
        code = f"export function f{n}(items: number[]): number[] {{ return join([{n}], items); }}"
        write(f"src/f{n}.ts", ["import {join} from '@/join';", *comment, code])


def typescript() -> None:
    heading("Examples that", "semeq", "Starts of Node", "Ratio", "Peak memory", "Ten times as many")
    # With this set, each start of Node spends most of its time reading certificates.
    os.environ.pop("NODE_EXTRA_CA_CERTS", None)
    starts = ["sh", "-c", f"seq {MODULES} | xargs -P {os.cpu_count()} -n 1 node -e 0"]
    for number, (name, example) in enumerate(EXAMPLES.items()):
        runs = []
        for count, peers, tries in (MODULES, [starts], 5), (10 * MODULES, [], 1):
            folder = Path(f"typescript/{number}-{count}")
            folder.mkdir(parents=True)
            with contextlib.chdir(folder):
                package(count, example)
                own, *others = race([SEMEQ, "check"], *peers, runs=tries)
            expect(own, f"{count} passed, 0 failed")
            runs += [own, *others]
        small, node, large = runs
        row(
            name,
            f"{small.seconds:.1f} s",
            f"{node.seconds:.1f} s",
            f"{small.seconds / node.seconds:.2f}",
            f"{max(small.megabytes, large.megabytes):.0f} MB",
            f"{large.seconds / small.seconds:.1f} times the time",
        )
