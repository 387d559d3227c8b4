//! Gives a transcript that was run together on one line its line breaks back.
//!
//! ```text
//! >(prn "a") a "a" >(+ 1 2) 3        becomes        >(prn "a")
//!                                                   a "a"
//!                                                   >(+ 1 2)
//!                                                   3
//! ```

use crate::language::{Kind, Language, Token};
use crate::model::{Listing, Span};

/// How often text is read again, after a `>` that is an operator or a comment that hides code.
const MAX_RETRIES: usize = 8;
/// Characters that are common in code and rare in sentences.
const CODE_SIGNS: [char; 7] = ['(', '[', '{', '"', '@', '+', '*'];

/// Puts each prompt, and each result, on a line of its own. If the text may be prose, only the
/// entries that are plainly examples are kept.
pub(super) fn restore_lines<'a>(
    listing: &Listing<'a>,
    language: &Language,
    may_be_prose: bool,
) -> Listing<'a> {
    let Some(code) = language.after_prompt(listing.text()) else {
        return if may_be_prose { listing.blank() } else { listing.clone() };
    };
    let code_start = listing.text().len() - code.len();
    let listing = &end_comments(listing, language);
    let line = RunTogether { text: listing.text(), language };
    let mut restored = listing.blank();
    let mut add_line = |part: Span| {
        restored.append(listing, part.clone());
        restored.insert("\n", listing.locate(part).end);
    };
    let pieces = line.pieces(code_start);
    let mut prompt_start = 0;
    let mut rest = &pieces[..];
    while !rest.is_empty() {
        let (entry, later) = rest.split_at(line.entry_length(rest));
        match line.code_length(entry) {
            Some(length) if !may_be_prose || line.is_plainly_example(entry, length) => {
                add_line(prompt_start..entry[length - 1].end);
                add_line(extent(&entry[length..]));
            }
            None if !may_be_prose => add_line(prompt_start..extent(entry).end),
            _ => {}
        }
        let Some((prompt, after_prompt)) = later.split_first() else { break };
        prompt_start = prompt.start;
        rest = after_prompt;
    }
    restored
}

/// Ends each comment that is inside brackets, as in `(do ; first (f) (g))`. It cannot have run to
/// the end of the text, so its line ended before the next bracket.
fn end_comments<'a>(listing: &Listing<'a>, language: &Language) -> Listing<'a> {
    let text = listing.text();
    let (mut breaks, mut depth) = (Vec::new(), 0);
    let mut tokens = language.lexer.tokens(text);
    while let Some(Token { kind, span }) = tokens.next() {
        depth = kind.depth_after(depth);
        let hides_code = kind == Kind::LineComment && depth > 0 && span.end == text.len();
        if hides_code && breaks.len() < MAX_RETRIES {
            let brackets = language.lexical.brackets.iter().flat_map(|(open, close)| [open, close]);
            let offsets = brackets.filter_map(|bracket| text[span.clone()].find(bracket));
            let Some(at) = offsets.min().map(|offset| span.start + offset) else { break };
            breaks.push((at..at, "\n"));
            tokens = language.lexer.tokens_from(text, at);
        }
    }
    listing.edited(breaks)
}

/// A run-together transcript.
struct RunTogether<'a> {
    text: &'a str,
    language: &'a Language,
}

impl RunTogether<'_> {
    /// The pieces of text between the white space outside brackets.
    fn pieces(&self, from: usize) -> Vec<Span> {
        let (mut pieces, mut depth) = (Vec::<Span>::new(), 0);
        for token in self.language.lexer.tokens_from(self.text, from) {
            match pieces.last_mut() {
                _ if token.kind == Kind::Space && depth == 0 => {}
                Some(piece) if piece.end == token.span.start => piece.end = token.span.end,
                _ => pieces.push(token.span),
            }
            depth = token.kind.depth_after(depth);
        }
        pieces
    }

    /// How many pieces the first entry has: it ends at the first prompt that follows code and a
    /// literal. Any earlier `>` is an operator, as in `> 2 > 1 True > …`.
    fn entry_length(&self, pieces: &[Span]) -> usize {
        let prompts = (0..pieces.len()).filter(|&index| self.is_prompt(&pieces[index]));
        let follows_result = |&end: &usize| {
            end > 1
                && self.is_literal(&pieces[end - 1])
                && self.code_length(&pieces[..end]).is_some()
        };
        prompts.take(MAX_RETRIES).find(follows_result).unwrap_or(pieces.len())
    }

    /// How many of an entry's pieces are its code: a first group that a literal follows, as in
    /// `(prn 1) 1 1`, or else all but the last piece, as in `[1, 2] at: 0 1`.
    fn code_length(&self, entry: &[Span]) -> Option<usize> {
        let [first, second, ..] = entry else { return None };
        let parses = |length: usize| self.language.parses(&self.text[extent(&entry[..length])]);
        if self.first_kind(first) == Some(Kind::Open) && self.is_literal(second) && parses(1) {
            return Some(1);
        }
        parses(entry.len() - 1).then_some(entry.len() - 1)
    }

    /// Whether an entry is like `(+ 1 2) 3` or `[1, 2] length 2`, and unlike the quotations
    /// `see page 3`, `[a](b) 1` and `"one" 1`.
    fn is_plainly_example(&self, entry: &[Span], code_length: usize) -> bool {
        let (code_pieces, result_pieces) = entry.split_at(code_length);
        let code = &self.text[extent(code_pieces)];
        // In a Lisp any words in a row parse, so only a single expression is a sign of code.
        let could_be_words = code_length > 1 && self.language.parses("1 1");
        let is_link = code.contains("](");
        let is_only_data = !code.starts_with('(') && self.language.is_literal(code);
        code.contains(CODE_SIGNS)
            && self.is_literal(&extent(result_pieces))
            && !(could_be_words || is_link || is_only_data)
    }

    fn is_prompt(&self, piece: &Span) -> bool {
        self.language.after_prompt(&self.text[piece.clone()]) == Some("")
    }

    fn is_literal(&self, piece: &Span) -> bool {
        self.language.is_literal(&self.text[piece.clone()])
    }

    fn first_kind(&self, piece: &Span) -> Option<Kind> {
        self.language.lexer.tokens(&self.text[piece.clone()]).next().map(|token| token.kind)
    }
}

/// The span that covers some pieces. There must be at least one.
fn extent(pieces: &[Span]) -> Span {
    pieces[0].start..pieces[pieces.len() - 1].end
}
