//! A message about a place in a document, laid out as a compiler's.

use std::collections::BTreeSet;

use super::failure::diff;
use super::styled::{ends, head, tail, width};
use super::{Medium, StyledText, Tone};
use crate::model::{Document, Notice, Severity, Span};

/// A line up to this many bytes long is quoted whole.
const WHOLE_LINE: usize = 140;
/// The bytes quoted on each side of the mark in a longer line.
const AROUND_MARK: usize = 40;
/// The lines quoted from the start of a long example, and around its mark.
const CONTEXT_LINES: usize = 3;
const FOOTNOTE_LINES: usize = 24;
const FOOTNOTE_BYTES: usize = 400;
const TAB: &str = "    ";

/// What went wrong, the source with the place marked, and what to do next.
pub(crate) struct Diagnostic<'a> {
    level: (Tone, &'static str),
    pub title: String,
    pub document: &'a Document,
    /// The source to quote.
    pub span: Option<Span>,
    /// The place to point at, and what to say there.
    pub mark: Option<(Span, String)>,
    pub diff: Vec<diff::Line>,
    /// Each `note` or `help`, and its text.
    footnotes: Vec<(&'static str, String)>,
}

impl<'a> Diagnostic<'a> {
    pub fn error(title: impl Into<String>, document: &'a Document, span: Span) -> Self {
        Self {
            level: (Tone::Error, "error"),
            title: title.into(),
            document,
            span: Some(span),
            mark: None,
            diff: Vec::new(),
            footnotes: Vec::new(),
        }
    }

    pub fn notice(document: &'a Document, notice: &Notice) -> Self {
        let level = match notice.severity {
            Severity::Note => (Tone::Strong, "note"),
            Severity::Warning => (Tone::Warning, "warning"),
        };
        let (title, more) = notice.message.split_once('\n').unwrap_or((&notice.message, ""));
        let mut diagnostic =
            Self { level, span: notice.span.clone(), ..Self::error(title, document, 0..0) };
        if !more.is_empty() {
            diagnostic.note(more);
        }
        diagnostic
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.footnotes.push(("note", text.into()));
    }

    pub fn help(&mut self, text: impl Into<String>) {
        self.footnotes.push(("help", text.into()));
    }

    pub fn without_help(mut self) -> Self {
        self.footnotes.retain(|(kind, _)| *kind != "help");
        self
    }

    /// The cause in one sentence, without the source.
    pub fn reason(&self) -> String {
        let mut reason = self.title.clone();
        if let Some((_, label)) = self.mark.as_ref().filter(|(_, label)| !label.is_empty()) {
            reason.extend([": ", label]);
        }
        for (_, note) in self.footnotes.iter().filter(|(kind, _)| *kind == "note") {
            reason.extend(["; ", &ends(note, FOOTNOTE_LINES * FOOTNOTE_BYTES)]);
        }
        reason
    }

    pub fn text(&self, medium: Medium) -> String {
        let mut page = StyledText::new(medium);
        self.render(&mut page);
        page.text
    }

    pub fn render(&self, page: &mut StyledText) {
        let (document, title) = (self.document, head(&self.title, FOOTNOTE_BYTES));
        page.put(self.level.0, self.level.1).plain(": ");
        let Some(span) = &self.span else {
            page.plain(&document.path).plain(": ").plain(&title).end_line();
            return self.render_footnotes(page, 2);
        };
        let (first, last) = document.lines(span);
        let margin = last.to_string().len().max(2);
        let place = format!("{}:{first}:{}", document.path, document.column(span.start));
        page.put(Tone::Strong, &title).end_line();
        page.spaces(margin).put(Tone::Gutter, "--> ").plain(&place).end_line();
        page.spaces(margin + 1).put(Tone::Gutter, "|").end_line();
        self.render_source(page, span, margin);
        if !self.diff.is_empty() || !self.footnotes.is_empty() {
            page.spaces(margin + 1).put(Tone::Gutter, "|").end_line();
        }
        for line in &self.diff {
            page.spaces(margin + 1);
            for (tone, text) in line {
                page.put(*tone, text);
            }
            page.end_line();
        }
        self.render_footnotes(page, margin);
    }

    fn render_source(&self, page: &mut StyledText, span: &Span, margin: usize) {
        let (first, last) = self.document.lines(span);
        let marked = self.mark.as_ref().map(|(mark, _)| self.document.line(mark.start));
        let focus = marked.unwrap_or(last);
        let near_focus = focus.saturating_sub(CONTEXT_LINES)..=focus + CONTEXT_LINES;
        let quoted = (first..first + CONTEXT_LINES)
            .chain(near_focus)
            .filter(|line| (first..=last).contains(line));
        let mut previous = None;
        for line in quoted.chain(marked).collect::<BTreeSet<_>>() {
            if previous.replace(line).is_some_and(|previous| previous + 1 < line) {
                page.put(Tone::Gutter, "...").end_line();
            }
            let mark = self.mark.as_ref().filter(|_| marked == Some(line));
            let [before, at, after] = self.quote(line, span, mark.map(|(mark, _)| mark));
            page.put(Tone::Gutter, &format!("{line:>margin$} |"));
            page.plain(format!(" {before}{at}{after}").trim_end()).end_line();
            if let Some((_, label)) = mark {
                let pointer = format!("{} {label}", "^".repeat(width(&at).max(1)));
                page.spaces(margin + 1).put(Tone::Gutter, "|").spaces(1 + width(&before));
                page.put(self.level.0, pointer.trim_end()).end_line();
            }
        }
    }

    /// A line as it is shown: before the mark, at it, and after it. Of a long line, only the start
    /// of the example and the surroundings of the mark are.
    fn quote(&self, line: usize, span: &Span, mark: Option<&Span>) -> [String; 3] {
        let (text, whole) = (&self.document.text, self.document.line_span(line));
        let within = |span: &Span| {
            span.start.clamp(whole.start, whole.end)..span.end.clamp(whole.start, whole.end)
        };
        let example = within(span);
        let mark = mark.map_or(example.end..example.end, within);
        let parts = if whole.len() <= WHOLE_LINE {
            [whole.start..mark.start, mark.clone(), mark.end..whole.end]
                .map(|part| text[part].into())
        } else {
            let start = example.start.min(mark.start);
            let lead = tail(&text[whole.start..start], 0)
                + ends(&text[start..mark.start], 2 * AROUND_MARK);
            let kept = example.end.saturating_sub(mark.end).min(AROUND_MARK);
            [lead, head(&text[mark.clone()], AROUND_MARK), head(&text[mark.end..whole.end], kept)]
        };
        parts.map(|part| part.replace('\t', TAB))
    }

    fn render_footnotes(&self, page: &mut StyledText, margin: usize) {
        for (kind, text) in &self.footnotes {
            page.spaces(margin + 1).put(Tone::Gutter, "= ").put(Tone::Strong, kind).plain(": ");
            let mut lines = text.lines();
            page.plain(&head(lines.next().unwrap_or_default(), FOOTNOTE_BYTES)).end_line();
            // The bar keeps a line of an engine's text from starting a line of the report.
            let rest = lines
                .enumerate()
                .map(|(index, line)| if index < FOOTNOTE_LINES { line } else { "…" });
            for line in rest.take(FOOTNOTE_LINES + 1) {
                page.spaces(margin + 3).put(Tone::Gutter, "|");
                page.plain(format!(" {}", head(line, FOOTNOTE_BYTES)).trim_end()).end_line();
            }
        }
    }
}
