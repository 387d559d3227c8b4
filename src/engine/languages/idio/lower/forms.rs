//! The table of special forms.

use super::super::library::{FOR_EACH, INDEX, SET_INDEX};
use super::super::name_of;
use super::{Lowering, literal, parts, void};
use crate::engine::error::Result;
use crate::engine::eval::Expr;
use crate::engine::kernel::list;
use crate::engine::value::Value;

/// Lowers a form's operands, or gives `None` if they have the wrong shape.
type Lower = fn(&mut Lowering<'_>, &[Value]) -> Result<Option<Expr>>;

/// A special form.
pub struct Form {
    pub name: &'static str,
    /// The shape that it must have, for a message.
    pub(super) shape: &'static str,
    pub(super) lower: Lower,
}

impl Form {
    const fn new(name: &'static str, shape: &'static str, lower: Lower) -> Self {
        Self { name, shape, lower }
    }
}

/// Every special form. A definition is lowered with its line, so here it is always out of place.
pub static FORMS: &[Form] = &[
    Form::new(":=", "`NAME := VALUE` as a line of its own", |_, _| Ok(None)),
    Form::new(
        "define",
        "`define NAME VALUE` or `define (NAME PARAMETER...) BODY` as a line of its own",
        |_, _| Ok(None),
    ),
    Form::new("=", "`NAME = VALUE` or `ARRAY.INDEX = VALUE`", assignment),
    Form::new(".", "`ARRAY.INDEX`", |lower, args| {
        let [_, _] = args else { return Ok(None) };
        Ok(Some(Expr::native(&INDEX, lower.exprs(args)?)))
    }),
    Form::new("quote", "`quote DATUM`", |_, args| {
        let [datum] = args else { return Ok(None) };
        Ok(Some(literal(datum)))
    }),
    Form::new("block", "`{ LINE... }`", |lower, lines| lower.block(lines).map(Some)),
    Form::new("function", "`function (PARAMETER...) BODY`", |lower, args| {
        let [params, _, ..] = args else { return Ok(None) };
        lower.function(params, &args[1..]).map(Some)
    }),
    Form::new("if", "`if TEST THEN [ELSE]`", |lower, args| {
        let ([test, then] | [test, then, _]) = args else { return Ok(None) };
        let (test, then) = (lower.expr(test)?, lower.expr(then)?);
        let otherwise = args.get(2).map_or_else(|| Ok(void()), |form| lower.expr(form))?;
        Ok(Some(Expr::branch(test, then, otherwise)))
    }),
    Form::new("when", "`when TEST BODY`", |lower, args| {
        let [test, body @ ..] = args else { return Ok(None) };
        Ok(Some(Expr::branch(lower.expr(test)?, lower.block(body)?, void())))
    }),
    Form::new("cond", "`cond (TEST BODY)...`", |lower, clauses| lower.cond(clauses).map(Some)),
    Form::new("and", "`and VALUE...`", |lower, args| {
        Ok(Some(Expr::chain(lower.exprs(args)?, Expr::and, true.into())))
    }),
    Form::new("or", "`or VALUE...`", |lower, args| {
        Ok(Some(Expr::chain(lower.exprs(args)?, Expr::or, false.into())))
    }),
    Form::new("while", "`while TEST BODY`", |lower, args| {
        let [test, body @ ..] = args else { return Ok(None) };
        let repeat = Expr::repeat(lower.expr(test)?, lower.block(body)?, Expr::nil());
        Ok(Some(Expr::sequence([repeat, void()])))
    }),
    Form::new("for", "`for NAME in SEQUENCE BODY`", |lower, args| match args {
        [name, word, sequence, body @ ..] if name_of(word) == Some("in") => {
            let params = list::of([name.clone()])?;
            let args = [lower.expr(sequence)?, lower.function(&params, body)?];
            Ok(Some(Expr::native(&FOR_EACH, args)))
        }
        _ => Ok(None),
    }),
    Form::new("C/for", "`C/for ((NAME FIRST NEXT)...) TEST BODY`", |lower, args| {
        let [clauses, test, body @ ..] = args else { return Ok(None) };
        lower.stepping_loop(clauses, test, body).map(Some)
    }),
];

fn assignment(lower: &mut Lowering<'_>, args: &[Value]) -> Result<Option<Expr>> {
    Ok(match args {
        [Value::Symbol(name), value] => {
            Some(lower.scope.place(lower.machine, name).assign(lower.expr(value)?))
        }
        [element @ Value::Pair(_), value] => match &parts(element)?[..] {
            [dot, array, index] if name_of(dot) == Some(".") => {
                let args = [lower.expr(array)?, lower.expr(index)?, lower.expr(value)?];
                Some(Expr::native(&SET_INDEX, args))
            }
            _ => None,
        },
        _ => None,
    })
}
