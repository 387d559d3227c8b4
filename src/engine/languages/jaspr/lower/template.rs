//! Quoting: the plain quote, and the syntax quote with its holes.

use super::super::library::{arrays::SPLICED, bad_args, macros::gensym};
use super::super::reader::{QUOTE, SPLICE, SYNTAX_QUOTE, UNQUOTE};
use super::{Form, Lowering};
use crate::engine::error::Result;
use crate::engine::eval::Expr;
use crate::engine::limits::nest;
use crate::engine::value::{Entries, Table, Value};

pub static FORMS: &[Form] = &[
    (QUOTE, 1..=1, |_, args| Ok(Expr::constant(args[0].clone()))),
    (SYNTAX_QUOTE, 1..=1, |code, args| code.template(&args[0], &mut Entries::default())),
];

impl Lowering<'_> {
    /// `fresh` holds the gensym that each `.name.` stands for.
    fn template(&mut self, form: &Value, fresh: &mut Entries) -> Result<Expr> {
        if let Some(hole) = operand_of(UNQUOTE, form) {
            return self.lower(&hole);
        }
        if operand_of(SPLICE, form).is_some() {
            return Err(bad_args("`~@` outside an array"));
        }
        nest(|| match form {
            Value::Array(array) if !is_quoted(form) => {
                let parts = array.iter().map(|part| match operand_of(SPLICE, &part) {
                    Some(spliced) => self.lower(&spliced),
                    None => Ok(Expr::array([self.template(&part, fresh)?])),
                });
                Ok(Expr::native(&SPLICED, parts.collect::<Result<Vec<_>>>()?))
            }
            Value::Table(table) => {
                let entries = table.entries();
                let renamed =
                    entries.iter().map(|(key, value)| (self.renamed(key, fresh), value.clone()));
                let renamed = Table::from(Entries::from_iter(renamed));
                self.object(&renamed, |code, value| code.template(value, fresh))
            }
            _ => Ok(Expr::constant(self.renamed(form, fresh))),
        })
    }

    fn renamed(&mut self, form: &Value, fresh: &mut Entries) -> Value {
        let Value::Str(text) = form else { return form.clone() };
        let name = text.strip_prefix('.').and_then(|rest| rest.strip_suffix('.'));
        if name.is_some_and(super::bind::is_name) && !fresh.contains_key(form) {
            fresh.insert(form.clone(), gensym(self.machine));
        }
        fresh.get(form).unwrap_or(form).clone()
    }
}

/// Whether nothing inside the form is expanded or filled in.
pub fn is_quoted(form: &Value) -> bool {
    [QUOTE, SYNTAX_QUOTE].iter().any(|quote| operand_of(quote, form).is_some())
}

/// The `x` of a form `[name x]`.
fn operand_of(name: &str, form: &Value) -> Option<Value> {
    let Value::Array(array) = form else { return None };
    match &**array.items() {
        [Value::Str(head), operand] if head.as_str() == name => Some(operand.clone()),
        _ => None,
    }
}
