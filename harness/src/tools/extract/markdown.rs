//! The Markdown form of a spec: a document's headings, and its examples in tagged fences.

use std::collections::HashSet;
use std::mem::discriminant;

use crate::compare::Comparer;
use crate::language::{Kind, Language};
use crate::model::{Block, Check, Document, Excerpt, Heading, Mode, Notice, Origin, Step};
use crate::read::{self, Source, scan};

const NOTICE: &str = "<!-- Written by `semeq extract`, format 1. -->\n";

/// The text of a document's spec. The document gets a warning if an example did not carry over.
pub(super) fn write(document: &mut Document, options: &read::Options) -> String {
    // Definitions stand in indented blocks, which have no tag.
    let definitions = document.blocks.iter().find(|block| block.mode == Mode::Definitions);
    let front_matter = definitions.map(|block| format!("---\nlang: {}\n---\n", block.lang));
    let mut parts = Vec::from_iter(front_matter.into_iter().chain([NOTICE.to_owned()]));
    let mut headings = document.headings.iter().peekable();
    for block in &without_repeats(document) {
        while let Some(next) = headings.next_if(|next| next.span.start <= block.span.start) {
            parts.push(heading(next));
        }
        parts.extend(code_blocks(block, Comparer::new(&options.languages, &block.lang).language));
    }
    parts.extend(headings.map(heading));
    let text = parts.join("\n");
    let warning = first_changed(document, &text, options).map(|step| {
        let message = "this example does not read the same in Markdown; JSON keeps it as it is";
        Notice::warning(message, step.span.clone())
    });
    document.notices.extend(warning);
    text
}

/// The blocks, without the steps for markers in the middle of a statement: the code of that
/// statement's own step still holds them.
fn without_repeats(document: &Document) -> Vec<Block> {
    let mut blocks = Vec::new();
    for parts in document.blocks.chunk_by(|a, b| a.span == b.span) {
        let steps = parts.iter().flat_map(|part| &part.steps);
        let code: HashSet<&str> = steps.flat_map(|step| step.code.lines()).map(str::trim).collect();
        for mut part in parts.iter().cloned() {
            let margin = part.margin.as_ref().map_or(0, String::len);
            let is_repeat = |step: &Step| {
                let line = &document.text[document.line_span(document.lines(&step.span).1)];
                !matches!(step.check, Check::Transcript(_))
                    && line.get(margin..).is_some_and(|line| code.contains(line.trim()))
            };
            if is_skipped(&part) {
                part.steps.retain(|step| !is_repeat(step));
            }
            blocks.push(part);
        }
    }
    blocks
}

/// The first example that comes back changed when `text` is read.
fn first_changed<'a>(
    document: &'a Document,
    text: &str,
    options: &read::Options,
) -> Option<&'a Step> {
    fn examples(document: &Document) -> impl Iterator<Item = (&Block, &Step)> {
        let steps = document.steps().map(|(_, block, step)| (block, step));
        steps.filter(|(_, step)| step.check.is_example())
    }
    let copy = scan::scan(&Source::new(""), text.into(), options).ok();
    let mut copies = copy.iter().flat_map(examples);
    let changed =
        examples(document).find(|&step| !copies.next().is_some_and(|copy| is_same(step, copy)));
    changed.map(|(_, step)| step)
}

/// Whether a copy of an example has all that decides its verdict.
fn is_same(original: (&Block, &Step), copy: (&Block, &Step)) -> bool {
    let words = |text: Option<&str>| text.map(|text| text.split_whitespace().collect::<String>());
    let of_step = |Step { check, output, origin, chained, .. }: &Step| {
        let output = words(output.as_ref().map(|lines| &*lines.text));
        (discriminant(check), words(check.expected()), output, *origin, *chained)
    };
    let of_block = |block @ Block { mode, dialect, options, timeout, groups, .. }: &Block, step| {
        let skip_if = condition(block, std::slice::from_ref(step));
        (discriminant(mode), dialect.clone(), options.clone(), skip_if, *timeout, groups.clone())
    };
    // A comment after the code is not part of the code that is read back, and set-up that a skipped
    // statement had cut off is.
    (original.1.code.contains(&copy.1.code) || copy.1.code.ends_with(&original.1.code))
        && of_step(original.1) == of_step(copy.1)
        && (is_skipped(original.0) && is_skipped(copy.0)
            || of_block(original.0, original.1) == of_block(copy.0, copy.1))
}

