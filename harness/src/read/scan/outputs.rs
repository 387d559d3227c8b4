//! Blocks that show what another block prints: Sphinx's `testoutput`, and under inference the one
//! that prose introduces.
//!
//! ````text
//! ```python
//! print(6 * 7)
//! ```
//!
//! This prints:
//!
//! ```
//! 42
//! ```
//! ````

use std::collections::HashMap;
use std::sync::LazyLock;

use regex::Regex;

use super::choice::{UNKNOWN, prompt_owner};
use crate::classify::{BlockSteps, marker, rules};
use crate::model::{
    Check, CodeBlock, Excerpt, Form, Notice, Origin, Outline, ProseKind, Role, ShownOutput, Span,
    Step, group_names, is_among, line_start, lines, trim,
};
use crate::read::Options;

/// An introduction has one of these words.
const KEY_WORDS: [&str; 7] =
    ["output", "outputs", "print", "prints", "printed", "display", "displays"];
/// It has no others than these. So "To change the output:" and "Sample output:" are none.
const OTHER_WORDS: &str = "\
    above and as be code console example executed expected following follows get gives here in \
    is it its of out produce produces program results run running script see should snippet \
    standard terminal that the then this to we when which will would yields you";
/// What stands before the command that starts a program, above its output.
const COMMAND_PROMPT: &str = "$ ";

/// Makes each output block a part of the code block that it belongs to.
pub(super) fn pair(text: &str, outline: &mut Outline<'_>, options: &Options) {
    let mut blocks: Vec<CodeBlock<'_>> = Vec::with_capacity(outline.blocks.len());
    // For each of Sphinx's groups, its last test.
    let mut last_tests = HashMap::<String, usize>::new();
    // The `testoutput`s of the block at each index.
    let mut outputs = HashMap::<usize, Vec<CodeBlock<'_>>>::new();
    let mut follows_output = false;
    let may_infer = rules::OUTPUT_BLOCK.applies_at(options.leniency());
    for block in std::mem::take(&mut outline.blocks) {
        let groups = || group_names(&block.attributes.groups).map(str::to_owned);
        if block.attributes.role == Role::Output {
            let code = groups().filter_map(|name| last_tests.get(&name).copied()).max();
            match code {
                Some(index) => outputs.entry(index).or_default().push(block),
                None => {
                    let message =
                        "no `testcode` of its group precedes this output, so it is not checked";
                    outline.notices.push(Notice::warning(message, header(&block)));
                }
            }
            follows_output = true;
        } else if let Some(code) = blocks.last_mut().filter(|_| may_infer && !follows_output)
            && !code.listing.text().trim().is_empty()
            && is_introduced(text, outline, code.listing.span().end..block.start())
            && could_be_output(&block, options)
            && code.attributes.role == Role::Shown
        {
            let (lines, origin) = (shown(&block, true), Origin::Inferred);
            code.output = Some(ShownOutput { lines, origin, is_alternative: false });
            code.attributes.skip |= block.attributes.skip;
            follows_output = true;
        } else {
            if block.attributes.role == Role::Program {
                last_tests.extend(groups().map(|name| (name, blocks.len())));
            }
            blocks.push(block);
            follows_output = false;
        }
    }
    for (index, block) in blocks.into_iter().enumerate() {
        match outputs.get(&index) {
            Some(own) => outline.blocks.extend(with_outputs(&block, own, &mut outline.notices)),
            None => outline.blocks.push(block),
        }
    }
}

/// A copy of a `testcode` for each of its `testoutput`s. As in Sphinx, the one that is checked is the
/// last whose condition does not switch it off.
fn with_outputs<'a>(
    code: &CodeBlock<'a>,
    mut outputs: &[CodeBlock<'a>],
    notices: &mut Vec<Notice>,
) -> Vec<CodeBlock<'a>> {
    if let Some(last) = outputs.iter().rposition(|output| output.attributes.skip_if.is_none()) {
        let message = "a later `testoutput` takes the place of this one, so it is not checked";
        notices.extend(outputs[..last].iter().map(|it| Notice::warning(message, header(it))));
        outputs = &outputs[last..];
    }
    let copy = |(index, output): (usize, &CodeBlock<'a>)| {
        let (mut copy, lines) = (code.clone(), shown(output, false));
        copy.output =
            Some(ShownOutput { lines, origin: Origin::Stated, is_alternative: index > 0 });
        let said = &mut copy.attributes;
        said.skip |= output.attributes.skip;
        said.options.clone_from(&output.attributes.options);
        output.attributes.skip_if.iter().for_each(|own| said.skip_also_if(own));
        let later = outputs[index + 1..].iter().filter_map(|it| it.attributes.skip_if.as_ref());
        later.for_each(|condition| said.skip_also_if(&format!("not ({condition})")));
        copy
    };
    outputs.iter().enumerate().map(copy).collect()
}

