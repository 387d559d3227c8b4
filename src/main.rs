//! The `semeq` command.

fn main() {}
