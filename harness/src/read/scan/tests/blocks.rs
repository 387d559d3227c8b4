//! Where blocks are found, how they take part, and what their steps are called.

use super::*;

fn modes(text: &str) -> Vec<Mode> {
    let plain = |block: Block| match block.mode {
        Mode::Skipped(..) => Mode::Skipped(&rules::MARKED_SKIP, String::new()),
        mode => mode,
    };
    document(text).blocks.into_iter().map(plain).collect()
}

fn names(text: &str) -> Vec<String> {
    document(text)
        .blocks
        .into_iter()
        .flat_map(|block| block.steps)
        .map(|step| step.id.to_string())
        .collect()
}

#[test]
fn a_fence_is_found_in_any_container() {
    let cases = [
        ("- ```lisp\n  a ;= 1\n  ```", 2),
        ("<details><summary>A</summary>\n```lisp\n\na ;= 1\n```\n</details>", 4),
        ("<Tabs>\n  <Tab>\n    ```lisp\n    a ;= 1\n    ```\n  </Tab>\n</Tabs>", 4),
        ("!!! note\n    Prose.\n\n    ```lisp\n    a ;= 1\n    ```\n\n    More prose.", 5),
        ("=== \"Tab\"\n\n    ???+ tip\n\n        ```lisp\n        a ;= 1\n        ```", 6),
        ("!!!tip\n    ```lisp\n\n    a ;= 1\n    ```", 4),
        ("\u{c}```lisp\r\r\n\u{200b}a ;= 1\r\r\n```", 2),
        ("Text\n    ```lisp\n    a ;= 1\n    ```", 3),
        ("::: tip\n```lisp\na ;= 1\n```\n:::", 3),
        (">\t\ta ;= 1", 1),
        ("```LISP\na ;= 1\n```\t\nProse.", 2),
        ("---\n```lisp\na ;= 1\n```\n---", 3),
    ];
    for (text, line) in cases {
        assert_eq!(steps(text), [format!("{line} a = 1")], "{text}");
        assert_eq!(warned_lines(text), [0; 0], "{text}");
    }
}

#[test]
fn a_fence_inside_a_block_does_not_cut_it() {
    assert_eq!(steps("````lisp\n\"\n```\n\" ;= 1\n````"), ["2 \"\n```\n\" = 1"]);
}

#[test]
fn an_unclosed_fence_is_read_with_a_warning() {
    let text = "\n```lisp\na ;= 1";
    assert_eq!((steps(text), warned_lines(text)), (vec!["3 a = 1".into()], vec![2]));
}

#[test]
fn a_fence_that_opens_inside_its_like_gets_a_warning() {
    assert_eq!(warned_lines("```lisp\na ;= 1\n\n```lisp\nb ;= 2\n```"), [4]);
    assert_eq!(warned_lines("````md\n```lisp\n```\n````"), [0; 0]);
}

#[test]
fn attributes_are_read_in_every_spelling() {
    let mode = |info| modes(&format!("```{info}\na ;= 1\n```")).remove(0);
    for info in ["lisp skip", "lisp,ignore", "{.lisp .no_run}", "skip", "Lisp title=\"a\" SKIP"] {
        assert_eq!(mode(info), Mode::Skipped(&rules::MARKED_SKIP, String::new()), "{info}");
    }
    assert_eq!(mode("lisp isolate"), Mode::Isolated);
    assert_eq!(mode("lisp title=\"do skip this\" {1,3}"), Mode::Shared);
}

#[test]
fn a_directive_applies_to_the_next_block_only() {
    let text = "<!-- semeq: skip (too slow) -->\n\n    a ;= 1\n\nText\n\n    b ;= 2";
    assert_eq!(modes(text), [Mode::Skipped(&rules::MARKED_SKIP, String::new()), Mode::Shared]);
    assert_eq!(modes("{/* semeq: isolate */}\n```\na ;= 1\n```"), [Mode::Isolated]);
}

#[test]
fn a_mistyped_attribute_tag_or_directive_gets_a_warning() {
    for first in [
        "```lisp skpi",
        "```lisp isolated",
        "```lips",
        "<!-- semeq: skp -->\n```",
        "<!-- semeq skip -->\n```",
        "<!-- semeq: skip -->\n# A\n```",
    ] {
        assert_eq!(warned_lines(&format!("{first}\na ;= 1\n```")), [1], "{first}");
    }
    assert_eq!(warned_lines("```lisp showLineNumbers copy\na ;= 1\n```"), [0; 0]);
}

#[test]
fn only_a_setup_block_without_expectations_must_run() {
    assert_eq!(fenced("lisp", "(a)"), ["2 (a) OptionalSetup"]);
    assert_eq!(fenced("lisp setup", "(a)"), ["2 (a) Setup"]);
}

#[test]
fn unquoted_blocks_without_markers_are_definitions() {
    let text = ">     a ;= 1\n\n    a: (b\n\nText\n\n```\nc)\n```\n\n```\n(d)\n```\n\n```\ne: 1\n```\n\n>     f: 1";
    let (shared, definitions) = (|| Mode::Shared, || Mode::Definitions);
    assert_eq!(
        modes(text),
        [shared(), definitions(), definitions(), shared(), definitions(), shared()]
    );
}

#[test]
fn names_count_within_a_section() {
    let text = "    a ;= 1\n\n## `len<` of *it*\n\n    b ;= 1\n    c ;= 1\n\n### # chunk(size)\n\n    d ;= 1";
    assert_eq!(
        names(text),
        ["guide::top::1", "guide::len<-of-it::1", "guide::len<-of-it::2", "guide::chunk::1"]
    );
}

#[test]
fn sections_with_one_title_are_told_apart() {
    let text = "# a\n## Use\n    a ;= 1\n# b\n## Use\n    a ;= 1\n## Use\n    a ;= 1";
    assert_eq!(names(text), ["guide::a/Use::1", "guide::b/Use::1", "guide::b/Use#2::1"]);
}

#[test]
fn a_remark_does_not_renumber_the_examples() {
    assert_eq!(
        names("```calc\na # words\nb # 1\nc\n```"),
        ["guide::top::2", "guide::top::1", "guide::top::setup-1"]
    );
}

#[test]
fn a_file_past_the_size_limit_is_not_read() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "four").unwrap();
    assert_eq!(Source::new(file.path()).read(4).unwrap(), b"four");
    let error = Source::new(file.path()).read(3).unwrap_err();
    assert!(error.to_string().ends_with("size limit of 3 bytes"), "{error}");
}