fn header(block: &CodeBlock<'_>) -> Span {
    match &block.form {
        Form::Delimited { header } => header.clone(),
        Form::Indented | Form::Inline { .. } => block.listing.span(),
    }
}

/// The lines of an output block, without the blank ones around them.
fn shown(block: &CodeBlock<'_>, may_show_command: bool) -> Excerpt {
    let text = block.listing.text();
    let command =
        lines(text, 0).next().filter(|_| may_show_command && text.starts_with(COMMAND_PROMPT));
    let filled = trim(text, command.map_or(0, |line| line.end)..text.len());
    if filled.is_empty() {
        let end = header(block).end;
        return Excerpt { text: String::new(), span: end..end };
    }
    let part = line_start(text, filled.start)..filled.end;
    Excerpt { text: text[part.clone()].to_owned(), span: block.listing.locate(part) }
}

/// Whether a block makes no claim of its own.
fn could_be_output(block: &CodeBlock<'_>, options: &Options) -> bool {
    let text = block.listing.text();
    block.attributes.role == Role::Shown
        && !block.attributes.setup
        && !matches!(block.form, Form::Inline { .. })
        && !text.trim().is_empty()
        && marker::search(text, 0, &UNKNOWN).next().is_none()
        && prompt_owner(block, options).is_none()
}

/// Whether all that is between two blocks is a heading or a paragraph that introduces output.
fn is_introduced(text: &str, outline: &Outline<'_>, gap: Span) -> bool {
    let prose = &outline.prose[outline.prose.partition_point(|part| part.span.start < gap.start)..];
    let prose = prose.iter().take_while(|part| part.span.start < gap.end);
    let paragraphs = prose.filter(|part| part.kind == ProseKind::Paragraph);
    let headings = &outline.headings;
    let headings = &headings[headings.partition_point(|heading| heading.span.start < gap.start)..];
    let headings = headings.iter().take_while(|heading| heading.span.start < gap.end);
    let mut parts = paragraphs
        .map(|paragraph| &text[paragraph.span.clone()])
        .chain(headings.map(|heading| heading.text.as_str()));
    parts.next().is_some_and(introduces_output) && parts.next().is_none()
}

/// Whether the last sentence of a paragraph says only that output follows.
fn introduces_output(paragraph: &str) -> bool {
    static MARKUP: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r"</?\w[^<>]*>|&\w+;").expect("the pattern is valid"));
    let plain = MARKUP.replace_all(paragraph, " ").replace('\n', " ").to_lowercase();
    let plain = plain.trim_end_matches(|c: char| !c.is_alphanumeric());
    let sentence = plain.rsplit(". ").next().unwrap_or(plain);
    let words = sentence.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let words: Vec<&str> = words.collect();
    // These ask for code, or show one run of many.
    let is_other = matches!(words[..], ["to" | "print" | "display", ..] | ["example", "output"]);
    !is_other
        && words.iter().any(|word| is_among(&KEY_WORDS, word))
        && words.iter().all(|word| {
            is_among(&KEY_WORDS, word) || OTHER_WORDS.split(' ').any(|other| other == *word)
        })
}

/// Makes one example of a block that has its output shown. That is skipped if the block has other
/// claims, each of which is run by itself.
pub(super) fn claim(block: &CodeBlock<'_>, found: &mut BlockSteps) {
    let text = block.listing.text();
    let Some(ShownOutput { lines, origin, is_alternative }) = block.output.clone() else {
        // As in Sphinx, a `testcode` with no `testoutput` must print nothing.
        if block.attributes.role == Role::Program
            && let [step] = &mut found.steps[..]
            && matches!(step.check, Check::Setup)
        {
            let nothing = Excerpt { text: String::new(), span: step.span.end..step.span.end };
            (step.output, step.rule) = (Some(Box::new(nothing)), Some(&rules::TEST_OUTPUT));
        }
        return;
    };
    let code = trim(text, 0..text.len());
    let start = if code.is_empty() {
        header(block).start
    } else {
        block.listing.locate(code.clone()).start
    };
    let (span, output_start) = (start..lines.span.end, lines.span.start);
    let rule = match origin {
        _ if is_alternative => &rules::ALTERNATIVE_OUTPUT,
        Origin::Stated => &rules::TEST_OUTPUT,
        _ => &rules::OUTPUT_BLOCK,
    };
    let step = Step::new(text[code].to_owned(), span, Check::AnyValue);
    let mut step = Step { origin, rule: Some(rule), output: Some(Box::new(lines)), ..step };
    let is_claim = |step: &Step| step.check.is_example() || matches!(step.check, Check::Silent);
    let outranks = |other: &Step| !origin.is_inferred() && other.origin.is_inferred();
    if found.steps.iter().any(|other| is_claim(other) && !outranks(other)) {
        step.span.start = output_start;
        let reason = "the block that prints it has claims of its own";
        found.skips.push((found.steps.len(), &rules::NOT_RUNNABLE, reason));
        found.steps.push(step);
    } else {
        (found.steps, found.skips) = (vec![step], Vec::new());
    }
}