fn is_skipped(block: &Block) -> bool {
    matches!(block.mode, Mode::Skipped(..))
}

fn heading(heading: &Heading) -> String {
    let text = heading.text.trim_start_matches(['#', ' ']);
    let mut line = "#".repeat(heading.level) + " ";
    let mut in_code = false;
    for (at, c) in text.char_indices() {
        in_code ^= c == '`';
        let is_markup = match c {
            '_' => !text[..at].ends_with(char::is_alphanumeric),
            '(' => text[..at].ends_with(']'),
            _ => "\\*<&~".contains(c),
        };
        line.extend((is_markup && !in_code).then_some('\\').into_iter().chain([c]));
    }
    line + "\n"
}

/// Writes a block as one or more fences. Where the state is shared, set-up gets a fence of its own.
fn code_blocks(block: &Block, language: &Language) -> Vec<String> {
    if block.mode == Mode::Definitions {
        return block.steps.iter().map(|step| with_margin("    ", &step.code)).collect();
    }
    let is_transcript = |step: &Step| matches!(step.check, Check::Transcript(_) | Check::Silent);
    let is_unmarked = |step: &Step| is_transcript(step) || step.origin != Origin::Stated;
    let stays_whole = block.mode != Mode::Shared
        || block.skip_if.is_some()
        || block.steps.iter().any(is_unmarked);
    let parts = block.steps.chunk_by(|a, b| {
        let has_same_marks = block.mode != Mode::Shared || a.guards == b.guards;
        has_same_marks && (stays_whole || !is_set_up(a) && !is_set_up(b))
    });
    parts.map(|steps| fenced(block, steps, language)).collect()
}

/// The code that is true if any of some steps is switched off. Only Python has several conditions.
fn condition(block: &Block, steps: &[Step]) -> Option<String> {
    let guards = steps.iter().flat_map(|step| &step.guards).map(|guard| &*guard.code);
    let mut codes: Vec<&str> = block.skip_if.as_deref().into_iter().chain(guards).collect();
    codes.sort_unstable();
    codes.dedup();
    match codes[..] {
        [] => None,
        [code] => Some(code.to_owned()),
        _ => Some(format!("({})", codes.join(") or ("))),
    }
}

fn is_set_up(step: &Step) -> bool {
    matches!(step.check, Check::Setup | Check::OptionalSetup)
}

fn fenced(block: &Block, steps: &[Step], language: &Language) -> String {
    let code = listing(steps, language);
    let timeout = block.timeout.map(|limit| format!("timeout={}", limit.as_secs_f64()));
    let attributes = [
        (!block.lang.is_empty(), block.dialect.as_ref().unwrap_or(&block.lang).as_str()),
        (is_skipped(block), "skip"),
        (matches!(block.mode, Mode::Isolated | Mode::Scoped), "isolate"),
        (
            steps
                .iter()
                .all(|step| matches!(step.check, Check::Setup) && step.origin == Origin::Stated),
            "setup",
        ),
        (timeout.is_some(), timeout.as_deref().unwrap_or_default()),
    ];
    let info: Vec<&str> =
        attributes.iter().filter(|(holds, _)| *holds).map(|attribute| attribute.1).collect();
    let mut text = fence(&info.join(" "), &code);
    if let Some(condition) = condition(block, steps) {
        text = format!("<!-- semeq: skip if {condition} -->\n{text}");
    }
    if let [Step { output: Some(lines), origin: Origin::Inferred, .. }] = steps {
        text += &format!("\nOutput:\n\n{}", fence("text", &with_margin("", &lines.text)));
    }
    // Outside a quote, a literate language may take set-up for a definition.
    let is_quoted = language.profile.definition_sign.is_some() && steps.iter().all(is_set_up);
    if is_quoted { with_margin("> ", &text) } else { text }
}

