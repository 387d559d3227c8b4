//! Guesses from its tokens which names a statement binds, reads and may change.
//!
//! No language is known here, so the guesses err towards too many names: one too many only has an
//! update refused.

use crate::language::{Kind, Language, Token};

/// A top-level statement.
#[derive(Debug, Default)]
pub(super) struct Statement<'a> {
    pub text: &'a str,
    /// The word that it starts with, if that seems to be a keyword, as in `const a` and `import b`.
    pub keyword: Option<&'a str>,
    pub binds: Vec<&'a str>,
    /// Whether it gives those names a value that owes nothing to their old one.
    pub is_assignment: bool,
    /// Whether it has the `=` of an assignment, be that to a name or to a part of an object.
    pub has_equals_sign: bool,
    /// The name that it starts with, if it goes on to a part or a method of that.
    pub receiver: Option<&'a str>,
    /// The other names in it.
    pub reads: Vec<&'a str>,
    /// Those that it does not just call with arguments.
    pub touches: Vec<&'a str>,
}

impl<'a> Statement<'a> {
    /// The names whose old value it may build on, as in `a += 1` and `a[0] = 1`.
    pub fn updates(&self) -> &[&'a str] {
        if self.is_assignment { &[] } else { &self.binds }
    }
}

/// Cuts code before each token that starts an unindented line outside all brackets, and at each `;`.
pub(super) fn statements<'a>(code: &'a str, language: &Language) -> Vec<Statement<'a>> {
    let tokens: Vec<Token> =
        language.lexer.tokens(code).filter(|token| token.kind.is_code()).collect();
    let mut depth = 0;
    let groups = tokens.chunk_by(|last, next| {
        depth = last.kind.depth_after(depth);
        let starts_line = code[..next.span.start].ends_with('\n') && next.kind != Kind::Symbol;
        depth > 0 || !starts_line && &code[last.span.clone()] != ";"
    });
    groups.map(|tokens| statement(code, tokens)).collect()
}

fn statement<'a>(code: &'a str, tokens: &[Token]) -> Statement<'a> {
    let text_of = |index: usize| tokens.get(index).map_or("", |token| &code[token.span.clone()]);
    let kind_of = |index: usize| tokens.get(index).map(|token| token.kind);
    let is_spaced = |index: usize| code[tokens[index].span.end..].starts_with(' ');
    let text = &code[tokens[0].span.start..tokens[tokens.len() - 1].span.end];
    let line_end = tokens[0].span.start + text.find('\n').unwrap_or(text.len());
    let first_line = tokens.partition_point(|token| token.span.start < line_end);

    let is_list = text_of(0) == "(";
    let has_keyword = kind_of(0) == Some(Kind::Word)
        && is_spaced(0)
        && matches!(kind_of(1), Some(Kind::Word | Kind::Open));
    let equals = equals_sign(code, tokens);
    let bound = match equals {
        Some(equals) => usize::from(has_keyword)..equals,
        None if has_keyword => 1..first_line,
        // The second item of a list, as in `(def a 1)`.
        None if is_list => {
            (1..first_line).find(|&index| is_spaced(index)).map_or(0..0, |head| head + 1..head + 2)
        }
        None => 0..0,
    };
    let is_assignment = equals.is_some() && bound.len() == 1;
    let keyword = has_keyword.then(|| text_of(0));
    let goes_inside = matches!(text_of(1), "." | "[") || text_of(1) == "(" && equals.is_some();
    let receiver =
        (kind_of(0) == Some(Kind::Word) && !has_keyword && goes_inside).then(|| text_of(0));
    let has_equals_sign = equals.is_some();
    let mut statement = Statement {
        text,
        keyword,
        is_assignment,
        has_equals_sign,
        receiver,
        ..Statement::default()
    };
    for index in 0..tokens.len() {
        let word = text_of(index);
        let before = if index > 0 { text_of(index - 1) } else { "" };
        let is_attribute = before == "." && !code[..tokens[index].span.start].ends_with("..");
        if kind_of(index) == Some(Kind::String) {
            // A string may interpolate names.
            let ends_name = |c: char| !c.is_alphanumeric() && c != '_';
            let holes = word.split('{').skip(1).filter_map(|hole| hole.split('}').next());
            statement.reads.extend(holes.flat_map(|hole| hole.split(ends_name)));
            let after_signs = word.split('$').skip(1);
            statement.reads.extend(after_signs.filter_map(|rest| rest.split(ends_name).next()));
        }
        if kind_of(index) != Some(Kind::Word) || is_attribute || word.starts_with(char::is_numeric)
        {
            continue;
        }
        if bound.contains(&index) {
            statement.binds.push(word);
            continue;
        }
        let is_called = match is_list {
            true => before == "(" && text_of(index + 1) != ")",
            false => text_of(index + 1) == "(" && text_of(index + 2) != ")",
        };
        statement.reads.push(word);
        statement.touches.extend((!is_called).then_some(word));
    }
    statement
}

/// The index of the `=` of an assignment.
fn equals_sign(code: &str, tokens: &[Token]) -> Option<usize> {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate() {
        let (before, rest) = code.split_at(token.span.start);
        if depth == 0
            && index > 0
            && code[tokens[index - 1].span.end..token.span.start].contains('\n')
        {
            return None;
        }
        let compares = before.ends_with(['=', '!', '<', '>'])
            || rest.starts_with("==")
            || rest.starts_with("=>");
        if depth == 0 && rest.starts_with('=') && !compares {
            return Some(index);
        }
        depth = token.kind.depth_after(depth);
    }
    None
}
