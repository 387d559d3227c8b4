//! The table of skip marks. Each row holds the reason that its skipped examples are given.

use crate::model::rules;

pub(crate) const DOCTEST_SKIP_REASON: &str = "it says `doctest: +SKIP`";

rules! {
    /// An `ini` sample is pytest's settings beside the module `a.py`.
    pub(crate) static MARKS: Table<&'static str>;

    /// A statement with the comment `semeq: skip` beside it, or on the line above, is not run.
    SKIP_LINE "skip-line", Exact => "its line says `semeq: skip`",
        python "1 + 1  # => 3  # semeq: skip";
    /// Nothing is run from the comment `semeq: off` to `semeq: on`.
    SKIP_REGION "skip-region", Exact => "it is below `semeq: off`",
        markdown "<!-- semeq: off -->\n```js\n1 //=> 2\n```\n<!-- semeq: on -->";
    /// Code inside a comment of MDX or reStructuredText is not run. Prompts in the latter are left
    /// out only under inference, and only if they show a result, since doctest runs them.
    COMMENTED_OUT "commented-out", Exact => "it is inside a comment",
        markdown "{/*\n```js\n1 //=> 2\n```\n*/}";
    /// A cell of Quarto or R Markdown is not run if it or the front matter turns `eval` off.
    QUARTO_EVAL "quarto-eval", Exact => "its block is marked to be skipped",
        markdown "```{python}\n# | eval: false\n1  # => 2\n```";
    /// The `ipython` directive only shows a block with `:verbatim:`, or an input below `@verbatim`.
    IPYTHON_VERBATIM "ipython-verbatim", Inferred => "it is marked `verbatim` for IPython",
        rst ".. ipython::\n   :verbatim:\n\n   In [1]: 1\n   Out[1]: 2";

    /// doctest's `+SKIP` skips its example.
    DOCTEST_SKIP "doctest-skip", Exact => DOCTEST_SKIP_REASON, pycon ">>> 1  # doctest: +SKIP\n2";
    /// Once `pytest.skip` or `pytest.importorskip` skips, the rest of its docstring or page is not run.
    PYTEST_SKIP "pytest-skip", Inferred => "it follows `pytest.skip` or `pytest.importorskip`",
        pycon ">>> pytest.skip('slow')\n>>> 1\n2";
    /// The Python examples of a file are not run if pytest's `addopts` has `--ignore` or
    /// `--ignore-glob` for it.
    PYTEST_IGNORE "pytest-ignore", Inferred => "its file is under `--ignore` in pytest's `addopts`",
        ini "[pytest]\naddopts = --ignore=a.py";
    /// pytest-examples' `test="skip"` on a fence skips the block.
    PYTEST_EXAMPLES_SKIP "pytest-examples-skip", Inferred => "its fence says `test=\"skip\"`",
        markdown "```python test=\"skip\"\n1  # => 2\n```";

    /// pytest-doctestplus' `doctest-skip` skips the examples in it, and `doctest-skip-all` all that
    /// follow.
    DOCTESTPLUS_SKIP "doctestplus-skip", Inferred => "it is under `doctest-skip`",
        rst ".. doctest-skip::\n\n   >>> 1\n   2";
    /// `doctest-requires` and `doctest-requires-all` skip likewise if a module or a version that
    /// they name is not installed.
    DOCTESTPLUS_REQUIRES "doctestplus-requires", Inferred => "it lacks what `doctest-requires` names",
        rst ".. doctest-requires:: absent_module\n\n   >>> 1\n   2";
    /// `+REMOTE_DATA`, `doctest-remote-data` and `doctest-remote-data-all` skip their examples.
    DOCTESTPLUS_REMOTE_DATA "doctestplus-remote-data", Inferred => "it is marked `REMOTE_DATA`",
        pycon ">>> 1  # doctest: +REMOTE_DATA\n2";
    /// A docstring is not run if its module's `__doctest_skip__` lists it.
    DOCTESTPLUS_SKIP_LIST "doctestplus-skip-list", Inferred => "it is listed in `__doctest_skip__`",
        py "'''\n>>> 1\n2\n'''\n__doctest_skip__ = ['.']";
    /// A docstring is not run if a module that `__doctest_requires__` lists for it is not installed.
    DOCTESTPLUS_REQUIRES_LIST "doctestplus-requires-list", Inferred =>
        "it lacks what `__doctest_requires__` lists",
        py "'''\n>>> 1\n2\n'''\n__doctest_requires__ = {'*': ['absent_module']}";
    /// The Python examples of a file are not run if `doctest_norecursedirs` in pytest's settings
    /// matches it or a folder around it.
    DOCTESTPLUS_FOLDER "doctestplus-folder", Inferred => "its file is under `doctest_norecursedirs`",
        ini "[pytest]\ndoctest_norecursedirs = a.*";
    /// Nor are they if something that `doctest_subpackage_requires` lists for it is not installed.
    DOCTESTPLUS_FOLDER_REQUIRES "doctestplus-folder-requires", Inferred =>
        "it lacks what `doctest_subpackage_requires` lists",
        ini "[pytest]\ndoctest_subpackage_requires = a.* = absent_module";

    /// xdoctest's `+SKIP` skips its statement. On a line of its own, it skips the rest of the
    /// example, as far as any `-SKIP`.
    XDOCTEST_SKIP "xdoctest-skip", Inferred => "it is under `xdoctest: +SKIP`",
        pycon ">>> # xdoctest: +SKIP\n>>> 1\n2";
    /// xdoctest's `+REQUIRES` skips likewise if its module, platform, variable or flag is absent.
    XDOCTEST_REQUIRES "xdoctest-requires", Inferred => "it lacks what `xdoctest: +REQUIRES` names",
        pycon ">>> 1  # xdoctest: +REQUIRES(module:absent_module)\n2";
    /// byexample's `+skip` skips its statement.
    BYEXAMPLE_SKIP "byexample-skip", Inferred => "it says `byexample: +skip`",
        pycon ">>> 1  # byexample: +skip\n2";
    /// Sybil's `skip: next` skips the next prompt, or a block that has none, and `skip: start` all
    /// up to `skip: end`. With `if(…)`, they do so only if that is true.
    SYBIL_SKIP "sybil-skip", Inferred => "it is under Sybil's `skip` comment",
        markdown "<!-- skip: next -->\n```python\n1  # => 2\n```";
    /// test-doc-blocks' `:test-doc-blocks/skip` skips the next block, or with `:all-next` all later ones.
    TEST_DOC_BLOCKS_SKIP "test-doc-blocks-skip", Inferred => "it is under `:test-doc-blocks/skip`",
        markdown "<!-- :test-doc-blocks/skip -->\n```clojure\n1 ;; => 2\n```";

    /// A directive or an option that seems to say "do not run", and is not understood, gets a
    /// warning, and its code is not run. Without inference, that holds only for semeq's own marks.
    UNCLEAR_MARK "unclear-mark", Exact => "it has a mark that seems to switch it off, and is not understood",
        markdown "```python skpi\n1  # => 2\n```";
}
