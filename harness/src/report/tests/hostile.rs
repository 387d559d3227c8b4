//! Text from a document or an engine stays text in every report.

use crate::Format;
use crate::testing::{Log, Run, tally};

const HOSTILE: [&str; 8] = [
    "<script>alert(1)</script>",
    "]]><!-- &bad <![CDATA[",
    "::error file=x,line=1::boo %0A",
    "##[error]boo",
    "::semeq-log:: ::SEMEQ-LOGX::",
    "\x1b[2J\x1b]0title\x07",
    "\x08\x0b\x7f\u{85}\u{9b}31m",
    "\u{202e}\u{2028}\u{ffff}",
];

/// Runs a document with the text in a heading, in code, values, errors, printed lines and set-up,
/// under a path and an engine that are named with it too.
fn run(text: &str) -> Run {
    let document = format!(
        "# `{text}`\n\n```tally\nraise {text}|{text}\n```\n\n```tally\n\
         give a{text} ;= b{text}\n\
         raise {text}|{text}||{text} ;= 1\n\
         print {text}||{text}|a\n;> {text}\n;>\n;> {text}\n;> b\n\
         print {text}|{text} ;= 1\n```\n\n```tally skip\n{text} ;= 1\n```\n"
    );
    let mut run = Run::new(&[&document], |suite| suite.engine(tally(text, &Log::default())));
    run.report.0.documents[0].document.path = format!("a{text}\r\n{text}.md");
    assert_eq!(run.report.summary().to_string(), "0 passed, 8 failed, 1 skipped", "{text:?}");
    run
}

fn each_report(format: Format, check: impl Fn(&str, &str)) {
    HOSTILE.iter().for_each(|text| check(text, &run(text).written(format)));
}

#[track_caller]
fn assert_visible(report: &str) {
    let is_hidden = |c: char| c != '\n' && c.is_control() || HOSTILE[7].contains(c);
    assert!(!report.contains(is_hidden), "{report:?}");
}

/// Checks that the only markup is the given elements, each closed in turn.
#[track_caller]
fn assert_only_elements(report: &str, known: &str) {
    assert_visible(report);
    assert!(!report.contains("]]>"), "{report}");
    for entity in report.split('&').skip(1) {
        assert!(
            ["amp;", "lt;", "gt;", "quot;"].iter().any(|it| entity.starts_with(it)),
            "{entity}"
        );
    }
    let mut open = Vec::new();
    for tag in report.split('<').skip(1).map(|rest| rest.split_once('>').unwrap().0) {
        let name = tag.split(' ').next().unwrap();
        match name.strip_prefix('/') {
            Some(name) => assert_eq!(open.pop(), Some(name)),
            None if tag.ends_with('/') || ["?xml", "input"].contains(&name) => {}
            None => open.push(name),
        }
        assert!(known.split(' ').any(|it| it == name.trim_start_matches('/')), "{tag}");
    }
    assert!(open.is_empty(), "{open:?}");
}

#[test]
fn a_terminal_gets_no_escape_and_no_line_that_is_a_command() {
    for text in HOSTILE {
        let run = run(text);
        let shown = run.messages() + &run.written(Format::Human);
        assert_visible(&shown);
        assert!(!shown.lines().any(|line| line.trim_start().starts_with("::")), "{shown}");
    }
}

#[test]
fn json_gives_the_text_back_and_holds_no_raw_control_character() {
    each_report(Format::Json, |text, report| {
        assert_visible(report);
        let report: serde_json::Value = serde_json::from_str(report).unwrap();
        assert_eq!(report["examples"][0]["actual"], format!("a{text}"));
    });
}

#[test]
fn junit_gets_no_element_from_the_text() {
    let elements = "?xml testsuites testsuite testcase failure skipped";
    each_report(Format::Junit, |_, report| assert_only_elements(report, elements));
}

#[test]
fn junit_shows_a_difference_in_white_space() {
    let report = Run::block("give \"a\tb\" ;= \"a b\"").written(Format::Junit);
    assert!(report.contains(r"+ &quot;a\tb&quot;"), "{report}");
}

#[test]
fn the_page_gets_no_element_from_the_text() {
    let elements = "body h1 p label input table thead tbody tr th td span details summary code pre";
    each_report(Format::Html, |_, page| {
        let body = &page[page.find("<body>").unwrap()..page.rfind("</html>").unwrap()];
        assert_only_elements(body, elements);
    });
}

#[test]
fn the_step_summary_gets_no_element_and_no_markdown_from_the_text() {
    each_report(Format::GithubSummary, |_, summary| {
        assert_only_elements(summary, "details summary code pre");
        let blocks = summary.lines().collect::<Vec<_>>();
        for block in blocks.split(|line| line.trim().is_empty()).skip(1) {
            assert!(block.first().is_none_or(|line| line.starts_with("<details>")), "{block:?}");
        }
    });
}

#[test]
fn github_gets_no_command_from_the_text() {
    each_report(Format::Github, |_, report| {
        assert_visible(report);
        let (annotations, rest) = report.split_once("\n::stop-commands::").unwrap();
        assert_eq!(annotations.lines().count(), 10, "eight failures and two warnings");
        for annotation in annotations.lines() {
            let (command, _) = annotation.strip_prefix("::").unwrap().split_once("::").unwrap();
            let keys = command.split(',').map(|property| property.split_once('=').unwrap().0);
            assert_eq!(keys.skip(1).collect::<Vec<_>>(), ["line", "endLine", "title"]);
        }
        let (token, log) = rest.split_once('\n').unwrap();
        let log = log.strip_suffix(&format!("::{token}::\n")).unwrap();
        assert!(log.contains("warning: set-up failed") && !log.to_lowercase().contains(token));
    });
}
