//! What holds for every document.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::*;

/// The same cases on every run, unless `PROPTEST_RNG_SEED` asks for others.
pub(crate) fn seeded() -> Config {
    let config = Config { failure_persistence: None, ..Config::default() };
    match config.rng_seed {
        RngSeed::Random => Config { rng_seed: RngSeed::Fixed(1), ..config },
        RngSeed::Fixed(_) => config,
    }
}

/// What a container puts before its first line, and before the others.
const CONTAINERS: [(&str, &str); 6] = [
    ("> ", "> "),
    ("- ", "  "),
    ("*   ", "    "),
    ("1. ", "   "),
    ("10) ", "    "),
    ("> - ", ">   "),
];

/// The lines of a block of `code`, in random containers and after a line of prose.
fn nested(code: Vec<String>) -> impl Strategy<Value = Vec<String>> {
    let fence = select(vec!["```", "````", "~~~", ""]);
    let containers = prop::collection::vec(select(&CONTAINERS[..]), 0..5);
    (fence, containers).prop_map(move |(fence, containers)| {
        let mut lines: Vec<String> = match fence {
            "" => code.iter().map(|line| format!("    {line}")).collect(),
            _ => [format!("{fence}lisp")]
                .into_iter()
                .chain(code.clone())
                .chain([fence.into()])
                .collect(),
        };
        for (first, later) in containers {
            for (index, line) in lines.iter_mut().enumerate() {
                line.insert_str(0, if index == 0 { first } else { later });
            }
        }
        ["", "Prose.", ""].map(String::from).into_iter().chain(lines).collect()
    })
}

/// A document in which each example, in one of several notations, has code `(f N)` and expects
/// `(0 0)`. It has any line ends.
pub(crate) fn nested_examples() -> impl Strategy<Value = String> {
    let shapes = vec![
        "(f N) ;= (0 0)",
        "(f N)\n\n;; => (0 0)",
        "(f N) ;= (0\n; 0) ; remark",
        "lisp> (f N)\n(0 0)\n",
    ];
    let block = prop::collection::vec(select(shapes), 1..4)
        .prop_flat_map(|shapes| nested(shapes.join("\n").split('\n').map(String::from).collect()));
    let line_end = select(vec!["\n", "\r\n", "\r"]);
    (prop::collection::vec(block, 1..4), line_end).prop_map(|(blocks, line_end)| {
        let lines = blocks
            .into_iter()
            .flatten()
            .zip(1..)
            .map(|(line, number): (_, usize)| line.replace('N', &number.to_string()));
        lines.collect::<Vec<_>>().join(line_end)
    })
}

/// Text made of whatever means something to some stage.
pub(crate) fn jumble() -> impl Strategy<Value = String> {
    let pieces = vec![
        "\n",
        "\n",
        "\n\n",
        "\r",
        " ",
        " ",
        "    ",
        "\t",
        "\u{a0}",
        "\u{feff}",
        "> ",
        ">",
        "- ",
        "```",
        "```lisp\n",
        "```calc\n",
        "~~~",
        "`",
        "# ",
        "---\n",
        "<a>",
        "<!-- semeq: skip -->",
        "!!! ",
        " ;= ",
        ";=",
        ";>",
        ";!",
        ";~",
        ";",
        " # ",
        "=>",
        "(",
        ")",
        "[",
        "]",
        "\"",
        "“",
        "”",
        "\\",
        "#\\",
        "#|",
        "|#",
        "lisp>",
        "...",
        "ERROR:",
        "(car 1)",
        "len",
        "1",
        "é",
        ":",
    ];
    prop::collection::vec(select(pieces), 0..40).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_example_is_found_at_its_line_in_any_containers(text in nested_examples()) {
        let document = scan_as("a.lisp.md", &text, None);
        let steps: Vec<&Step> = document.blocks.iter().flat_map(|block| &block.steps).collect();
        prop_assert_eq!(steps.len(), text.matches("(f ").count());
        prop_assert!(document.notices.is_empty());
        for step in steps {
            prop_assert_eq!(&step.code, &format!("(f {})", document.line(step.span.start)));
            prop_assert!(document.text[step.span.clone()].starts_with(&step.code));
            let (Check::Value(value) | Check::Transcript(value)) = &step.check else { panic!("{step:?}") };
            let source = &document.text[value.span.clone()];
            prop_assert_eq!(value.text.replace('\n', " "), "(0 0)");
            prop_assert!(source.starts_with("(0") && source.ends_with("0)"));
        }
    }

    #[test]
    fn any_text_gives_steps_with_distinct_names_at_real_places(text in jumble(), lang in select(vec![None, Some("lisp"), Some("calc")])) {
        let document = scan_as("a.md", &text, lang);
        let mut names = std::collections::HashSet::new();
        for step in document.blocks.iter().flat_map(|block| &block.steps) {
            prop_assert!(names.insert(&step.id) && !step.id.contains(char::is_whitespace));
            prop_assert!(document.text.get(step.span.clone()).is_some());
        }
        for span in document.notices.iter().filter_map(|notice| notice.span.clone()) {
            prop_assert!(document.text.get(span).is_some());
        }
    }
}
