//! The table of sections against engines.

use std::collections::{HashMap, HashSet};

use crate::model::{Skip, Verdict};
use crate::report::styled::width;
use crate::report::{StyledText, Tone};
use crate::run::{Example, Results, Summary};

/// The verdicts under one heading.
pub(super) struct Section<'a> {
    /// `document::heading`.
    pub name: &'a str,
    /// A summary for each engine.
    pub cells: Vec<Summary>,
    /// The examples that did not pass.
    pub others: Vec<Example<'a>>,
}

/// The sections in the order of their first examples, and last of all their total.
pub(super) fn sections(report: &Results) -> (Vec<Section<'_>>, Section<'_>) {
    let empty = |name| Section {
        name,
        cells: vec![Summary::default(); report.engines.len()],
        others: Vec::new(),
    };
    let (mut sections, mut total) = (Vec::new(), empty("total"));
    let mut indexes = HashMap::new();
    let engines = engines_by_language(report);
    for tested in &report.documents {
        for (checked, example) in tested.results.iter().zip(report.examples_of(tested)) {
            let name = example.step.id.section();
            let index = *indexes.entry(name).or_insert_with(|| {
                sections.push(empty(name));
                sections.len() - 1
            });
            // A block is skipped once, for every engine that could have run it.
            let is_shared =
                matches!(example.verdict, Verdict::Skipped(Skip::Block | Skip::NoEngine));
            let able = engines.get(example.block.lang.as_str());
            for engine in 0..report.engines.len() {
                if engine == checked.engine
                    || is_shared && able.is_none_or(|able| able.contains(&engine))
                {
                    sections[index].cells[engine].add(example.verdict);
                    total.cells[engine].add(example.verdict);
                }
            }
            if !matches!(example.verdict, Verdict::Passed(_)) {
                sections[index].others.push(example);
            }
        }
    }
    (sections, total)
}

/// The engines that ran each language.
fn engines_by_language(report: &Results) -> HashMap<&str, HashSet<usize>> {
    let mut engines: HashMap<&str, HashSet<usize>> = HashMap::new();
    for tested in &report.documents {
        let run = tested.results.iter().filter(|it| !matches!(it.verdict, Verdict::Skipped(_)));
        for result in run {
            let (block, _) = tested.document.step(result.place);
            engines.entry(&block.lang).or_default().insert(result.engine);
        }
    }
    engines
}

/// How many passed of those that were run, and the tone in which to show that.
pub(super) fn cell(summary: Summary) -> (Tone, String) {
    let tone = match summary {
        Summary { failed: 1.., .. } => Tone::Error,
        Summary { known: 1.., .. } => Tone::Warning,
        Summary { passed: 1.., .. } => Tone::Success,
        Summary { skipped: 1.., .. } => return (Tone::Plain, "skipped".to_owned()),
        _ => return (Tone::Plain, "-".to_owned()),
    };
    (tone, format!("{}/{}", summary.passed, summary.run()))
}

pub(super) fn render(report: &Results, page: &mut StyledText) {
    let (sections, total) = sections(report);
    let header =
        ("section", report.engines.iter().map(|name| (Tone::Strong, name.clone())).collect());
    let body = sections
        .iter()
        .chain([&total])
        .map(|row| (row.name, row.cells.iter().copied().map(cell).collect()));
    let rows: Vec<(&str, Vec<(Tone, String)>)> = [header].into_iter().chain(body).collect();
    let name_width = rows.iter().map(|(name, _)| width(name)).max().unwrap_or(0);
    let column_width =
        |column: usize| rows.iter().map(|(_, cells)| width(&cells[column].1)).max().unwrap_or(0);
    let widths: Vec<usize> = (0..report.engines.len()).map(column_width).collect();
    for (index, (name, cells)) in rows.iter().enumerate() {
        let tone = if index == 0 || index + 1 == rows.len() { Tone::Strong } else { Tone::Plain };
        page.put(tone, name).spaces(name_width - width(name));
        for ((tone, text), column) in cells.iter().zip(&widths) {
            page.spaces(column + 2 - width(text)).put(*tone, text);
        }
        page.end_line();
    }
    page.end_line();
}
