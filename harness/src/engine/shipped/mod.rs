//! The engines that ship inside this crate. Each is a folder with its language and its adapter: a
//! script that makes the language's own interpreter speak the protocol.

/// The name and the text of each of these files in `adapter/`.
macro_rules! files {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("adapter/", $name)))),*] };
}

mod clojure;
mod node;
mod python;
mod rewrite;
mod ruby;
mod shell;
#[cfg(test)]
mod tests;

use super::Shipped;
use super::protocol::Script;
use crate::language::{Quote, Syntax};

pub(super) const ALL: &[Shipped] =
    &[python::ENGINE, node::ENGINE, ruby::ENGINE, clojure::ENGINE, shell::ENGINE];

/// A syntax with these aliases, the three usual brackets, and one-line strings in either quote.
fn usual_syntax(aliases: &[&str]) -> Syntax {
    aliases
        .iter()
        .fold(Syntax::default(), |syntax, alias| syntax.alias(alias))
        .bracket("(", ")")
        .bracket("[", "]")
        .bracket("{", "}")
        .quote(Quote::new("'", "'").single_line())
        .quote(Quote::new("\"", "\"").single_line())
}
