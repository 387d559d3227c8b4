//! Lowers Idio's forms to the core's expressions.

mod forms;

pub use self::forms::FORMS;
use super::library::{COPY, TO_LIST};
use super::{VOID, name_of};
use crate::engine::error::{Error, Kind, Result};
use crate::engine::eval::{Expr, Lambda, Lexical, Machine, Place, Surplus, Var, wrong_arity};
use crate::engine::kernel::list;
use crate::engine::limits::nest;
use crate::engine::value::{Items, Text, Value};

/// The condition for what is wrong with a form before it runs.
const EVALUATION_ERROR: &str = "^evaluation-error";

/// Lowers a line outside any block, where a definition makes a global.
pub fn top_level(machine: &mut Machine, form: &Value) -> Result<Expr> {
    let mut lowering = Lowering { machine, scope: Lexical::default() };
    match lowering.line(form)? {
        Line::Shadow(name, value) | Line::Define(name, value) => {
            let global = lowering.machine.globals.get(&name);
            // Any store ends a library function's claim to the name, and with it the check of its
            // arity, which a recursive call of the new function need not pass.
            global.replace(global.get());
            Ok(Place::Global(global).assign(lowering.expr(&value)?))
        }
        Line::Plain(form) => lowering.expr(&form),
    }
}

/// A line of a block or of the program.
enum Line {
    /// `:=`, whose value cannot see the new variable.
    Shadow(Text, Value),
    /// `define`, whose value sees the new variable and those of adjacent definitions.
    Define(Text, Value),
    Plain(Value),
}

struct Lowering<'a> {
    machine: &'a mut Machine,
    scope: Lexical,
}

