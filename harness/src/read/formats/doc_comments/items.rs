//! Names the item that a doc comment is about, such as `pad` or `Tally.bump`.

use super::examples::tag;
use crate::language::{Kind, Token, Tokens};

/// The words that may come before an item's name.
const MODIFIERS: [&str; 22] = [
    "abstract",
    "async",
    "class",
    "const",
    "declare",
    "default",
    "enum",
    "export",
    "function",
    "get",
    "interface",
    "let",
    "namespace",
    "override",
    "private",
    "protected",
    "public",
    "readonly",
    "set",
    "static",
    "type",
    "var",
];
/// The parts of a path that say nothing of which item it is.
const FILLERS: [&str; 4] = ["module", "exports", "prototype", "this"];
/// How many tokens after a comment may hold the name.
const LOOKAHEAD: usize = 32;

/// Follows a module's tokens, to know the class that a comment is in.
pub(super) struct Items<'a> {
    text: &'a str,
    depth: usize,
    /// The last token of code.
    previous: &'a str,
    /// The name and depth of a class, interface or namespace whose `{` has not come yet.
    pending: Option<(&'a str, usize)>,
    /// The name and depth of each one whose body is open.
    containers: Vec<(&'a str, usize)>,
}

impl<'a> Items<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, depth: 0, previous: "", pending: None, containers: Vec::new() }
    }

    /// Moves past the module's next token.
    pub fn advance(&mut self, token: &Token) {
        if !token.kind.is_code() {
            return;
        }
        let source = &self.text[token.span.clone()];
        let is_container = matches!(self.previous, "class" | "interface" | "namespace");
        if is_container && token.kind == Kind::Word && source != "extends" {
            self.pending = Some((source, self.depth));
        } else if source == "{" {
            self.containers.extend(self.pending.take_if(|(_, depth)| *depth == self.depth));
        }
        self.depth = token.kind.depth_after(self.depth);
        self.containers.pop_if(|(_, depth)| *depth >= self.depth);
        self.previous = source;
    }

    /// The name of the item that the latest comment documents.
    pub fn name(&self, comment: &str, following: Tokens<'_>) -> String {
        let Some(own) = stated_name(comment).or_else(|| self.declared_name(following)) else {
            return "module".into();
        };
        match self.containers.last() {
            Some((container, depth)) if depth + 1 == self.depth => format!("{container}.{own}"),
            _ => own,
        }
    }

    fn declared_name(&self, following: Tokens<'_>) -> Option<String> {
        let code = following
            .take(LOOKAHEAD)
            .find(|token| token.kind.is_code() || token.kind == Kind::BlockComment)?;
        let is_in_name = |c: char| c.is_alphanumeric() || "_$.#* \t".contains(c);
        let rest = &self.text[code.span.start..];
        let head = &rest[..rest.find(|c| !is_in_name(c)).unwrap_or(rest.len())];
        let words: Vec<&str> =
            head.split([' ', '\t', '*', '#']).filter(|word| !word.is_empty()).collect();
        // A method may itself be called `get`.
        let path = words.iter().find(|word| !MODIFIERS.contains(word)).or(words.last())?;
        let name = match *path {
            "import" => return None,
            "function" | "class" | "extends" | "module.exports" => "default",
            path => path,
        };
        Some(name.split('.').filter(|part| !FILLERS.contains(part)).collect::<Vec<_>>().join("."))
    }
}

/// The name that a comment gives to its item, as in `@name pad`.
fn stated_name(comment: &str) -> Option<String> {
    let mut tags =
        comment.lines().filter_map(|line| tag(line.trim_start_matches([' ', '\t', '*', '/'])));
    let (_, after) = tags.find(|(name, _)| *name == "name")?;
    after.split_whitespace().next().map(|name| name.replace('#', "."))
}