fn fence(info: &str, code: &str) -> String {
    let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}{info}\n{code}{fence}\n")
}

fn listing(steps: &[Step], language: &Language) -> String {
    let (mut text, mut after_prompt) = (String::new(), false);
    for (index, step) in steps.iter().enumerate() {
        let is_prompted = match step.check {
            Check::Transcript(_) | Check::Silent => true,
            // Without a prompt, set-up would run into the step beside it.
            Check::Setup if step.origin == Origin::Stated => {
                after_prompt || index + 1 < steps.len()
            }
            _ => false,
        };
        if after_prompt && !is_prompted {
            text.push('\n');
        }
        text += &if is_prompted { prompted(step, language) } else { marked(step, language) };
        after_prompt = is_prompted;
    }
    text
}

fn prompted(step: &Step, language: &Language) -> String {
    let spaced = |prompts: &[String]| {
        prompts.first().map_or_else(String::new, |prompt| format!("{} ", prompt.trim_end()))
    };
    let (first, rest) = step.code.split_once('\n').unwrap_or((&step.code, ""));
    with_margin(&spaced(&language.profile.prompts), first)
        + &with_margin(&spaced(&language.profile.continuation_prompts), rest)
        + &with_margin("", step.check.expected().unwrap_or_default())
}

/// Writes an inferred claim as a comment. With a marker, it would fail where it is now skipped.
fn commented(step: &Step, language: &Language) -> String {
    let Some(Excerpt { text, .. }) = step.check.written() else {
        return format!("{}\n", step.code);
    };
    let token = language.lexical.line_comments.first().map_or(";", String::as_str);
    let needs_arrow = step.origin == Origin::Inferred && matches!(step.check, Check::Value(_));
    let lead = if needs_arrow { format!("{token} -> ") } else { format!("{token} ") };
    let gap =
        if ends_in_comment(&step.code, language) || text.contains('\n') { "\n" } else { "  " };
    let later_lead = if language.lexer.is_open(text.lines().next().unwrap_or_default()) {
        token
    } else {
        lead.trim_end()
    };
    format!("{}{gap}{lead}{}\n", step.code, text.replace('\n', &format!("\n{later_lead} ")))
}

fn ends_in_comment(code: &str, language: &Language) -> bool {
    language.lexer.tokens(code).last().is_some_and(|token| token.kind == Kind::LineComment)
}

fn marked(step: &Step, language: &Language) -> String {
    if step.origin != Origin::Stated {
        return commented(step, language);
    }
    let marker = match &step.check {
        Check::Value(_) | Check::AnyValue | Check::Blank(_) | Check::Malformed(_) => ";=",
        Check::Approximate(_) => ";~",
        Check::Error(_) => ";!",
        Check::Remark(_) => language.lexical.line_comments.first().map_or(";", String::as_str),
        Check::Setup | Check::OptionalSetup | Check::Transcript(_) | Check::Silent => {
            return format!("{}\n", step.code);
        }
    };
    let expected = step.check.expected().unwrap_or_default().replace('\n', "\n;= ");
    let printed = step.output.iter().flat_map(|output| output.text.split('\n'));
    let printed: String =
        printed.map(|line| format!(";> {line}").trim_end().to_owned() + "\n").collect();
    let trails = printed.is_empty() && !ends_in_comment(&step.code, language);
    let gap = if trails { "  " } else { "\n" };
    format!("{}{gap}{printed}{marker} {expected}", step.code).trim().to_owned() + "\n"
}

fn with_margin(margin: &str, text: &str) -> String {
    let margin = |line: &str| if line.is_empty() { margin.trim_end() } else { margin };
    text.lines().flat_map(|line| [margin(line), line, "\n"]).collect()
}