impl Lowering<'_> {
    fn expr(&mut self, form: &Value) -> Result<Expr> {
        nest(|| match form {
            Value::Symbol(name) => Ok(self.scope.read(self.machine, name)),
            Value::Pair(_) if let [head, args @ ..] = &parts(form)?[..] => {
                match FORMS.iter().find(|special| name_of(head) == Some(special.name)) {
                    Some(special) => {
                        self.machine.note_use(special.name);
                        (special.lower)(self, args)?.ok_or_else(|| malformed(special.shape, form))
                    }
                    None => self.call(form, head, args),
                }
            }
            _ => Ok(literal(form)),
        })
    }

    fn exprs(&mut self, forms: &[Value]) -> Result<Vec<Expr>> {
        forms.iter().map(|form| self.expr(form)).collect()
    }

    fn call(&mut self, form: &Value, callee: &Value, args: &[Value]) -> Result<Expr> {
        if let Some(name) = name_of(callee)
            && self.scope.find(name).is_none()
            && let Some(native) = self.machine.global(name).builtin()
            && !native.arity.contains(&args.len())
        {
            let mut error = wrong_arity(&native.arity, args).about(form.clone());
            error.kind = Kind::Named(EVALUATION_ERROR);
            return Err(error);
        }
        Ok(self.expr(callee)?.call(self.exprs(args)?))
    }

    fn line(&mut self, form: &Value) -> Result<Line> {
        let head = if let Value::Pair(pair) = form { pair.head() } else { Value::Nil };
        let Some(keyword @ (":=" | "define")) = name_of(&head) else {
            return Ok(Line::Plain(form.clone()));
        };
        self.machine.note_use(keyword);
        Ok(match (keyword, &parts(form)?[1..]) {
            (":=", [Value::Symbol(name), value]) => Line::Shadow(name.clone(), value.clone()),
            ("define", [Value::Symbol(name), value]) => Line::Define(name.clone(), value.clone()),
            ("define", [Value::Pair(signature), body @ ..])
                if let (Value::Symbol(name), [_, ..]) = (signature.head(), body) =>
            {
                let head = [Value::symbol("function"), signature.tail()];
                Line::Define(name, list::onto(head, list::of(body.iter().cloned())?)?)
            }
            _ => Line::Plain(form.clone()),
        })
    }

    fn block(&mut self, forms: &[Value]) -> Result<Expr> {
        let lines = forms.iter().map(|form| self.line(form)).collect::<Result<Vec<_>>>()?;
        match lines.last() {
            None => return Ok(void()),
            Some(Line::Shadow(name, _)) => {
                return Err(malformed(
                    "a line after the one that defines this name",
                    &Value::Symbol(name.clone()),
                ));
            }
            Some(_) => {}
        }
        let block = self.scope.enter();
        let mut steps = Vec::new();
        for run in lines.chunk_by(|a, b| matches!((a, b), (Line::Define(..), Line::Define(..)))) {
            for line in run {
                if let Line::Define(name, _) = line {
                    let unbound = Expr::constant(Value::Symbol(name.clone()));
                    steps.push(self.scope.declare(name).bind(unbound));
                }
            }
            for line in run {
                steps.push(match line {
                    Line::Shadow(name, value) => {
                        let value = self.expr(value)?;
                        self.scope.declare(name).bind(value)
                    }
                    Line::Define(name, value) => {
                        self.scope.place(self.machine, name).assign(self.expr(value)?)
                    }
                    Line::Plain(form) => self.expr(form)?,
                });
            }
        }
        self.scope.leave(block);
        Ok(Expr::sequence(steps))
    }

    fn function(&mut self, params: &Value, body: &[Value]) -> Result<Expr> {
        let block = self.scope.enter();
        let mut names = list::iter(params);
        let vars = names.by_ref().map(|name| self.declare(&name)).collect::<Result<_>>()?;
        let mut head = Lambda::new(vars);
        let mut steps = Vec::new();
        let rest = names.into_rest()?;
        if !rest.is_nil() {
            let surplus = Var::new();
            steps.push(self.declare(&rest)?.bind(Expr::native(&TO_LIST, [surplus.get()])));
            head.params.push(surplus);
            head.surplus = Surplus::Gather;
        }
        steps.push(self.block(body)?);
        self.scope.leave(block);
        Ok(head.with_body(Expr::sequence(steps)))
    }

    fn declare(&mut self, name: &Value) -> Result<Var> {
        match name {
            Value::Symbol(name) => Ok(self.scope.declare(name)),
            _ => Err(malformed("a name", name)),
        }
    }

    fn cond(&mut self, clauses: &[Value]) -> Result<Expr> {
        clauses.iter().try_rfold(void(), |otherwise, clause| {
            Ok(match &parts(clause)?[..] {
                [] => return Err(malformed("`(TEST BODY)`", clause)),
                [word, body @ ..] if name_of(word) == Some("else") => self.block(body)?,
                [test] => self.expr(test)?.or(otherwise),
                [test, body @ ..] => Expr::branch(self.expr(test)?, self.block(body)?, otherwise),
            })
        })
    }

    /// `C/for`. Each round has variables of its own, all computed from those of the round before.
    fn stepping_loop(&mut self, clauses: &Value, test: &Value, body: &[Value]) -> Result<Expr> {
        let mut counters = Vec::new();
        for clause in parts(clauses)? {
            let [name, first, next] = &parts(&clause)?[..] else {
                return Err(malformed("`(NAME FIRST NEXT)`", &clause));
            };
            counters.push((name.clone(), self.expr(first)?, next.clone()));
        }
        let block = self.scope.enter();
        let (mut steps, mut updates) = (Vec::new(), Vec::new());
        for (name, first, next) in counters {
            let var = self.declare(&name)?;
            steps.push(var.bind(first));
            updates.push((var, next));
        }
        let mut advance = None;
        for (var, next) in updates.iter().rev() {
            let (next, held) = (self.expr(next)?, Var::new());
            advance = Some(match advance {
                None => var.bind(next),
                Some(others) => Expr::sequence([held.bind(next), others, var.bind(held.get())]),
            });
        }
        let advance = advance.unwrap_or_else(Expr::nil);
        let repeat = Expr::repeat(self.expr(test)?, self.block(body)?, advance);
        steps.extend([repeat, void()]);
        self.scope.leave(block);
        Ok(Expr::sequence(steps))
    }
}

/// A datum as code: one that has an identity is copied each time it is evaluated.
fn literal(datum: &Value) -> Expr {
    let constant = Expr::constant(datum.clone());
    match datum {
        Value::Array(_) | Value::Pair(_) | Value::Str(_) => Expr::native(&COPY, [constant]),
        _ => constant,
    }
}

fn void() -> Expr {
    Expr::constant(Value::Token(&VOID))
}

/// The items of a form that must be a list.
fn parts(form: &Value) -> Result<Items> {
    let not_a_list = |error: Error| match error.kind {
        Kind::Type => malformed("a list", form),
        _ => error,
    };
    list::items(form).map_err(not_a_list)
}

fn malformed(expected: &str, form: &Value) -> Error {
    Error::new(Kind::Syntax, format!("{EVALUATION_ERROR}: expected {expected}")).about(form.clone())
}
