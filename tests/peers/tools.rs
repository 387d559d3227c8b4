//! Each tool, with what is right for its project.

pub struct Tool {
    /// The folder of its project.
    pub name: &'static str,
    /// The module that shows that it is installed.
    pub module: &'static str,
    /// The arguments of `python -m`.
    pub command: &'static str,
    /// What it says when the project passes.
    pub summary: &'static str,
    /// The documents that `semeq check` reads only when they are named.
    pub paths: &'static [&'static str],
    /// The fewest claims that semeq must pass.
    pub claims: usize,
    /// A file, a result in it, and a wrong one. Each is in another of the tool's tests.
    pub spoiled: &'static [(&'static str, &'static str, &'static str)],
    /// A file and a result that the tool passes and semeq fails. docs/python.md gives each cause.
    pub false_alarms: &'static [(&'static str, &'static str)],
}

pub static TOOLS: [Tool; 6] = [
    Tool {
        name: "pytest",
        module: "pytest",
        command: "pytest",
        summary: "8 passed, 1 skipped",
        paths: &[],
        claims: 13,
        spoiled: &[
            ("src/pantry/shelf.py", "Shelf(oats=12)\n    >>>", "Shelf(oats=13)\n    >>>"),
            ("src/pantry/shelf.py", "0.667", "0.669"),
            ("src/pantry/shelf.py", "Empty: any", "KeyError: any"),
            ("src/pantry/shelf.py", "DeprecationWarning: use", "FutureWarning: use"),
            ("src/pantry/shelf.py", "weight: 250", "weight: 350"),
            ("README.rst", "500", "600"),
        ],
        // An automatic fixture that does not fill `doctest_namespace` is not run.
        false_alarms: &[("src/pantry/shelf.py", "'g'")],
    },
    Tool {
        name: "sphinx",
        module: "sphinx",
        command: "sphinx -b doctest docs ../built",
        summary: "13 tests",
        paths: &[],
        claims: 11,
        spoiled: &[
            ("docs/index.rst", "125", "105"),
            ("docs/index.rst", "21:15", "22:15"),
            ("docs/index.rst", "only 25", "only 5"),
            ("docs/index.rst", "at 09:15", "at 10:15"),
            ("docs/groups.rst", "210", "36"),
            ("docs/groups.rst", "seats: 11", "seats: 12"),
            ("ferry.py", "7 left", "9 left"),
        ],
        false_alarms: &[],
    },
    Tool {
        name: "sybil",
        module: "sybil",
        command: "pytest",
        summary: "22 passed, 1 skipped",
        paths: &[],
        claims: 8,
        spoiled: &[
            ("README.md", "58", "70"),
            ("README.md", "== 3", "== 2"),
            ("docs/guide.rst", "170", "140"),
            ("docs/guide.rst", "[]", "[0]"),
            ("ledger.py", "70", "130"),
        ],
        false_alarms: &[],
    },
    Tool {
        name: "doctestplus",
        module: "pytest_doctestplus",
        command: "pytest -p pytest_doctestplus.plugin",
        summary: "3 passed, 3 skipped",
        paths: &[],
        claims: 8,
        spoiled: &[
            ("docs/index.rst", "125.0", "125.1"),
            ("orbit/__init__.py", "12.566371", "12.567371"),
            ("orbit/__init__.py", "Warning: inside", "Warning: outside"),
        ],
        false_alarms: &[],
    },
    Tool {
        name: "xdoctest",
        module: "xdoctest",
        command: "xdoctest loom all",
        summary: "7 passed, 1 skipped",
        paths: &[],
        claims: 8,
        spoiled: &[
            ("loom/__init__.py", "'abcdef'", "'acebdf'"),
            ("loom/__init__.py", "xoxo", "xxoo"),
            ("loom/__init__.py", "3 rows", "2 rows"),
            ("loom/__init__.py", "'h']", "'g']"),
            ("loom/__init__.py", "  15", "  14"),
            ("loom/__init__.py", "  6", "  5"),
        ],
        false_alarms: &[],
    },
    Tool {
        name: "nbval",
        module: "nbval",
        command: "pytest -p nbval.plugin --nbval --nbval-current-env",
        summary: "13 passed, 1 skipped",
        paths: &["tides.ipynb"],
        claims: 8,
        spoiled: &[
            ("tides.ipynb", "1800", "1900"),
            ("tides.ipynb", "high 6", "high 7"),
            ("tides.ipynb", "9: 'falling'", "9: 'rising'"),
            ("tides.ipynb", "\"55\"", "\"66\""),
            ("tides.ipynb", "Pier 6", "Pier 0"),
        ],
        false_alarms: &[],
    },
];
