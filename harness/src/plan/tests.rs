//! The graph, on statements that are read from tokens.

use super::Graph;
use super::statements::complete;
use crate::language::Language;
use crate::model::{LogEntry, Purpose, Statement, StepIndex, mark_dependencies};

/// The lines that the last statement depends on, directly or not.
fn dependencies(language: &Language, code: &str) -> Vec<usize> {
    let mut graph = Graph::default();
    for statement in complete(code, &[], language) {
        let (step, line) = (StepIndex { block: 0, step: 0 }, Some(statement.line));
        graph.add(LogEntry::new(step, line, statement, Purpose::Step), language);
    }
    let last = graph.entries.len() - 1;
    let mut is_marked: Vec<bool> = (0..=last).map(|index| index == last).collect();
    mark_dependencies(&graph.entries, &mut is_marked);
    let earlier = graph.entries[..last].iter().zip(is_marked);
    earlier.filter_map(|(entry, is_marked)| entry.line.filter(|_| is_marked)).collect()
}

#[test]
fn a_statement_depends_on_what_binds_or_may_change_its_names() {
    let rows: &[(&str, &[usize])] = &[
        ("a = 1\nb = 2\na", &[1]),
        ("a = []\na.append(1)\nb = len(a)\nc = 3\nb", &[1, 2, 3]),
        ("a = []\na.append(1)\na = [2]\na", &[3]),
        ("a=[]\na.append(1)\na=[2]\na", &[3]),
        ("a = 1\na += 1\na", &[1, 2]),
        ("a = 1\na = a + 1\na", &[1, 2]),
        ("a = []\nb = a\nb.append(1)\na", &[1, 2, 3]),
        ("a = []\ndef add(x):\n    a.append(x)\nadd(1)\na", &[1, 2, 4]),
        ("from m import f\nf(1)\nf(2)", &[1]),
        ("a = 1\nf'{a}'", &[1]),
        ("1\n2\n_", &[2]),
        ("import os\nos.environ['A'] = 'b'\n1", &[1, 2]),
        ("from m import *\nprint(1)\nprint(2)", &[1]),
    ];
    for (code, expected) in rows {
        assert_eq!(dependencies(&Language::python(), code), *expected, "{code}");
    }
}

#[test]
fn a_chain_too_long_to_follow_depends_on_everything() {
    let chain: String = (1..300).map(|n| format!("a{n} = [a{}]\n", n - 1)).collect();
    let lines = dependencies(&Language::python(), &format!("unrelated = 1\n{chain}a299"));
    assert_eq!(lines, Vec::from_iter(1..=300));
}

#[test]
fn tokens_fill_in_only_the_lines_that_the_parser_left_out() {
    let code = "if a:\n    b\nelse:\n    c\nd = connect(<host>)";
    let parsed = Statement { code: code[..23].to_owned(), line: 1, ..Statement::default() };
    let statements = complete(code, &[parsed], &Language::python());
    let found: Vec<_> = statements.iter().map(|each| (each.line, each.binds.join(" "))).collect();
    assert_eq!(found, [(1, String::new()), (5, "d".to_owned())]);
}
