use super::*;

fn markdown(text: &str) -> Vec<String> {
    steps("a.md", text)
}

#[test]
fn preformatted_text_is_a_block_in_any_container() {
    assert_eq!(markdown("<pre><code>lisp&gt; a\n1</code></pre>"), ["1 lisp: a -> 1"]);
    assert_eq!(markdown("> <pre>\n> lisp> a\n> 1\n> </pre>"), ["2 lisp: a -> 1"]);
    let wrapped = "<table>\n    <td><pre>\na ;= 1\n\nb ;= 2\n</pre></td>\n</table>";
    assert_eq!(markdown(wrapped), ["3 lisp: a -> 1", "5 lisp: b -> 2"]);
    assert_eq!(markdown("<b>Use</b> `<pre>`.\n\n```\na ;= 1\n```\n</pre>"), ["4 lisp: a -> 1"]);
}

#[test]
fn a_myst_directive_loses_its_options() {
    assert_eq!(markdown("```{code-block} lisp\n:linenos:\n\na ;= 1\n```"), ["4 lisp: a -> 1"]);
    assert_eq!(markdown("```{code} lisp\n---\nname: b\n---\na ;= 1\n```"), ["5 lisp: a -> 1"]);
    assert_eq!(markdown(":::{doctest}\n:hide:\n>>> a\n1\n:::\n"), ["3 python: a -> 1"]);
    let unrun = "```{code-cell} lisp\n:tags: [skip-execution]\na ;= 1\n```";
    assert_eq!(markdown(unrun), ["3 lisp: a -> 1 (skipped)"]);
}

#[test]
fn a_myst_directive_may_hold_markdown_or_restructured_text() {
    let nested =
        "- `````{tab-set}\n  ````{tab-item} A\n  ```lisp\n  a ;= 1\n  ```\n  ````\n  `````";
    assert_eq!(markdown(nested), ["4 lisp: a -> 1"]);
    assert!(warned_lines("a.md", nested).is_empty());
    assert_eq!(
        markdown("> ```{eval-rst}\n> .. code:: lisp\n>\n>    a ;= 1\n> ```"),
        ["4 lisp: a -> 1"]
    );
}

#[test]
fn an_example_is_counted_however_deep_it_is_nested() {
    assert_eq!(markdown(&("```{note}\n".repeat(10_000) + "a ;= 1\n")).len(), 1);
}

#[test]
fn a_cell_may_say_that_it_is_not_run() {
    let is_skipped = |text: &str| markdown(text)[0].ends_with("(skipped)");
    for opening in ["{lisp}\n#| echo: true\n#| eval: false", "{lisp name, eval = F}", "{{lisp}}"] {
        assert!(is_skipped(&format!("```{opening}\na ;= 1\n```")), "{opening}");
    }
    let front_matter = "---\nexecute:\n  eval: false\n---\n";
    assert!(is_skipped(&format!("{front_matter}```{{lisp}}\na ;= 1\n```")));
    assert!(!is_skipped(&format!("{front_matter}```{{lisp}}\n#| eval: true\na ;= 1\n```")));
    assert!(!is_skipped(&format!("{front_matter}```lisp\na ;= 1\n```")));
}

#[test]
fn set_up_may_be_hidden_in_a_comment() {
    for (opening, closing) in [("<!-- semeq: setup", "-->"), ("{/* semeq: setup\n", "*/}")] {
        let text = format!("{opening}\n```lisp\na\n```\n{closing}\n```lisp\nb\n```\n");
        let steps = markdown(&text);
        assert!(
            steps[0].ends_with("a -> Setup") && steps[1].ends_with("b -> OptionalSetup"),
            "{steps:?}"
        );
        assert!(warned_lines("a.md", &text).is_empty());
    }
}

#[test]
fn a_directive_may_skip_on_a_condition() {
    let block =
        &document("a.md", "<!-- semeq: isolate, skip if (> a 1) -->\n```\nb ;= 1\n```").blocks[0];
    assert_eq!((block.skip_if.as_deref(), &block.mode), (Some("(> a 1)"), &Mode::Isolated));
}

#[test]
fn an_unfenced_transcript_is_told_from_a_quotation_by_its_result() {
    assert_eq!(markdown(">>> a is b\nTrue\n"), ["1 python: a is b -> True"]);
    assert!(markdown(">>> So she said\nand then left.\n\n>>> Yes\n>> No\n").is_empty());
}

#[test]
fn a_prompt_may_touch_its_code_in_a_block_that_opens_with_one() {
    assert_eq!(markdown("```lisp\n>a\n>=\n>'b\n2\n```"), ["2 lisp: a -> >=", "4 lisp: 'b -> 2"]);
    assert_eq!(markdown("```lisp\n> a\n>b\n```"), ["2 lisp: a -> >b"]);
}

#[test]
fn markup_that_the_first_release_does_not_read_renames_no_example() {
    let text = "<pre>a ;= 1</pre>\n\n>>> 2 - 1\n1\n\n```lisp\n>b\n2\n```\n\n```lisp\nc ;= 3\n```";
    let document = document("a.md", text);
    let names: Vec<&str> = document.steps().map(|(.., step)| &*step.id).collect();
    assert_eq!(names, ["a::top::extra-1", "a::top::extra-2", "a::top::extra-3", "a::top::1"]);
}
