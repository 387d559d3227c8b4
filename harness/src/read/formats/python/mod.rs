//! Python modules. Each docstring with examples is a block, under a heading that names its item.
//!
//! ```text
//! class Tally:
//!     def bump(self):
//!         """Count one.
//!
//!         >>> Tally().bump()
//!         1
//!         """
//! ```

mod escapes;
mod examples;
mod marks;
mod markup;
#[cfg(test)]
mod tests;
mod tokens;

use self::tokens::{Line, Literal, Token, logical_lines};
use super::{DocumentFormat, FormatKind, Malformed, commented};
use crate::language::Language;
use crate::model::{CodeBlock, Heading, Leniency, Listing, Notice, Outline, Span};

pub(super) const FORMAT: DocumentFormat = DocumentFormat {
    extensions: &["py"],
    kind: FormatKind::Source,
    outline,
    advice: "put it in a docstring, after `>>>`",
    ends_block: |_, _| false,
    encode: escapes::encode,
};

const NESTED: &str = "doctest does not run the docstrings inside a function";
const NO_DOCSTRING: &str = "its string is no docstring, so doctest does not run it";
const UNREADABLE: &str = "it has a `\\N{…}` or surrogate escape; make its docstring raw";

fn outline<'a>(
    text: &'a str,
    languages: &[Language],
    leniency: Leniency,
) -> Result<Outline<'a>, Malformed> {
    let mut module = Module {
        text,
        languages,
        leniency,
        outline: Outline { lang: Some("python"), ..Outline::default() },
        open: Vec::new(),
        expects_docstring: true,
        lists: marks::lists(text),
        sets_docstrings: ["__doc__", "__test__", "doc="].iter().any(|sign| text.contains(sign)),
    };
    for line in logical_lines(text) {
        module.read(&line)?;
    }
    commented::read_source_comments(text, "#", &mut module.outline);
    Ok(module.outline)
}

/// A module that is being read.
struct Module<'a, 'l> {
    text: &'a str,
    languages: &'l [Language],
    leniency: Leniency,
    outline: Outline<'a>,
    /// The definitions whose bodies have not ended, outermost first.
    open: Vec<Definition>,
    /// Whether the next statement is the first of the module or of a definition.
    expects_docstring: bool,
    /// Whether the module mentions `__doc__` or the like, so that any string may become a
    /// docstring.
    sets_docstrings: bool,
    /// The lists of docstrings to skip that the module mentions.
    lists: Vec<marks::List>,
}

struct Definition {
    name: Span,
    indent: usize,
    is_function: bool,
}

