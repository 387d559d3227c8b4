//! Guesses from tokens alone what a statement does: the names that it binds and uses, where no
//! parser has said, and the names that it may change.
//!
//! No grammar is known here, so the guesses err towards too many names.

use std::collections::HashSet;

use crate::language::{Kind, Language, Token};
use crate::model::{LogEntry, Statement, StatementKind};

/// The words in the names of the methods that set a library up.
const SETTINGS: [&str; 6] = ["config", "register", "handler", "option", "locale", "setup"];

/// What a statement may do to the values of the names that it uses.
pub(super) struct Effects {
    /// Whether it has the `=` of an assignment, as `a = 1`, `a[0] = 1` and `a += 1` do.
    pub assigns: bool,
    /// Whether it calls a method that by its name sets a library up, as `log.configure(…)` does.
    pub configures: bool,
    /// The name that it acts on: `bag` in `bag.append(x)`, `bag[0] = x` and `bag += x`.
    pub receiver: Option<String>,
    /// The names that the indented lines of a loop or a branch act on.
    pub inner_receivers: Vec<String>,
    /// The names whose values it may change. A function that it calls with arguments is not one.
    pub changes: Vec<String>,
    /// Whether it holds a call that prints.
    pub prints: bool,
}

impl Effects {
    pub fn of(statement: &LogEntry, language: &Language) -> Self {
        let tokens: Vec<Token> = code_tokens(&statement.code, language);
        let code = Code { text: &statement.code, tokens: &tokens };
        let prints = language.profile.inference.map_or(&[][..], |inference| inference.prints);
        // A print changes nothing, although `console.log(a)` looks like `bag.append(a)`.
        let is_print = |name: &str| {
            let mut calls = prints.iter().filter(|call| statement.code.contains(**call));
            calls.any(|call| call.trim_start_matches('(').split('.').next() == Some(name))
        };
        let (mut called, mut mentioned) = (HashSet::new(), HashSet::new());
        for index in 0..tokens.len() {
            let words = if code.is_call(index) { &mut called } else { &mut mentioned };
            words.insert(code.word(index));
        }
        let may_change = |name: &&String| {
            !is_print(name) && (mentioned.contains(&***name) || !called.contains(&***name))
        };
        let changes: Vec<String> = statement.uses.iter().filter(may_change).cloned().collect();
        let receiver = statement.uses.iter().find(|name| code.acts_on(name) && !is_print(name));
        let body =
            statement.code.lines().skip(1).filter(|_| statement.kind == StatementKind::Other);
        let starts_line = |name: &&String| {
            let mut rests =
                body.clone().filter_map(|line| line.trim_start().strip_prefix(&***name));
            !is_print(name) && rests.any(|rest| rest.starts_with(['.', '[']))
        };
        Self {
            inner_receivers: statement.uses.iter().filter(starts_line).cloned().collect(),
            assigns: code.equals_sign().is_some(),
            configures: (0..tokens.len()).find(|&index| code.is_call(index)).is_some_and(|index| {
                let method = code.word(index).to_lowercase();
                !method.starts_with("get") && SETTINGS.iter().any(|word| method.contains(word))
            }),
            receiver: receiver.filter(|_| statement.kind == StatementKind::Other).cloned(),
            changes,
            prints: statement.uses.iter().any(|name| is_print(name)),
        }
    }
}

/// Cuts code before each token that starts an unindented line outside all brackets, and at each `;`.
pub(super) fn statements(text: &str, language: &Language) -> Vec<Statement> {
    let tokens = code_tokens(text, language);
    let mut depth = 0;
    let groups = tokens.chunk_by(|last, next| {
        depth = last.kind.depth_after(depth);
        let starts_line = text[..next.span.start].ends_with('\n') && next.kind != Kind::Symbol;
        depth > 0 || !starts_line && &text[last.span.clone()] != ";"
    });
    let (mut line, mut counted) = (1, 0);
    let statement = |tokens: &[Token]| {
        let start = tokens[0].span.start;
        line += text[std::mem::replace(&mut counted, start)..start].matches('\n').count();
        Statement { line, ..Code { text, tokens }.statement(language) }
    };
    groups.map(statement).collect()
}

/// Whether the last statement of some code is an assignment.
pub(crate) fn ends_with_assignment(text: &str, language: &Language) -> bool {
    statements(text, language).last().is_some_and(|Statement { code, .. }| {
        Code { text: code, tokens: &code_tokens(code, language) }.equals_sign().is_some()
    })
}

fn code_tokens(text: &str, language: &Language) -> Vec<Token> {
    language.lexer.tokens(text).filter(|token| token.kind.is_code()).collect()
}

