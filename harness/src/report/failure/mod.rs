//! Puts a failure into words: what differs, where, its likely cause, and what to do next.

pub(super) mod diff;
mod difference;
mod offer;

use self::difference::Difference;
use self::offer::update_command;
use super::Diagnostic;
use super::styled::head;
use crate::classify::rules::SAVED_OUTPUT;
use crate::compare::{Comparer, printed_text};
use crate::language::respell;
use crate::model::{
    Answer, Check, Document, ErrorClass, Excerpt, Failure, LogEntry, Mismatch, ReportedError, Span,
};
use crate::read::saved_page;
use crate::run::Example;
use crate::run::lock::rules::LOST;

/// The bytes of an engine's text that fit beside a mark.
const LABEL: usize = 100;

struct Explanation<'a> {
    example: Example<'a>,
    failure: &'a Failure,
    comparer: Comparer<'a>,
    diagnostic: Diagnostic<'a>,
}

impl<'a> Example<'a> {
    /// Why the example failed, if it did.
    pub(crate) fn explain(self) -> Option<Diagnostic<'a>> {
        let failure = self.verdict.failure()?;
        let mut title = title(&self.step.check, failure).to_owned();
        if self.lock == Some(&LOST) {
            title = "example is no longer checked".to_owned();
        }
        if self.report.compares_engines {
            title = format!("{title} on {}", self.engine);
        }
        let comparer = Comparer::new(&self.report.languages, &self.block.lang);
        let diagnostic = Diagnostic::error(title, &self.tested.document, self.step.span.clone());
        let mut explanation = Explanation { example: self, failure, comparer, diagnostic };
        explanation.describe();
        explanation.quote_cell();
        if self.step.ends_in(&self.tested.document.included) {
            let code = self.step.code.lines().next_back().unwrap_or_default();
            explanation.diagnostic.note(format!("in the included file, its code is: {code}"));
        }
        failure.notes.iter().for_each(|note| explanation.diagnostic.note(note));
        explanation.advise();
        Some(explanation.diagnostic)
    }
}

fn title(check: &Check, failure: &Failure) -> &'static str {
    let set_up = matches!(check, Check::Setup | Check::Silent);
    // A name is also unknown if the import that would have bound it has failed.
    let root = failure.cause.as_ref().and_then(|error| error.class);
    let import = root.filter(|class| matches!(class, ErrorClass::Load | ErrorClass::Module));
    match (failure.mismatch, import.or(failure.outcome.class())) {
        (Mismatch::Malformed, _) => "example is malformed",
        (Mismatch::Unchecked, _) => "example cannot be checked",
        (_, Some(ErrorClass::Load)) => "the project's own code does not import",
        (_, Some(ErrorClass::Uncaught)) => "an error is raised that nothing catches",
        (_, Some(ErrorClass::Crashed)) => "example crashes the engine",
        (Mismatch::Stopped, _) if set_up => "set-up was stopped",
        (Mismatch::Stopped, _) => "example was stopped",
        (Mismatch::Output | Mismatch::Printed, _) => "example prints something else",
        (Mismatch::Transcript, _) if set_up => {
            "the code shows something that the transcript does not"
        }
        _ if set_up || failure.borrowed.is_some() && failure.mismatch == Mismatch::Raised => {
            "set-up raises an error"
        }
        (_, Some(ErrorClass::Syntax)) => "example does not parse",
        (_, Some(ErrorClass::Unbound)) => "example uses an unknown name",
        (_, Some(ErrorClass::Module)) => "example needs a module that is not installed",
        (Mismatch::OtherError, _) if !matches!(check, Check::Remark(_)) => {
            "example raises a different error"
        }
        (Mismatch::Raised | Mismatch::OtherError, _) => "example raises an error",
        (Mismatch::NoError, _) => "example raises no error",
        (Mismatch::Blank, _) => "example has no expected value yet",
        (Mismatch::Transcript, _) if !failure.outcome.output.is_empty() => {
            "example shows a different result"
        }
        (Mismatch::Value | Mismatch::Transcript, _) => "example gives a different value",
    }
}

