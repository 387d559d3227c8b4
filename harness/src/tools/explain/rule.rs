//! Describes the rules of all tables.

use super::write_rule;
use crate::model::{Cause, Error, Leniency, Rule};
use crate::report::{StyledText, Tone};
use crate::run::lock::rules::LOCK;
use crate::tools::project::rules::LEFT_OUT;
use crate::{classify, compare, excuse};

/// A phase's name, and the question that its rules answer.
pub(super) type Phase = (&'static str, &'static str);

fn phases() -> [(Phase, Vec<&'static Rule>); 6] {
    let excuses = excuse::EXCUSES.rules().chain(excuse::unrun::UNRUN.rules());
    [
        (("Find", "is the file left out?"), LEFT_OUT.rules().collect()),
        (("Classify", "is it a claim?"), classify::rules::RULES.rules().collect()),
        (
            ("Marks", "has its author switched it off?"),
            classify::marks::rules::MARKS.rules().collect(),
        ),
        (("Compare", "does the result match?"), compare::rules::RULES.rules().collect()),
        (("Excuse", "is the document at fault?"), excuses.collect()),
        (("Lock", "has it got worse since `semeq lock`?"), LOCK.rules().collect()),
    ]
}

pub(super) fn find(id: &str) -> Result<(Phase, &'static Rule), Error> {
    let rules = phases().into_iter().flat_map(|(phase, rules)| std::iter::repeat(phase).zip(rules));
    let nearest = rules.min_by_key(|(_, rule)| strsim::osa_distance(rule.id, id));
    let nearest = nearest.filter(|(_, rule)| strsim::osa_distance(rule.id, id) <= id.len() / 3);
    nearest.filter(|(_, rule)| rule.id == id).ok_or_else(|| {
        let advice = nearest.map(|(_, rule)| format!("; did you mean `{}`?", rule.id));
        Cause::UnknownRule { id: id.to_owned(), advice: advice.unwrap_or_default() }.into()
    })
}

pub(super) fn write_all(page: &mut StyledText) {
    for ((name, question), rules) in phases() {
        page.put(Tone::Strong, name).plain(": ").plain(question).end_line();
        rules.into_iter().for_each(|rule| write_rule(page, rule));
    }
}

pub(super) fn write(page: &mut StyledText, (phase, _): Phase, rule: &Rule) {
    let applies = match rule.leniency {
        _ if rule.sample.tag == "path" => "where `semeq check` searches a folder",
        Leniency::Exact => "always",
        Leniency::Inferred => "under `semeq check` and --infer",
    };
    page.put(Tone::Strong, rule.id).plain(": ").plain(rule.summary).end_line().end_line();
    page.plain(&format!("Phase: {}", phase.to_lowercase())).end_line();
    page.plain(&format!("Applies: {applies}")).end_line();
    if excuse::unrun::is_authors_mark(rule) {
        page.plain("Skips: at the author's request").end_line();
    }
    page.plain(&format!("Sample ({}):", rule.sample.tag)).end_line();
    for line in rule.sample.text.lines() {
        page.plain(format!("    {line}").trim_end()).end_line();
    }
}
