use super::*;

fn rst(text: &str) -> Vec<String> {
    steps("a.rst", text)
}

#[test]
fn titles_take_their_levels_from_the_order_of_their_styles() {
    let text = "=====\n Top\n=====\n\n``a`` *b*\n=========\n\n:func:`c`\n~~~~\n\n`D <x>`_\n========\n\n----\n\nlong\n--\n";
    assert_eq!(headings("a.rst", text), ["1 Top", "2 `a` b", "3 `c`", "2 D"]);
    assert_eq!(headings("a.rst", "Part\n>>>>\n\n>>> a\n----\n"), ["1 Part"]);
}

#[test]
fn a_doctest_block_is_found_at_any_depth() {
    let text = ">>> a\n1\n\nTerm\n   Text\n   >>> b\n   2\nText\n\n- >>> c\n  3\n\n..\n\t>>> d\n";
    let expected =
        ["1 python: a -> 1", "6 python: b -> 2", "10 python: c -> 3", "14 python: d -> Silent"];
    assert_eq!(rst(text), expected);
}

#[test]
fn a_prompt_names_its_language_whatever_else_the_document_has() {
    let text = "So::\n\n  (a) ;= 1\n\nAnd::\n\n  >>> b\n  2\n\nlisp> c\n3\n";
    assert_eq!(rst(text), ["3 lisp: (a) -> 1", "7 python: b -> 2", "10 lisp: c -> 3"]);
}

#[test]
fn a_literal_block_is_in_the_language_last_highlighted() {
    let text = ".. highlight:: calc\n\n1. So::\n\n     a # 1\n\n   b # 2\n\n.. code::\n\n   c # 3\n\n\
                .. note:: So::\n\n      d # 4\n\n::\n\n> e\n5\n";
    assert_eq!(
        rst(text),
        ["5 calc: a -> 1", "11 calc: c -> 3", "15 calc: d -> 4", "19 calc: e -> 5"]
    );
}

#[test]
fn a_directive_loses_its_options_and_its_indentation() {
    let text = ".. code-block:: python\n   :caption: Two\n      lines\n   :linenos:\n\n    if a:\n\tb\n    c # => 1\n";
    assert_eq!(rst(text), ["8 python: if a:\n    b\nc -> 1"]);
    assert_eq!(rst(".. sourcecode :: lisp\n\n  :a: ;= 1"), ["3 lisp: :a: -> 1"]);
}

#[test]
fn a_fence_is_read_as_in_markdown() {
    assert_eq!(rst("Text\n```lisp skip\na ;= 1\n```\n"), ["3 lisp: a -> 1 (skipped)"]);
}

#[test]
fn a_comment_can_hold_a_directive() {
    assert_eq!(rst(".. semeq: skip\n\n>>> a\n1\n"), ["3 python: a -> 1 (skipped)"]);
    let text = ".. semeq: skip if a[::2]\n\n>>> a\n1\n";
    assert_eq!(document("a.rst", text).blocks[0].skip_if.as_deref(), Some("a[::2]"));
    assert_eq!(warned_lines("a.rst", ".. semeq: skip\n\nTitle\n=====\n\n.. semeq: what\n"), [1, 6]);
}

#[test]
fn a_test_directive_gives_its_options_after_sphinxs_own() {
    let text = ".. doctest::\n   :hide:\n   :options: -ELLIPSIS, +NORMALIZE_WHITESPACE\n   :skipif: b\n\n   >>> a\n\n>>> c\n";
    let blocks = document("a.rst", text).blocks;
    assert_eq!(blocks[0].options[4..], ["-ELLIPSIS", "+NORMALIZE_WHITESPACE"]);
    assert_eq!(blocks[0].skip_if.as_deref(), Some("b"));
    assert_eq!(blocks[1].options[0], "+ELLIPSIS");
    assert!(document("a.rst", ">>> c\n").blocks[0].options.is_empty());
}

#[test]
fn what_is_not_read_gets_a_warning() {
    let options =
        ".. doctest::\n   :option: +SKIP\n   :options: SKIP\n   :pyversion: new\n\n   >>> a\n";
    assert_eq!(warned_lines("a.rst", options), [2, 3, 4]);
    assert_eq!(warned_lines("a.rst", "+-------+\n| >>> a |\n+-------+\n\n:Use: >>> b\n"), [2, 5]);
    assert_eq!(
        warned_lines("a.rst", ".. code-block: lisp\n\n   (a) ;= 1\n\nOr ``(a) ;= 1``.\n"),
        [3]
    );
}
