//! The text that an entry keeps of its example, and the search for that text in a file.
//!
//! The search compares only letters, digits and opening brackets. So it sees through margins,
//! prompts, comment tokens, quotes and line breaks, in a file of any format.

use memchr::memmem;

use crate::model::{Block, Document, Span, Step, line_end, line_start};

/// How many bytes of a long example are kept from its start, and from its end.
const HEAD: usize = 100;
const TAIL: usize = 40;
const GAP: &str = " [...] ";
/// What stands between code and the output that a later block shows.
const BELOW: &str = " [below] ";
/// How far after the start of a long example its end is looked for.
const LONGEST_EXAMPLE: usize = 1 << 14;
/// How many places that start alike are tried for one example, so that the search stays linear.
const MOST_TRIES: usize = 256;

/// An example as its document has it, on one line of limited length.
pub(super) fn of(document: &Document, block: &Block, step: &Step) -> Box<str> {
    let shown = step.output.as_deref().into_iter().chain(step.check.written());
    let apart = shown.map(|it| it.span.start).filter(|&start| start > block.span.end).min();
    // The prose between a block and its output is no part of the example.
    if let Some(start) =
        apart.filter(|&start| step.span.start < block.span.end && start < step.span.end)
    {
        let [code, output] = [step.span.start..block.span.end, start..step.span.end]
            .map(|span| on_one_line(&document.text, span));
        let [code, output] = [(&code, HEAD), (&output, TAIL)]
            .map(|(text, length)| &text[..text.floor_char_boundary(length)]);
        return [code, BELOW, output].concat().into();
    }
    let mut text = on_one_line(&document.text, step.span.clone());
    if text.len() > HEAD + GAP.len() + TAIL {
        let cut = text.floor_char_boundary(HEAD)..text.ceil_char_boundary(text.len() - TAIL);
        text.replace_range(cut, GAP);
    }
    if text.is_empty() { "-".into() } else { text.into() }
}

/// A part of a text without its margins, with `|` for each line break.
fn on_one_line(text: &str, span: Span) -> String {
    let before = text[line_start(text, span.start)..span.start].trim();
    let margin = if before.bytes().any(is_compared) { "" } else { before };
    let lines = text[span].lines().map(str::trim).zip(0..).map(|(line, number)| {
        let line = line.strip_prefix(margin).filter(|_| number > 0).unwrap_or(line);
        let words = line.split(|c: char| c.is_whitespace() || c.is_control());
        Vec::from_iter(words.filter(|word| !word.is_empty())).join(" ")
    });
    Vec::from_iter(lines.filter(|line| !line.is_empty())).join(" | ")
}

/// A file's text, arranged for finding examples in it.
pub(super) struct Index<'a> {
    text: &'a str,
    /// The bytes that are compared.
    outline: Vec<u8>,
    /// Where each of those is in the text.
    offsets: Vec<usize>,
    /// The places in the outline at which an example may start, sorted by what follows them.
    starts: Vec<usize>,
}

impl<'a> Index<'a> {
    pub fn new(text: &'a str) -> Self {
        let (mut outline, mut offsets, mut starts) = (Vec::new(), Vec::new(), Vec::new());
        let mut may_start = true;
        for (offset, byte) in text.bytes().enumerate() {
            if is_compared(byte) {
                starts.extend(std::mem::take(&mut may_start).then_some(outline.len()));
                outline.push(byte);
                offsets.push(offset);
            } else {
                // An example starts a line, or follows a prompt, a tag or another statement.
                may_start |= b"\n>:;".contains(&byte);
            }
        }
        starts.sort_by_key(|&start| head(&outline, start, HEAD));
        Self { text, outline, offsets, starts }
    }

    /// Where the example that starts at a byte, or soon after it, has its first compared byte.
    pub fn start_of(&self, offset: usize) -> Option<usize> {
        self.offsets.get(self.offsets.partition_point(|&at| at < offset)).copied()
    }

    /// The first place with an entry's text, among those whose start is `free`.
    pub fn find(&self, example: &str, free: impl Fn(usize) -> bool) -> Option<Span> {
        let parts = example.split_once(BELOW).or_else(|| example.split_once(GAP));
        let [first, last] = <[&str; 2]>::from(parts.unwrap_or((example, "")))
            .map(|part| Vec::from_iter(part.bytes().filter(|&byte| is_compared(byte))));
        let is_below = example.contains(BELOW);
        let sorted_by = &first[..first.len().min(HEAD)];
        let at = |start: usize| head(&self.outline, start, sorted_by.len());
        let from = self.starts.partition_point(|&start| at(start) < sorted_by);
        let alike = self.starts[from..].iter().take_while(|&&start| at(start) == sorted_by);
        let mut alike = alike.take(MOST_TRIES).filter(|&&start| free(self.offsets[start]));
        alike.find_map(|&start| {
            let rest = self.outline[start..].strip_prefix(&*first).filter(|_| !first.is_empty())?;
            let ends = memmem::find_iter(head(rest, 0, LONGEST_EXAMPLE), &last);
            let end = ends
                .map(|gap| start + first.len() + gap)
                .find(|&end| !is_below || last.is_empty() || self.starts_line(end))?;
            let end = self.text.ceil_char_boundary(self.offsets[end + last.len() - 1] + 1);
            let span = self.text.floor_char_boundary(self.offsets[start])..line_end(self.text, end);
            let is_whole = || {
                !self.text[end..].starts_with(|c: char| c.is_ascii_alphanumeric())
                    && closes_alike(&self.text[span.clone()], example)
            };
            (parts.is_some() || is_whole()).then_some(span)
        })
    }

    /// Whether a byte of the outline, which is not the first, is the first of its line.
    fn starts_line(&self, index: usize) -> bool {
        self.text.as_bytes()[self.offsets[index - 1]..self.offsets[index]].contains(&b'\n')
    }
}

fn is_compared(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"([{".contains(&byte)
}

fn head(bytes: &[u8], start: usize, length: usize) -> &[u8] {
    &bytes[start..bytes.len().min(start + length)]
}

/// Tells `f([0])` from `f([]) # 0`. A source that leaves a bracket open is taken for the example.
fn closes_alike(source: &str, example: &str) -> bool {
    let count = |brackets: [char; 3]| source.matches(brackets).count();
    let with_closers = |text: &str| {
        Vec::from_iter(text.bytes().filter(|byte| is_compared(*byte) || b")]}".contains(byte)))
    };
    count(['(', '[', '{']) != count([')', ']', '}'])
        || with_closers(source).starts_with(&with_closers(example))
}
