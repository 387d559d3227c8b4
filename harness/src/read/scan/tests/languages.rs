//! How the language of a block is chosen.

use super::*;

fn language(path: &str, text: &str, lang: Option<&str>) -> String {
    scan_as(path, text, lang).blocks.remove(0).lang
}

#[test]
fn the_first_source_that_names_a_language_decides() {
    let block = "```\na ;= 1\n```";
    let front_matter = format!("---\nlang: \"b\" # why\n---\n{block}");
    assert_eq!(language("x.calc.md", &front_matter.replacen("```", "```a", 1), Some("c")), "a");
    assert_eq!(language("x.calc.md", &front_matter, Some("c")), "b");
    assert_eq!(language("x.calc.md", block, Some("c")), "calc");
    assert_eq!(language("x.v2.md", block, Some("c")), "c");
    assert_eq!(language("x.md", block, None), "lisp");
}

#[test]
fn the_only_language_has_the_untagged_markers() {
    let options = Options { languages: languages().split_off(1), ..options(None) };
    let document = scan(&Source::new("x.md"), "    a ;= b".into(), &options).unwrap();
    assert_eq!(document.blocks[0].lang, "calc");
}

#[test]
fn a_tag_is_read_as_site_generators_write_it() {
    for info in [
        "{calc}",
        "{#a .calc}",
        "{code-block} calc",
        "calc:a.c",
        "calc[a.c]",
        "calc{1,2}",
        "calc-repl",
    ] {
        assert_eq!(language("x.md", &format!("```{info}\na ;= 1\n```"), None), "calc", "{info}");
    }
}

#[test]
fn a_prompt_tells_the_language_of_a_block_that_is_tagged_as_a_screen() {
    assert_eq!(language("x.md", "```console\nlisp> a\n1\n```", None), "lisp");
    assert!(document("```console\n> a\n1\n```").blocks.is_empty());
    assert_eq!(language("x.md", "```ruby\nlisp> a\n1\n```", None), "ruby");
}

#[test]
fn a_transcript_may_follow_the_command_that_starts_its_interpreter() {
    for tag in ["console", "sh", "shell-session", ""] {
        assert_eq!(fenced(tag, "$ lisp\nWelcome\nlisp> a\n1"), ["4 a shows 1"], "{tag}");
    }
}

fn skip_reason(text: &str) -> String {
    match document(text).blocks.pop().unwrap().mode {
        Mode::Skipped(_, reason) => reason,
        mode => panic!("{text} is {mode:?}"),
    }
}

#[test]
fn a_transcript_in_a_block_of_another_language_is_counted_as_skipped() {
    for opening in ["```scheme", "```calc", "---\nlang: calc\n---\n```"] {
        let reason = skip_reason(&format!("{opening}\nlisp> a\n1\n```"));
        assert_eq!(reason, "its prompt is lisp's; to run it, tag the block `lisp`");
    }
}

#[test]
fn an_example_that_is_only_shown_is_counted_as_skipped() {
    for tag in ["text", "console", "markdown", "diff"] {
        let reason = skip_reason(&format!("```{tag}\na ;= 1\n```"));
        assert!(reason.starts_with(&format!("a `{tag}` block only shows it")), "{reason}");
    }
}

#[test]
fn the_language_of_the_prose_is_not_that_of_the_code() {
    assert_eq!(language("x.md", "---\nlang: pt-BR\n---\n    a ;= 1", None), "lisp");
    assert_eq!(language("x.md", "\n---\n\"Lang\": calc\n---\n    a ;= 1", None), "calc");
    assert_eq!(language("x.md", "+++\nlang = 'calc'\n+++\n    a ;= 1", None), "calc");
}

#[test]
fn a_language_that_clearly_reads_the_examples_is_used_and_named() {
    for (code, name) in [("len([1]) # 1", "calc"), ("> (car x)\n1", "lisp"), ("lisp> x\ny", "lisp")]
    {
        let document = document(&format!("```\n{code}\n```"));
        assert_eq!(document.blocks[0].lang, name);
        assert!(document.notices[0].message.contains(name));
    }
}

#[test]
fn in_doubt_the_examples_are_skipped_and_the_user_is_told() {
    let document = document("```\n(both) ;! A\n```");
    assert!(
        matches!(&document.blocks[0].mode, Mode::Skipped(_, reason) if reason.contains("--lang"))
    );
    assert!(document.notices[0].message.contains("--lang"));
}

#[test]
fn untagged_blocks_of_no_language_are_left_alone() {
    let document = document("```\n> npm install\nadded 3 packages\n```\n\n    make all # 2");
    assert!(document.blocks.is_empty() && document.notices.is_empty(), "{document:?}");
}

#[test]
fn markers_in_an_unknown_language_are_counted() {
    assert_eq!(fenced("ruby", "a # => 1\nb ;; => 2\n\"#=> 3\"; c // => 4").len(), 3);
}