impl<'a> Module<'a, '_> {
    fn read(&mut self, line: &Line) -> Result<(), Malformed> {
        while self.open.pop_if(|definition| definition.indent >= line.indent).is_some() {
            self.expects_docstring = false;
        }
        let mut tokens = line.tokens.as_slice();
        if let Some(definition) = self.definition(line) {
            let colon = tokens.iter().position(|token| *token == Token::Symbol(b':', 0));
            let header;
            (header, tokens) = tokens.split_at(colon.map_or(tokens.len(), |colon| colon + 1));
            self.expects_docstring = false;
            self.statement(header)?;
            self.open.push(definition);
            self.expects_docstring = true;
        }
        let statements = tokens.split(|token| *token == Token::Symbol(b';', 0));
        statements.filter(|tokens| !tokens.is_empty()).try_for_each(|each| self.statement(each))
    }

    /// The function or class that a line starts to define.
    fn definition(&self, line: &Line) -> Option<Definition> {
        let mut words = line.tokens.iter().map_while(|token| match token {
            Token::Word(span) => Some(span),
            _ => None,
        });
        let keyword =
            words.by_ref().map(|span| &self.text[span.clone()]).find(|w| *w != "async")?;
        let name = words.next().filter(|_| matches!(keyword, "def" | "class"))?.clone();
        Some(Definition { name, indent: line.indent, is_function: keyword == "def" })
    }

    fn statement(&mut self, tokens: &[Token]) -> Result<(), Malformed> {
        let is_first = std::mem::take(&mut self.expects_docstring);
        let is_only_text = tokens.iter().all(|token| match token {
            Token::String(literal) => literal.is_text,
            token => matches!(token, Token::Symbol(b'(' | b')', _)),
        });
        // Literals that stand side by side are one string.
        for run in tokens.split(|token| !matches!(token, Token::String(_))) {
            let literals = run.iter().filter_map(|token| match token {
                Token::String(literal) => Some(literal),
                _ => None,
            });
            let literals: Vec<&Literal> = literals.collect();
            let Some(&last) = literals.last() else { continue };
            if !last.is_closed && last.quote.len() == 3 {
                let at = last.body.start - last.quote.len();
                return Err(Malformed { problem: "this string is never closed".into(), at });
            }
            if is_first && is_only_text {
                self.docstring(&literals);
            } else {
                self.other_string(&literals, tokens, is_only_text);
            }
        }
        Ok(())
    }

    fn docstring(&mut self, literals: &[&Literal]) {
        let mut blocks = self.blocks(literals, true);
        for block in blocks.iter_mut().filter(|_| !self.lists.is_empty()) {
            let names = self.open.iter().map(|definition| &self.text[definition.name.clone()]);
            marks::mark_if_listed(block, &names.collect::<Vec<_>>().join("."), &self.lists);
        }
        let Some((own, outer)) = self.open.split_last() else {
            self.outline.blocks.append(&mut blocks);
            return;
        };
        let is_nested = outer.iter().any(|definition| definition.is_function);
        if !blocks.is_empty() || !is_nested {
            self.heading(None, own.name.clone());
        }
        if is_nested {
            skip(&mut blocks, NESTED);
        }
        self.outline.blocks.append(&mut blocks);
    }

    /// Reads a string that is no docstring: it documents an attribute, or is data.
    fn other_string(&mut self, literals: &[&Literal], statement: &[Token], stands_alone: bool) {
        let mut blocks = self.blocks(literals, stands_alone);
        let Some(block) = blocks.first() else { return };
        let in_function = self.open.iter().any(|definition| definition.is_function);
        let is_constant = literals.iter().all(|literal| literal.is_text);
        let start = literals[0].body.start;
        if stands_alone {
            self.heading(Some("string"), start..start);
            skip(&mut blocks, NO_DOCSTRING);
            self.outline.blocks.append(&mut blocks);
        } else if self.sets_docstrings && is_constant && !in_function {
            let name = match statement.first() {
                Some(Token::Word(name)) => &self.text[name.clone()],
                _ => "string",
            };
            self.heading(Some(name), start..start);
            self.outline.blocks.append(&mut blocks);
        } else if block.listing.text().contains('\n') {
            let prompt = block.listing.text().find('>').unwrap_or(0);
            let message = "this is not checked, since its string is no docstring";
            let span = block.listing.locate(prompt..prompt + 3);
            self.outline.notices.push(Notice::warning(message, span));
        }
    }

    /// Starts a section that is named after the open definitions, and any member of the last.
    fn heading(&mut self, member: Option<&str>, span: Span) {
        let names = self.open.iter().map(|definition| &self.text[definition.name.clone()]);
        let text = names.chain(member).collect::<Vec<_>>().join(".");
        self.outline.headings.push(Heading { level: 1, text, span });
    }

    /// The blocks of a string, in order. Its prompts make one, unless markup holds code between them.
    fn blocks(&self, literals: &[&Literal], may_have_markup: bool) -> Vec<CodeBlock<'a>> {
        let mut bodies = literals.iter().map(|literal| &self.text[literal.body.clone()]);
        let has_markup = may_have_markup
            && self.leniency == Leniency::Inferred
            && bodies.clone().any(markup::may_have_blocks);
        if !has_markup && !bodies.any(|body| body.contains(">>>")) {
            return Vec::new();
        }
        let mut string = Listing::new(self.text);
        let decode = |literal: &&Literal| escapes::decode(self.text, literal, &mut string);
        let unreadable: Vec<usize> = literals.iter().flat_map(decode).collect();
        let lines = examples::example_lines(string.text());
        let mut blocks =
            if has_markup { markup::blocks(&string, &lines, self.languages) } else { Vec::new() };
        blocks.extend(examples::transcripts(&string, &lines, &blocks));
        blocks.sort_by_key(CodeBlock::start);

        let is_in_example = |at: usize| {
            let place = string.locate(at..at + 1).start;
            let line = lines.get(lines.partition_point(|line| line.end <= at));
            line.is_some_and(|line| line.contains(&at))
                || has_markup && blocks.iter().any(|it| it.listing.span().contains(&place))
        };
        if unreadable.into_iter().any(is_in_example) {
            skip(&mut blocks, UNREADABLE);
        }
        blocks.iter_mut().for_each(|block| block.attributes.scoped = true);
        if let Some(end) = blocks.last().map(|last| last.listing.span().end) {
            blocks[0].attributes.marks.extend(marks::in_prose(&string, &lines, end));
        }
        blocks
    }
}

fn skip(blocks: &mut [CodeBlock<'_>], reason: &'static str) {
    blocks.iter_mut().for_each(|block| block.attributes.why_not_run = Some(reason));
}
