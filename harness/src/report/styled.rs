//! Styled text. All that a report shows passes through here, and control characters are escaped.

use std::borrow::Cow;
use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use unicode_width::UnicodeWidthStr;

/// How styles are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Medium {
    Plain,
    Ansi,
    Html,
}

/// What a piece of text is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tone {
    Plain,
    Strong,
    Error,
    Warning,
    Success,
    Gutter,
    Expected,
    Actual,
    /// The part of an expectation that the engine did not give.
    Missing,
    /// The part of an engine's answer that was not expected.
    Extra,
}

/// Text being written in one [`Medium`].
pub(crate) struct StyledText {
    medium: Medium,
    pub text: String,
}

impl Medium {
    pub fn terminal(color: bool) -> Self {
        if color { Self::Ansi } else { Self::Plain }
    }
}

impl Tone {
    /// The terminal's style and the class in a web page.
    fn look(self) -> (Style, &'static str) {
        let [red, green] = [AnsiColor::Red, AnsiColor::Green].map(AnsiColor::on_default);
        match self {
            Self::Plain => (Style::new(), ""),
            Self::Strong => (Style::new().bold(), "strong"),
            Self::Error => (red.bold(), "error"),
            Self::Warning => (AnsiColor::Yellow.on_default().bold(), "warning"),
            Self::Success => (green.bold(), "success"),
            Self::Gutter => (AnsiColor::BrightBlue.on_default().bold(), "gutter"),
            Self::Expected => (red, "expected"),
            Self::Actual => (green, "actual"),
            Self::Missing => (red.bold().underline(), "missing"),
            Self::Extra => (green.bold().underline(), "extra"),
        }
    }
}

impl StyledText {
    pub fn new(medium: Medium) -> Self {
        Self { medium, text: String::new() }
    }

    /// Adds text to the present line, with anything that is not visible as an escape.
    pub fn put(&mut self, tone: Tone, text: &str) -> &mut Self {
        let text = visible(text);
        let (style, class) = tone.look();
        let plain = tone == Tone::Plain || text.is_empty();
        // Writing to a `String` cannot fail.
        let _ = match self.medium {
            Medium::Ansi if !plain => write!(self.text, "{style}{text}{style:#}"),
            Medium::Html if !plain => {
                write!(self.text, "<span class=\"{class}\">{}</span>", markup(&text))
            }
            Medium::Html => self.text.write_str(&markup(&text)),
            Medium::Plain | Medium::Ansi => self.text.write_str(&text),
        };
        self
    }

    pub fn plain(&mut self, text: &str) -> &mut Self {
        self.put(Tone::Plain, text)
    }

    /// Adds a line such as `note: the text`.
    pub fn message(&mut self, tone: Tone, label: &str, text: &str) {
        self.put(tone, label).plain(": ").plain(text).end_line();
    }

    pub fn spaces(&mut self, count: usize) -> &mut Self {
        self.text.extend(std::iter::repeat_n(' ', count));
        self
    }

    pub fn end_line(&mut self) -> &mut Self {
        self.text.push('\n');
        self
    }
}

/// Whether a character could steer a terminal, reorder a line, or be illegal in XML.
pub(super) fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{200b}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// The text on one line, with control characters as escapes.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_hidden) {
        return text.into();
    }
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        if is_hidden(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    shown.into()
}

/// The text with an escape for each character that could steer a terminal or reorder a line. Line
/// breaks and tabs are kept.
#[doc(hidden)]
pub fn harmless(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for piece in text.split_inclusive(['\n', '\t']) {
        let words = piece.trim_end_matches(['\n', '\t']);
        shown.extend([&visible(words), &piece[words.len()..]]);
    }
    shown
}

/// The columns that [`StyledText::put`] fills with this text.
pub(crate) fn width(text: &str) -> usize {
    visible(text).width()
}

/// The text as the content or a quoted attribute of an HTML or XML element.
pub(crate) fn markup(text: &str) -> Cow<'_, str> {
    if !text.contains(['&', '<', '>', '"']) {
        return text.into();
    }
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .into()
}

/// The text on one line, and escaped for HTML or XML.
pub(super) fn markup_line(text: &str) -> String {
    markup(&visible(text)).into_owned()
}

/// A cut drops up to this many more bytes to keep words whole, so that `12345` is not `123…`.
const WORD: usize = 12;

fn start(text: &str, bytes: usize) -> &str {
    let (kept, dropped) = text.split_at(text.floor_char_boundary(bytes));
    let whole_words = kept.trim_end_matches(char::is_alphanumeric);
    let is_cut =
        dropped.starts_with(char::is_alphanumeric) && kept.len() - whole_words.len() <= WORD;
    if is_cut { whole_words } else { kept }
}

/// At most the first `bytes` of the text, and an ellipsis if there is more.
pub(crate) fn head(text: &str, bytes: usize) -> Cow<'_, str> {
    if text.len() <= bytes {
        return text.into();
    }
    format!("{}…", start(text, bytes)).into()
}

/// At most the last `bytes` of the text, after an ellipsis if there is more.
pub(crate) fn tail(text: &str, bytes: usize) -> Cow<'_, str> {
    if text.len() <= bytes {
        return text.into();
    }
    let (dropped, kept) = text.split_at(text.ceil_char_boundary(text.len() - bytes));
    let whole_words = kept.trim_start_matches(char::is_alphanumeric);
    let is_cut = dropped.ends_with(char::is_alphanumeric) && kept.len() - whole_words.len() <= WORD;
    format!("…{}", if is_cut { whole_words } else { kept }).into()
}

/// The text, with an ellipsis for its middle if it is longer than `bytes`.
pub(crate) fn ends(text: &str, bytes: usize) -> Cow<'_, str> {
    if text.len() <= bytes {
        return text.into();
    }
    format!("{}{}", start(text, bytes / 2), tail(text, bytes / 2)).into()
}
