//! The special forms that match patterns: `case`, `let`, `awaitLet` and `fn`.

use super::super::library::signals::{BAD_ARGS, NO_MATCH};
use super::super::library::{bad_args, signals};
use super::super::reader::QUOTE;
use super::bind::is_name;
use super::{ARGUMENTS, Binding, Form, Lowering, pairs_and_last};
use crate::engine::error::{Error, Result};
use crate::engine::eval::{ANY, Expr, Pattern, Var};
use crate::engine::limits::{Deep, nest};
use crate::engine::value::Value;

/// What precedes the name for the rest of an array.
const REST: &str = "...";
/// What separates the clauses of `fn`.
const CLAUSE: &str = ".";

pub static FORMS: &[Form] = &[
    ("case", 1..=ANY, |code, args| {
        pairs_and_last(args)?;
        let (subject, clauses) = (Var::new(), args[1..].chunks(2));
        let binding = subject.bind(code.lower(&args[0])?);
        let failed = no_match(&subject, clauses.clone().map(|clause| &clause[0]));
        Ok(Expr::sequence([binding, code.first_match(&[subject], clauses, failed)?]))
    }),
    ("let", 1..=ANY, |code, args| code.bind_in_turn(args, |_, rest| rest)),
    ("awaitLet", 1..=ANY, |code, args| {
        code.bind_in_turn(args, |value, rest| value.get().after(rest))
    }),
    ("fn", 1..=ANY, |code, args| code.clauses(args)),
];

impl Lowering<'_> {
    fn bind_in_turn(&mut self, args: &[Value], wait: fn(&Var, Expr) -> Expr) -> Result<Expr> {
        let (pairs, body) = pairs_and_last(args)?;
        self.scoped(|code| {
            let mut matches = Vec::new();
            for [form, value] in pairs {
                let subject = Var::new();
                let binding = subject.bind(code.lower(value)?);
                matches.push((binding, code.subject_pattern(form, &subject)?, subject, form));
            }
            matches.into_iter().try_rfold(
                code.lower(body)?,
                |rest, (binding, pattern, subject, form)| {
                    let matched =
                        Pattern::select([(&pattern, &subject)], rest, no_match(&subject, [form]))?;
                    Ok(Expr::sequence([binding, wait(&subject, matched)]))
                },
            )
        })
    }

    /// If all clauses take the same number of arguments, the function needs no array of them.
    fn clauses(&mut self, args: &[Value]) -> Result<Expr> {
        let clauses = Vec::from_iter(args.split(|form| is(form, CLAUSE)));
        if clauses.iter().any(|clause| clause.is_empty()) {
            return Err(bad_args("a clause has no body"));
        }
        let count = clauses[0].len() - 1;
        let is_plain = |clause: &&[Value]| {
            clause.len() == count + 1 && !clause.iter().any(|form| is(form, REST))
        };
        let matched = |code: &mut Self, subjects: &[Var], clauses: &[&[Value]]| {
            let why = Expr::constant("no clause matches the arguments");
            let details = [why, Expr::constant(code.my_name.clone()), code.name(ARGUMENTS)];
            code.first_match(subjects, clauses.iter().copied(), Expr::native(&BAD_ARGS, details))
        };
        if clauses.iter().all(is_plain) {
            return self.function(count, |code, params| matched(code, params, &clauses));
        }
        let gathered = Vec::from_iter(clauses.iter().map(|clause| {
            let (patterns, body) = clause.split_at(clause.len() - 1);
            [patterns.to_vec().into(), body[0].clone()]
        }));
        let clauses = Vec::from_iter(gathered.iter().map(<[Value; 2]>::as_slice));
        self.variadic(|code, all| matched(code, std::slice::from_ref(all), &clauses))
    }

    /// Runs the first clause that fits. A clause is a pattern for each subject, and then a body.
    fn first_match<'f>(
        &mut self,
        subjects: &[Var],
        clauses: impl Iterator<Item = &'f [Value]>,
        failed: Expr,
    ) -> Result<Expr> {
        let lowered = clauses.map(|clause| {
            self.scoped(|code| {
                let patterns =
                    clause.iter().zip(subjects).map(|(form, var)| code.subject_pattern(form, var));
                Ok((patterns.collect::<Result<Vec<_>>>()?, code.lower(&clause[subjects.len()])?))
            })
        });
        lowered
            .collect::<Result<Vec<_>>>()?
            .into_iter()
            .try_rfold(failed, |failed, (patterns, body)| {
                Pattern::select(patterns.iter().zip(subjects), body, failed)
            })
    }

    /// The pattern for a whole subject, for which a name needs no variable of its own.
    fn subject_pattern(&mut self, form: &Value, subject: &Var) -> Result<Pattern> {
        match form {
            Value::Str(name) if is_name(name) && name.as_str() != "_" => {
                self.scope.add(name, Binding::Var(subject.clone()));
                Ok(Pattern::Any)
            }
            _ => self.pattern(form),
        }
    }

    fn pattern(&mut self, form: &Value) -> Result<Pattern> {
        nest(|| match form {
            Value::Nil | Value::Bool(_) | Value::Float(_) => Ok(Pattern::Equal(form.clone())),
            Value::Str(name) if name.as_str() == "_" => Ok(Pattern::Any),
            Value::Str(name) if is_name(name) => {
                let var = Var::new();
                self.scope.add(name, Binding::Var(var.clone()));
                Ok(Pattern::Bind(var))
            }
            Value::Array(array) => match &**array.items() {
                [head, quoted] if is(head, QUOTE) => Ok(Pattern::Equal(quoted.clone())),
                [first @ .., dots, rest @ Value::Str(_)] if is(dots, REST) => {
                    Ok(Pattern::array(self.patterns(first)?, Some(self.pattern(rest)?)))
                }
                elements => Ok(Pattern::array(self.patterns(elements)?, None)),
            },
            Value::Table(table) => {
                let entries = table.entries();
                let parts =
                    entries.iter().map(|(key, form)| Ok((key.clone(), self.pattern(form)?)));
                Ok(Pattern::Table(Deep::new(parts.collect::<Result<_>>()?)))
            }
            _ => Err(Error::raised(signals::object(
                "BadPattern",
                "not a pattern",
                [("pattern", form.clone())],
            ))),
        })
    }

    fn patterns(&mut self, forms: &[Value]) -> Result<Vec<Pattern>> {
        forms.iter().map(|form| self.pattern(form)).collect()
    }
}

fn is(form: &Value, marker: &str) -> bool {
    matches!(form, Value::Str(text) if text.as_str() == marker)
}

fn no_match<'f>(subject: &Var, patterns: impl IntoIterator<Item = &'f Value>) -> Expr {
    let patterns = Value::from_iter(patterns.into_iter().cloned());
    Expr::native(&NO_MATCH, [subject.get(), Expr::constant(patterns)])
}
