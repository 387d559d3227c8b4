//! A whole engine for a tiny language: a calculator in reverse Polish notation.

use std::collections::HashMap;

use semeq_harness::{Answer, Engine, Language, Outcome, Request, Syntax};

/// What the harness must know to find the markers: `#` starts a comment.
pub fn language() -> Language {
    Language::new("rpn", Syntax::default().line_comment("#"))
}

/// The interpreter. Variables last from one example to the next, and the stack does not.
#[derive(Default)]
pub struct Rpn {
    variables: HashMap<String, i64>,
}

/// An error's kind and message.
type Raised = (&'static str, String);

impl Engine for Rpn {
    fn eval(&mut self, request: &Request<'_>) -> Outcome {
        let (mut stack, mut output) = (Vec::new(), String::new());
        let lines = request.code.lines().filter_map(|line| line.split('#').next());
        let mut words = lines.flat_map(str::split_whitespace);
        let mut outcome = match words.try_for_each(|it| self.run(it, &mut stack, &mut output)) {
            Ok(()) => {
                Outcome::value(stack.iter().map(i64::to_string).collect::<Vec<_>>().join(" "))
            }
            Err((kind, message)) => Outcome::error(kind, message),
        };
        outcome.output = output;
        outcome
    }

    fn reset(&mut self) {
        self.variables.clear();
    }
}

impl Rpn {
    fn run(&mut self, word: &str, stack: &mut Vec<i64>, output: &mut String) -> Result<(), Raised> {
        let mut pop = || stack.pop().ok_or(("Underflow", format!("`{word}` needs more numbers")));
        if let Some(operation) = operation(word) {
            let (right, left) = (pop()?, pop()?);
            let undefined = || ("Undefined", format!("{left} {word} {right} has no value"));
            stack.push(operation(left, right).ok_or_else(undefined)?);
        } else if word == "print" {
            *output += &format!("{}\n", pop()?);
        } else if let Some(name) = word.strip_prefix('=') {
            self.variables.insert(name.to_owned(), pop()?);
        } else {
            // This kind keeps a misspelt example from passing for one that expects any error.
            let unknown = || (Answer::UNBOUND, format!("`{word}` is not defined"));
            let number = word.parse().ok().or_else(|| self.variables.get(word).copied());
            stack.push(number.ok_or_else(unknown)?);
        }
        Ok(())
    }
}

fn operation(word: &str) -> Option<fn(i64, i64) -> Option<i64>> {
    match word {
        "+" => Some(i64::checked_add),
        "-" => Some(i64::checked_sub),
        "*" => Some(i64::checked_mul),
        "/" => Some(i64::checked_div),
        _ => None,
    }
}
