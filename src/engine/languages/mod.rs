//! The five languages. Each folder has the same parts: `reader`, `lower`, `library` and `printer`.

mod abs;
mod arc;
mod atomo;
mod idio;

use super::language::Language;

/// Every built-in language.
pub static ALL: &[&dyn Language] = &[&abs::Abs, &arc::Arc, &atomo::Atomo, &idio::Idio];
