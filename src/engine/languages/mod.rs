//! The five languages. Each folder has the same parts: `reader`, `lower`, `library` and `printer`.

mod abs;
mod arc;
mod atomo;
mod idio;
mod jaspr;
#[cfg(test)]
mod tests;

use super::language::Language;

/// Every built-in language.
pub static ALL: &[&dyn Language] =
    &[&jaspr::Jaspr, &abs::Abs, &arc::Arc, &atomo::Atomo, &idio::Idio];
