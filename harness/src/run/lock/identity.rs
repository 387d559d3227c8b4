//! Identifies an example by its checked expression and its expectation, whatever their layout.
//!
//! Lock files store these hashes, so they must stay the same in every release of version 1.

use crate::language::{Kind, Language};
use crate::model::{Check, Document, Step};

/// A hash of the code in the upper half, and of the code and the expectation in the lower. So a line
/// keeps its place in the file when only its expectation changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Id(pub u64);

impl Id {
    pub fn of(document: &Document, step: &Step, language: &Language) -> Self {
        let mut hash = Hash::new();
        hash.add_code(checked_code(document, step), language);
        let code = hash.finish();
        hash.add(match step.check {
            Check::Error(_) => "\0!",
            Check::Approximate(_) => "\0~",
            _ => "\0=",
        });
        hash.add_tokens(step.check.expected().unwrap_or_default(), language, true);
        if let Some(output) = &step.output {
            hash.add("\0>");
            hash.add_words(&output.text);
        }
        Self(u64::from(code) << 32 | u64::from(hash.finish()))
    }

    /// The part that an edit of the expectation leaves alone.
    pub fn without_expectation(self) -> Self {
        Self(self.0 >> 32 << 32)
    }
}

/// A hash of an example's heading and set-up, which may tell it from an equal one.
pub(super) fn context(step: &Step, language: &Language) -> u16 {
    let mut hash = Hash::new();
    hash.add(step.id.heading());
    hash.add_code(&step.code, language);
    hash.finish() as u16
}

/// A step's code without the set-up above its checked expression, so that an example which is
/// inserted between the two changes no identity.
fn checked_code<'a>(document: &Document, step: &'a Step) -> &'a str {
    if !step.code.contains('\n') || !step.check.is_example() {
        return &step.code;
    }
    let source = &document.text[step.span.clone()];
    let is_in_span = |code: &&str| {
        let mut shown = source.lines();
        source.starts_with(code.lines().next().unwrap_or_default().trim())
            && code.lines().all(|line| shown.next().is_some_and(|it| it.contains(line.trim())))
    };
    let starts = std::iter::once(0).chain(step.code.match_indices('\n').map(|(at, _)| at + 1));
    let tails = starts.map(|start| step.code[start..].trim());
    tails.filter(|tail| !tail.is_empty()).find(is_in_span).unwrap_or(&step.code)
}

/// FNV-1a, of 64 bits.
struct Hash(u64);

impl Hash {
    fn new() -> Self {
        Self(0xcbf2_9ce4_8422_2325)
    }

    fn add(&mut self, text: &str) {
        for byte in text.bytes() {
            self.0 = (self.0 ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    }

    fn finish(&self) -> u32 {
        (self.0 ^ self.0 >> 32) as u32
    }

    fn add_words(&mut self, text: &str) {
        for word in text.split_whitespace() {
            self.add(word);
            self.add(" ");
        }
    }

    fn add_code(&mut self, code: &str, language: &Language) {
        self.add_tokens(code, language, language.profile.guessed_comments);
    }

    /// Adds what a formatter leaves alone: not spacing, semicolons, trailing commas or the style of
    /// quotes.
    fn add_tokens(&mut self, text: &str, language: &Language, with_comments: bool) {
        let mut has_comma = false;
        for token in language.lexer.tokens(text) {
            let piece = &text[token.span];
            if token.kind == Kind::Space || piece == ";" || !token.kind.is_code() && !with_comments
            {
                continue;
            }
            if std::mem::replace(&mut has_comma, piece == ",") && token.kind != Kind::Close {
                self.add(",");
            }
            match token.kind {
                _ if has_comma => {}
                Kind::String => self.add_string(piece),
                Kind::Word => {
                    self.add(piece);
                    self.add(" ");
                }
                Kind::LineComment | Kind::BlockComment | Kind::Unclosed => self.add_words(piece),
                _ => self.add(piece),
            }
        }
    }

    /// Adds `'it\'s'` and `"it's"` alike.
    fn add_string(&mut self, literal: &str) {
        for part in literal.split(['\'', '"']) {
            self.add(part.trim_end_matches('\\'));
            self.add("\"");
        }
    }
}
