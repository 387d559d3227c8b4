//! Names each step `document::heading::n`, so that edits elsewhere leave its name alone.

use std::collections::HashMap;

use super::Contents;
use crate::classify::rules;
use crate::model::{Block, Check, ExampleId, Heading, Origin, Step};

/// Stands for the heading of what comes before the first.
const TOP: &str = "top";
const LONGEST_SLUG: usize = 60;
/// What stands before the number of an example and of set-up, and then in blocks numbered apart.
/// The last is for a `testcode` with its second or a later output.
const SERIES: [&str; 5] = ["", "setup-", "extra-", "extra-setup-", "alternative-"];

/// Names the steps of a document that was read without inference.
pub(super) fn assign(document: &str, headings: &[Heading], blocks: &mut [Block]) {
    let sections = section_names(headings);
    let section_of =
        |step: &Step| headings.partition_point(|heading| heading.span.start <= step.span.start);
    let mut counts = vec![[0usize; SERIES.len()]; sections.len()];
    // A remark is an example only if its code raises. Numbering remarks last keeps an edit to a
    // comment from renaming the examples after it.
    for remarks in [false, true] {
        let steps = blocks.iter_mut().flat_map(|Block { steps, numbered_apart, .. }| {
            steps.iter_mut().map(|step| (step, *numbered_apart))
        });
        for (step, is_apart) in steps {
            if matches!(step.check, Check::Remark(_)) != remarks {
                continue;
            }
            let section = section_of(step);
            let is_set_up =
                matches!(step.check, Check::Silent | Check::Setup | Check::OptionalSetup);
            let series = match step.rule == Some(&rules::ALTERNATIVE_OUTPUT) {
                true => SERIES.len() - 1,
                false => 2 * usize::from(is_apart) + usize::from(is_set_up),
            };
            let count = &mut counts[section][series];
            *count += 1;
            step.id = ExampleId::new(document, &sections[section], SERIES[series], *count);
        }
    }
}

/// Gives each step the name of the stated one that ends where it does. The others are numbered in
/// series of their own.
pub(super) fn carry_over(document: &str, stated: &[Block], found: &mut Contents) {
    let Contents { headings, blocks, included, .. } = found;
    let key = |step: &Step| (step.span.end, step.check.is_example());
    let stated = stated.iter().flat_map(|block| &block.steps);
    let mut names: HashMap<_, _> = stated.map(|step| (key(step), &step.id)).collect();
    let sections = section_names(headings);
    let mut counts = HashMap::<(usize, &str), usize>::new();
    let steps = blocks.iter_mut().flat_map(|Block { steps, numbered_apart, .. }| {
        steps.iter_mut().map(|step| (step, *numbered_apart))
    });
    for (step, is_apart) in steps {
        let is_apart = is_apart || step.rule.is_some_and(rules::is_numbered_apart);
        step.id = names.remove(&key(step)).cloned().unwrap_or_else(|| {
            let section = headings.partition_point(|heading| heading.span.start <= step.span.start);
            let series = match step.origin {
                _ if step.rule == Some(&rules::INVISIBLE_CODE) => "hidden-setup-",
                _ if step.ends_in(included) => "included-",
                Origin::WholeBlock => "block-",
                _ if step.check.is_example() && is_apart => "extra-claim-",
                _ if step.check.is_example() => "claim-",
                _ if is_apart => "extra-claim-setup-",
                _ => "claim-setup-",
            };
            let count = counts.entry((section, series)).or_default();
            *count += 1;
            ExampleId::new(document, &sections[section], series, *count)
        });
    }
}

/// A distinct name for the top and for each heading. Equal titles are told apart by the heading
/// above them, and failing that by their order.
fn section_names(headings: &[Heading]) -> Vec<String> {
    let slugs: Vec<String> = headings.iter().map(|heading| slug(&heading.text)).collect();
    let mut uses = HashMap::<&str, usize>::new();
    slugs.iter().for_each(|slug| *uses.entry(slug).or_default() += 1);
    let mut taken = HashMap::from([(TOP.to_owned(), 1)]);
    let mut above: Vec<(usize, &str)> = Vec::new();
    let mut names = vec![TOP.to_owned()];
    for (heading, slug) in headings.iter().zip(&slugs) {
        above.retain(|&(level, _)| level < heading.level);
        let name = match above.last() {
            Some((_, parent)) if uses[slug.as_str()] > 1 => format!("{parent}/{slug}"),
            _ => slug.clone(),
        };
        above.push((heading.level, slug));
        let count = taken.entry(name.clone()).or_default();
        *count += 1;
        names.push(if *count == 1 { name } else { format!("{name}#{count}") });
    }
    names
}

/// A heading as one word. Signs that tell functions apart are kept, and parameters are not.
fn slug(heading: &str) -> String {
    let is_call = |&(at, _): &(usize, &str)| heading[..at].ends_with(char::is_alphanumeric);
    let title = heading.match_indices('(').find(is_call).map_or(heading, |(at, _)| &heading[..at]);
    let title = title.replace(['`', '\'', '’'], "").replace("::", " ");
    let separates = |c: char| c.is_whitespace() || c.is_control() || "#\"()[]{},;|\\".contains(c);
    let words: Vec<&str> = title.split(separates).filter(|word| !word.is_empty()).collect();
    let slug: String = words.join("-").chars().take(LONGEST_SLUG).collect();
    let slug = slug.trim_matches(':');
    if slug.is_empty() { "section".into() } else { slug.into() }
}