/// The tokens of one statement, and the text that they are in.
struct Code<'a> {
    text: &'a str,
    tokens: &'a [Token],
}

impl<'a> Code<'a> {
    fn statement(&self, language: &Language) -> Statement {
        let code = self.between(0, self.tokens.len());
        let first_line = code.lines().next().unwrap_or_default();
        let names = |text: &str| language.names(text).map(str::to_owned).collect::<Vec<_>>();
        let is_spaced = |index: &usize| self.text[self.tokens[*index].span.end..].starts_with(' ');
        // As in `const a = 1` and `import b`.
        let has_keyword = self.tokens[0].kind == Kind::Word
            && is_spaced(&0)
            && self.tokens.get(1).is_some_and(|next| matches!(next.kind, Kind::Word | Kind::Open));
        let (after_keyword, equals) = (usize::from(has_keyword), self.equals_sign());
        let binds = match equals {
            _ if !has_keyword && matches!(self.word(1), "." | "[" | "(") && self.word(0) != "(" => {
                Vec::new()
            }
            Some(equals) => names(self.between(after_keyword, equals)),
            None if has_keyword => names(&first_line[self.word(0).len()..]),
            // The second item of a list, as in `(def a 1)`.
            None if self.word(0) == "(" => {
                let head = (1..self.tokens.len()).find(is_spaced);
                names(head.map_or("", |head| self.word(head + 1)))
            }
            None => Vec::new(),
        };
        let imports = language.profile.inference.map_or(&[][..], |inference| inference.imports);
        let is_import = first_line.split(ends_name).any(|word| imports.contains(&word));
        // Only a plain assignment is known not to build on the old value of what it binds.
        let value = equals.filter(|&equals| equals == after_keyword + 1);
        let kind = match is_import {
            true if binds.is_empty() || first_line.ends_with('*') => StatementKind::Wildcard,
            true => StatementKind::Import,
            false if has_keyword || value.is_some() => StatementKind::Declaration,
            false => StatementKind::Other,
        };
        let mut uses = names(self.between(value.unwrap_or(0), self.tokens.len()));
        let strings = self.tokens.iter().filter(|token| token.kind == Kind::String);
        let in_strings = strings.flat_map(|string| interpolated(&self.text[string.span.clone()]));
        uses.extend(in_strings.map(str::to_owned));
        uses.retain(|name| kind != StatementKind::Import || !binds.contains(name));
        Statement { code: code.to_owned(), line: 1, binds, uses, kind }
    }

    /// The text of the token at an index. It is empty past the end.
    fn word(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| &self.text[token.span.clone()])
    }

    /// The text from one token up to another.
    fn between(&self, first: usize, end: usize) -> &'a str {
        let tokens = self.tokens.get(first..end).unwrap_or_default();
        let ends = tokens.first().zip(tokens.last());
        ends.map_or("", |(first, last)| &self.text[first.span.start..last.span.end])
    }

    /// Whether the token at an index is called with arguments, as in `f(1)` or `(f 1)`.
    fn is_call(&self, index: usize) -> bool {
        match self.word(0) {
            "(" => index > 0 && self.word(index - 1) == "(" && self.word(index + 1) != ")",
            _ => self.word(index + 1) == "(" && self.word(index + 2) != ")",
        }
    }

    /// Whether the statement starts with a name, and then assigns or goes on to a part of it.
    fn acts_on(&self, name: &str) -> bool {
        let Some(rest) = self.text.strip_prefix(name).filter(|rest| rest.starts_with(ends_name))
        else {
            return false;
        };
        let signs = [".", "[", "?.", "&.", "<<", "++", "--"];
        signs.iter().any(|sign| rest.trim_start().starts_with(sign)) || self.equals_sign().is_some()
    }

    /// The index of the `=` of an assignment, on the first line and outside all brackets.
    fn equals_sign(&self) -> Option<usize> {
        let mut depth = 0;
        for (index, token) in self.tokens.iter().enumerate() {
            let (before, rest) = self.text.split_at(token.span.start);
            let gap_start =
                index.checked_sub(1).map_or(before.len(), |last| self.tokens[last].span.end);
            if depth == 0 && before[gap_start..].contains('\n') {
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
}

/// The names that a string may interpolate, as in `"{a + b}"` and `"$a"`.
fn interpolated(string: &str) -> impl Iterator<Item = &str> {
    let holes = string.split('{').skip(1).filter_map(|hole| hole.split('}').next());
    let after_signs = string.split('$').skip(1).filter_map(|rest| rest.split(ends_name).next());
    holes.flat_map(|hole| hole.split(ends_name)).chain(after_signs).filter(|name| !name.is_empty())
}

fn ends_name(c: char) -> bool {
    !c.is_alphanumeric() && c != '_'
}
