//! Which strings of a module are examples, where they are, and how new text is written into them.

use super::super::Replacement;
use super::escapes::encode;
use crate::Language;
use crate::model::{Document, Error, Mode};
use crate::read::scan::scan;
use crate::read::{Options, Source};

fn read(source: &str) -> Result<Document, Error> {
    let options = Options { languages: vec![Language::python()], ..Options::default() };
    scan(&Source::new("stats.py"), source.into(), &options)
}

/// Each step as `LINE NAME CODE -> EXPECTATION`, and `skipped` if it is.
fn steps(source: &str) -> Vec<String> {
    let document = read(source).unwrap();
    let steps = document.steps().map(|(_, block, step)| {
        let (line, name) = (document.line(step.span.start), step.id.within_document());
        let skipped = if block.mode == Mode::Scoped { "" } else { " skipped" };
        format!("{line} {name} {} -> {}{skipped}", step.code, step.check.expected().unwrap())
    });
    steps.collect()
}

#[test]
fn docstrings_are_named_after_their_items() {
    let source = r#"# A comment with """ in it.
"""Sums.

>>> 1
1
"""
@decorated("def")
class Tally(Base,
            metaclass=Meta):
    class Row:
        '''>>> 2
2'''
    async def bump(self, by: int = {1: 2}) -> lambda_:
        # A comment first.
        r"""Prose with ;= 3 and # => 4 in it.

            >>> 3
            3

        More prose.
        >>> 4
        4
        """
if True:
    def short(): ">>> 5\n5"; pass
def joined():
    (">>> 6\n"
     "6")
"#;
    let expected = [
        "4 top::1 1 -> 1",
        "11 Tally.Row::1 2 -> 2",
        "17 Tally.bump::1 3 -> 3",
        "21 Tally.bump::2 4 -> 4",
        "25 short::1 5 -> 5",
        "27 joined::1 6 -> 6",
    ];
    assert_eq!(steps(source), expected);
    assert!(read(source).unwrap().notices.is_empty());
}

#[test]
fn strings_that_doctest_does_not_run_are_skipped_or_warned_of() {
    let source = r#"
def outer():
    def inner():
        """
        >>> 1
        1
        """
    prompt = ">>> "
    sample = """
    >>> 2
    2
    """
LIMIT = 3
"""
>>> LIMIT
3
"""
def template():
    f"""
    >>> {LIMIT}
    3
    """
"#;
    assert_eq!(
        steps(source),
        ["5 outer.inner::1 1 -> 1 skipped", "15 string::1 LIMIT -> 3 skipped"]
    );
    let document = read(source).unwrap();
    let places = document.notices.iter().map(|notice| notice.span.clone().unwrap().start);
    assert_eq!(places.map(|at| document.line(at)).collect::<Vec<_>>(), [10, 20]);
}

#[test]
fn strings_that_may_be_made_docstrings_are_left_to_the_engine() {
    assert_eq!(steps("__test__ = {'a': '>>> 1\\n1'}"), ["1 __test__::1 1 -> 1"]);
}

#[test]
fn escapes_are_decoded_and_tabs_expanded() {
    let source = "'''\n>>> f('\\\\n', \\\n1)\n\\x41\\101\\u00e9\\d\\'\n>>> g()\na\tb\\tc\n'''";
    let expected = ["2 top::1 f('\\n', 1) -> AAé\\d'", "5 top::2 g() -> a       b       c"];
    assert_eq!(steps(source), expected);
    let document = read(source).unwrap();
    let written = document.blocks[0].steps[0].check.written().unwrap();
    assert_eq!(&source[written.span.clone()], "\\x41\\101\\u00e9\\d\\'");
    assert_eq!(steps("r'''\n>>> '\\n'\n'\\n'\n'''"), ["2 top::1 '\\n' -> '\\n'"]);
    assert_eq!(steps("'''\\N{EM DASH}\n>>> 1\n1\n'''"), ["2 top::1 1 -> 1"]);
    assert_eq!(steps("'''\n>>> d\n\\N{EM DASH}\n'''"), ["2 top::1 d -> \\N{EM DASH} skipped"]);
}

#[test]
fn a_fence_ends_an_example_only_if_prose_opened_it() {
    assert_eq!(steps("'''\n```python\n>>> 1\n1\n```\nText.\n'''"), ["3 top::1 1 -> 1"]);
    assert_eq!(steps("'''\n>>> f()\n```\nx\n```\n'''"), ["2 top::1 f() -> ```\nx\n```"]);
}

#[test]
fn quotes_inside_a_template_do_not_hide_later_docstrings() {
    let source = "class A:\n  x = f\"{y[\"(\"]}\"\n  def b():\n    '>>> 1\\n1'\n";
    assert_eq!(steps(source), ["4 A.b::1 1 -> 1"]);
}

#[test]
fn an_unclosed_string_is_an_error_with_its_place() {
    let error = read("def f():\n    \"\"\"\n    >>> 1\n").unwrap_err().to_string();
    assert_eq!(error, "cannot read stats.py:2:5: this string is never closed");
}

#[test]
fn no_cut_of_a_module_panics() {
    let source = "class É(b):\n\tdef f(x=\\\n rb'\\''):\n\t\tu'''\n\t>>> é\\é\\x4é\\\n\t\\U0001F600\\ud800\\\n\n```'''; 'a\n__doc__ += '>>> \\7\\n\t'";
    let cuts = || (0..=source.len()).filter(|&at| source.is_char_boundary(at));
    for (from, to) in cuts().flat_map(|from| cuts().map(move |to| (from, to))) {
        let text = format!("{}{}", &source[..from], &source[to..]);
        for (.., step) in read(&text).iter().flat_map(Document::steps) {
            assert!(text.get(step.span.clone()).is_some(), "{text:?}");
        }
    }
}

#[test]
fn new_text_keeps_the_quoting_and_escapes_of_its_docstring() {
    let rewritten = |source: &str, text: &str| {
        let document = read(source).unwrap();
        let block = document.blocks.last().unwrap();
        let span = block.steps[0].check.written().unwrap().span.clone();
        encode(&Replacement { document: source, block: block.span.clone(), span, text }).ok()
    };
    for (source, text, expected) in [
        ("'''\n>>> x\n1\n'''", r"'a\n'", Some(r"'a\\n'")),
        ("r'''\n>>> x\n1\n'''", r"'a\n'", Some(r"'a\n'")),
        ("'''\n>>> x\n\\u00e9\n'''", "éè\u{1b}", Some(r"\u00e9è\x1b")),
        ("'''\n>>> x\n1'''", "'a'", Some(r"\'a\'")),
        ("'''\n>>> x\n1\n'''", "a'''b", Some(r"a\'\'\'b")),
        ("r'''See \"\"\"this\"\"\".\n>>> x\n1\n'''", r"\", Some(r"\")),
        ("r'''\n>>> x\n1\n'''", "a'''b", None),
        ("r'''\n>>> x\n1'''", "'a'", None),
        ("'''\n>>> x\n1\n'''", "a\tb", None),
        ("'>>> x\\n1'", "2", None),
    ] {
        assert_eq!(rewritten(source, text).as_deref(), expected, "{source} with {text}");
    }
}
