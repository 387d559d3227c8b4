//! JavaScript and TypeScript modules. Each `@example` is a block, under a heading that names its item.
//! Under inference, so is any other fenced code in a doc comment.
//!
//! ```text
//! /**
//!  * @example <caption>Two digits</caption>
//!  * pad(7); //=> '07'
//!  */
//! export function pad(n) {}
//! ```

mod examples;
mod items;
#[cfg(test)]
mod tests;

use self::items::Items;
use super::{DocumentFormat, FormatKind, Malformed, Replacement, commented};
use crate::language::{Kind, Language, Syntax};
use crate::model::{Heading, Leniency, Outline, line_start};

pub(super) const FORMAT: DocumentFormat = DocumentFormat {
    extensions: &["js", "mjs", "cjs", "ts", "mts", "cts", "jsx", "tsx"],
    kind: FormatKind::Source,
    outline,
    advice: "put it in a doc comment, after `@example`",
    ends_block: |line, _| examples::tag(line.trim_start()).is_some() || line.starts_with("```"),
    encode,
};

const LANGUAGE: &str = "javascript";

fn outline<'a>(
    text: &'a str,
    languages: &[Language],
    leniency: Leniency,
) -> Result<Outline<'a>, Malformed> {
    let known = languages.iter().find(|language| language.is_called(LANGUAGE));
    let lexer = known.cloned().unwrap_or_else(comments_only).lexer;
    let mut outline = Outline { lang: Some(LANGUAGE), ..Outline::default() };
    // The text of JSX may look like an open comment, which must not matter where there is no example.
    if !text.contains("@example") && !text.contains("```") {
        return Ok(outline);
    }
    let mut items = Items::new(text);
    let mut tokens = lexer.tokens(text);
    while let Some(token) = tokens.next() {
        let source = &text[token.span.clone()];
        if token.kind == Kind::Unclosed && source.starts_with(['/', '`']) {
            let what = if source.starts_with('/') { "comment" } else { "template" };
            let problem = format!("this {what} is never closed");
            return Err(Malformed { problem, at: token.span.start });
        }
        items.advance(&token);
        let has_fence =
            leniency == Leniency::Inferred && source.starts_with("/**") && source.contains("```");
        if token.kind != Kind::BlockComment || !source.contains("@example") && !has_fence {
            continue;
        }
        let blocks = outline.blocks.len();
        examples::read(text, token.span.clone(), leniency, &mut outline);
        if outline.blocks.len() == blocks {
            continue;
        }
        let name = items.name(source, tokens.clone());
        // The overloads of a function are one item.
        if outline.headings.last().is_none_or(|last| last.text != name) {
            let start = token.span.start;
            outline.headings.push(Heading { level: 1, text: name, span: start..start });
        }
    }
    commented::read_source_comments(text, "//", &mut outline);
    Ok(outline)
}

/// Enough of the language to count a file's examples where nothing can run them.
fn comments_only() -> Language {
    let syntax = Syntax::default().line_comment("//").block_comment("/**", "*/");
    Language::new(LANGUAGE, syntax)
}

/// Gives each new line the comment's ` * ` margin, and refuses text that would end the comment.
fn encode(replacement: &Replacement<'_>) -> Result<String, &'static str> {
    let Replacement { document, span, text, .. } = replacement;
    let before = &document[line_start(document, span.start)..span.start];
    let indent = &before[..before.len() - before.trim_start().len()];
    let lead = &before[indent.len()..];
    if text.contains('\n') && lead.contains("/**") {
        return Err("its comment has no margin for more lines");
    }
    let mut encoded = (*text).to_owned();
    if lead.starts_with('*') {
        encoded = encoded.replace(&format!("\n{indent} "), &format!("\n{indent}*"));
    }
    let closes = encoded.contains("*/")
        || (before.ends_with('*') && encoded.starts_with('/'))
        || (encoded.ends_with('*') && document[span.end..].starts_with('/'));
    if closes { Err("the `*/` in it would end the comment") } else { Ok(encoded) }
}
