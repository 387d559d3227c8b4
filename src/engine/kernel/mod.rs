//! The algorithms that the languages' libraries share, each written once.
//!
//! They know nothing of any language. A callback is a Rust closure that may fail, and elements come
//! from a slice or an iterator, so arrays, lists and strings all serve.

pub mod build;
pub mod fold;
pub mod json;
pub mod list;
pub mod number;
pub mod search;
pub mod set;
pub mod slice;
pub mod sort;
pub mod text;
pub mod tree;

#[cfg(test)]
mod tests;