impl Explanation<'_> {
    fn describe(&mut self) {
        let (step, outcome) = (self.example.step, &self.failure.outcome);
        let answer = match &outcome.answer {
            // The title already names a syntax error or an unknown name.
            Answer::Error { kind, message } if Answer::is_mistake(kind) && !message.is_empty() => {
                message.into()
            }
            answer => answer.shown(),
        };
        match (self.failure.mismatch, &step.check, &step.output) {
            (Mismatch::Output, _, Some(lines)) => self.compare_lines(lines, &outcome.output),
            (Mismatch::Value, Check::Value(written) | Check::Approximate(written), _) => {
                self.compare_values(written, &answer);
            }
            (Mismatch::Printed, Check::Value(written), _) => {
                let printed = printed_text(outcome).unwrap_or_default();
                let is_group = |text: &str| {
                    text.ends_with([']', '}']) && self.comparer.language.spells_literal(text)
                };
                if is_group(&written.text) && is_group(printed.trim_end()) {
                    self.compare_values(written, printed.trim_end());
                } else {
                    self.compare_lines(written, printed);
                }
            }
            (Mismatch::Transcript, Check::Transcript(written), _) => {
                self.compare_transcripts(written);
            }
            (
                Mismatch::OtherError,
                Check::Error(written)
                | Check::Transcript(written)
                | Check::Remark(written)
                | Check::Value(written),
                _,
            ) if !written.text.is_empty() => {
                self.mark(written.span.clone(), "got ", &answer);
            }
            (Mismatch::NoError | Mismatch::Blank, check, _) => {
                let span =
                    check.written().map_or(step.span.clone(), |written| written.span.clone());
                self.mark(span, "got the value ", &answer);
            }
            (Mismatch::Transcript, Check::Silent, _) => {
                self.mark(self.code(), "shows ", &outcome.transcript());
            }
            (_, Check::Malformed(reason), _) => self.mark(self.code(), "", reason),
            _ if let Some(LogEntry { line: Some(line), error: Some(error), code, .. }) =
                self.failure.borrowed.as_deref()
                && let Some(statement) =
                    self.find(code.lines().next().unwrap_or_default(), *line) =>
            {
                self.diagnostic.span = Some(statement.clone());
                self.mark(statement, "", &error.line_of_text());
                let line = self.example.lines().0;
                self.diagnostic.note(format!("so the example at line {line} raises {answer}"));
            }
            _ => {
                let statement = self.raising_statement().unwrap_or_else(|| self.code());
                // The place is that of the error, which may be above the checked expression.
                self.diagnostic.span = Some(statement.start.min(step.span.start)..step.span.end);
                self.mark(statement, "", &answer);
            }
        }
        let output_is_compared = matches!(
            self.failure.mismatch,
            Mismatch::Output | Mismatch::Printed | Mismatch::Transcript
        );
        if !output_is_compared && !outcome.output.is_empty() {
            self.diagnostic.note(format!("it printed:\n{}", head(&outcome.output, 20 * LABEL)));
        }
    }

    /// Shows a notebook's code in a note, since JSON stands between that and its saved output.
    fn quote_cell(&mut self) {
        let step = self.example.step;
        if let (Some(saved), true) = (step.check.written(), step.rule == Some(&SAVED_OUTPUT)) {
            self.diagnostic.span = Some(saved.span.clone());
            self.diagnostic.note(format!("the cell is:\n{}", step.code));
        }
    }

    /// The first line of the checked expression, without a marker that trails it.
    fn code(&self) -> Span {
        let Example { tested, step, .. } = self.example;
        let source = &tested.document.text[step.span.clone()];
        let lines = step.code.lines().map(str::trim).filter(|line| !line.is_empty());
        let length = lines.filter(|line| source.starts_with(line)).map(str::len).max();
        step.span.start..length.map_or(step.span.end, |length| step.span.start + length)
    }

    /// The first line of the statement that raised, if the engine says which that is.
    fn raising_statement(&self) -> Option<Span> {
        let Example { tested, step, .. } = self.example;
        let line = self.failure.outcome.thrown()?.line?;
        self.find(
            step.code.lines().nth(line.checked_sub(1)?)?,
            tested.document.code_line(step, line),
        )
    }

    /// Where a line of code stands on a line of the document.
    fn find(&self, code: &str, line: usize) -> Option<Span> {
        let (document, code) = (&self.example.tested.document, code.trim());
        let source = document.line_span(line);
        let start = source.start + document.text[source].find(code)?;
        Some(start..start + code.len())
    }

    /// Labels a place with the first line of a text, and puts the rest in a note.
    fn mark(&mut self, span: Span, lead: &str, text: &str) {
        let (first, rest) = text.trim_end().split_once('\n').unwrap_or((text.trim_end(), ""));
        self.diagnostic.mark = Some((span, format!("{lead}{}", head(first, LABEL))));
        if first.len() > LABEL {
            self.diagnostic.note(format!("in full: {text}"));
        } else if !rest.is_empty() {
            self.diagnostic.note(rest);
        }
    }

    fn compare_transcripts(&mut self, written: &Excerpt) {
        let outcome = &self.failure.outcome;
        let shown = self.comparer.as_shown(&written.text, outcome);
        if self.comparer.language.profile.commands.is_some() {
            return self.compare_lines(written, &shown);
        }
        let spans_lines =
            written.text.contains('\n') && !self.comparer.language.is_literal(&written.text);
        if outcome.output.is_empty() && !spans_lines && !shown.contains('\n') {
            return self.compare_values(written, &shown);
        }
        self.compare_lines(written, &shown);
        let may_be_run_together =
            !written.text.contains('\n') && !self.comparer.language.profile.doctest;
        if may_be_run_together && !outcome.output.is_empty() {
            self.diagnostic.note(saved_page::READ_AS_RUN_TOGETHER);
        }
    }

    fn compare_values(&mut self, written: &Excerpt, actual: &str) {
        let (comparer, approximate) =
            (self.comparer, matches!(self.example.step.check, Check::Approximate(_)));
        let expected = comparer.language.without_remark(&written.text);
        // The diff shows how the values differ, not how the author's style does from the engine's.
        let language = comparer.language;
        let is_respelled = !language.can_be_read()
            && language.spells_literal(expected)
            && language.spells_literal(actual);
        let respelled = is_respelled.then(|| respell(expected, actual, language));
        let actual =
            respelled.as_deref().filter(|respelled| *respelled != expected).unwrap_or(actual);
        let same = |a: &str, b: &str| {
            a == b
                || if approximate {
                    comparer.close(a, b)
                } else {
                    comparer.same(a, b) || !language.can_be_read() && comparer.is_restyled(a, b)
                }
        };
        let difference = Difference::find(comparer, expected, actual, same);
        let span = locate(self.diagnostic.document, written, &difference.expected);
        self.diagnostic.mark = Some((span, difference.label(expected, actual)));
        self.diagnostic.diff = if actual.contains('\n') {
            diff::lines(expected, actual)
        } else {
            let (before, after) = expected.split_at(difference.expected.start);
            let before = on_one_line(before);
            let focus = (before.len(), difference.actual.start);
            diff::words(&(before + &on_one_line(after)), actual, focus).into()
        };
        if let Some(cause) =
            self.likely_cause(expected, actual).map(str::to_owned).or(difference.lengths)
        {
            self.diagnostic.note(cause);
        }
    }

    fn compare_lines(&mut self, written: &Excerpt, actual: &str) {
        let expected = written.text.as_str();
        let same = expected
            .split_inclusive('\n')
            .zip(actual.lines())
            .take_while(|(a, b)| a.trim_end_matches('\n') == *b);
        let start: usize = same.map(|(line, _)| line.len()).sum();
        let end = expected[start..].find('\n').map_or(expected.len(), |length| start + length);
        let label = match actual.lines().nth(expected[..start].lines().count()) {
            Some(line) if start == expected.len() => format!("more follows: {}", head(line, LABEL)),
            Some(line) => format!("got {}", head(line, LABEL)),
            None => "got nothing".to_owned(),
        };
        self.diagnostic.mark =
            Some((locate(self.diagnostic.document, written, &(start..end)), label));
        self.diagnostic.diff = diff::lines(expected, actual);
        if let Some(cause) = self.likely_cause(expected, actual) {
            self.diagnostic.note(cause);
        }
    }

    fn likely_cause(&self, expected: &str, actual: &str) -> Option<&'static str> {
        let start = expected.trim_end_matches(['.', '…', ' ']);
        let mid_word = |rest: &str| {
            start.ends_with(char::is_alphanumeric)
                && rest.starts_with(|c: char| c.is_alphanumeric() || c == '.')
        };
        let sorted = |text| {
            let mut tokens: Vec<&str> = self.comparer.tokens(text).collect();
            tokens.sort_unstable();
            tokens
        };
        if self.failure.outcome.random {
            Some("the example drew random numbers, so its value is not the same everywhere")
        } else if expected.lines().map(str::trim_end).eq(actual.lines().map(str::trim_end)) {
            Some("only the spaces at the ends of lines differ")
        } else if expected.split_whitespace().eq(actual.split_whitespace()) {
            Some("only white space differs")
        } else if !start.is_empty()
            && actual.strip_prefix(start).is_some_and(|rest| !mid_word(rest))
        {
            Some("the expectation is only the start of the result: it looks truncated")
        } else if expected.len() == actual.len()
            && sorted(expected) == sorted(actual)
            && expected.ends_with([')', ']', '}'])
        {
            Some("the same items are there, in another order")
        } else {
            None
        }
    }

    fn advise(&mut self) {
        let (step, outcome) = (self.example.step, &self.failure.outcome);
        let cause = self.failure.cause.as_ref();
        let name = cause.and_then(|error| error.name.as_deref()).unwrap_or("it");
        match (self.failure.mismatch, &outcome.answer) {
            _ if let Some(ReportedError { class: Some(ErrorClass::Load), .. }) = cause => {
                self.diagnostic.help("build the project and install its dependencies, as for its tests; then run this again from its root");
            }
            _ if let Some(ReportedError { class: Some(ErrorClass::Module), .. }) = cause => {
                self.diagnostic.help(format!("install {name} for the interpreter that runs the examples, or mark the block `skip`"));
            }
            (Mismatch::Transcript, _) if matches!(step.check, Check::Silent) => {
                self.diagnostic.help(match self.comparer.language.profile.commands {
                    Some(_) => "write that below the command, or `...` to accept any output",
                    None => "write that below the code, or assign the value to `_`",
                });
            }
            (Mismatch::Value | Mismatch::Transcript, _) if outcome.random => {
                self.diagnostic.help("write `;= ...` to accept any value");
            }
            (Mismatch::Blank, _) => self.offer_update("to fill it in"),
            (Mismatch::Value | Mismatch::Transcript | Mismatch::Output | Mismatch::Printed, _) => {
                self.offer_update("if the engine is right");
            }
            (_, Answer::Error { kind, .. })
                if kind == Answer::SYNTAX
                    && let Some(cause) =
                        saved_page::lost_line_break(&step.code, self.comparer.language) =>
            {
                self.diagnostic.note(cause);
            }
            (Mismatch::OtherError, _) if step.check.expected() == Some("") => {
                self.diagnostic
                    .note("a bare `;!` accepts neither a syntax error nor an unknown name");
            }
            _ => {}
        }
    }

    /// Gives the command that rewrites this one expectation, if there is such a command.
    fn offer_update(&mut self, lead: &str) {
        // `update` obeys the excuse that a lock file has overruled.
        let is_excused = self.example.lock == Some(self.example.rule);
        if let Some(command) = update_command(self.example).filter(|_| !is_excused) {
            self.diagnostic.help(format!("{lead}: {command}"));
        }
    }
}

/// The text with one space for each line break and the indentation after it.
fn on_one_line(text: &str) -> String {
    let mut lines = text.split('\n');
    lines.next().into_iter().chain(lines.map(str::trim_start)).collect::<Vec<_>>().join(" ")
}

/// Where a part of an expectation's text is in the document, as far as the end of its first line.
fn locate(document: &Document, written: &Excerpt, part: &Span) -> Span {
    let before = &written.text[..part.start];
    let line_start = before.rfind('\n').map_or(0, |at| at + 1);
    let line = written.text[line_start..].lines().next().unwrap_or_default();
    let number = document.line(written.span.start) + before.matches('\n').count();
    let found = || {
        let source =
            (number <= document.line(written.span.end)).then(|| document.line_span(number))?;
        let source = source.start.max(written.span.start)..source.end.min(written.span.end);
        let start = source.start + document.text.get(source)?.rfind(line)?;
        Some(
            start + (part.start - line_start).min(line.len())
                ..start + (part.end - line_start).min(line.len()),
        )
    };
    found().unwrap_or_else(|| written.span.clone())
}
