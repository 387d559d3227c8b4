//! The forms that bind names, and the patterns that they share with parameter lists.

use super::super::library::{car, cdr};
use super::super::symbol;
use super::{Form, Local, Lowering, MACRO, Steps, call, operands_of};
use crate::engine::error::Result;
use crate::engine::eval::{ANY, Expr, Lambda, Native, Surplus, Var};
use crate::engine::kernel::list;
use crate::engine::limits::nest;
use crate::engine::value::Value;

pub static FORMS: &[Form] = &[
    Form::new("fn", 1..=ANY, |lower, args| lower.function(&args[0], &args[1..], None)),
    Form::new("afn", 1..=ANY, |lower, args| lower.recursive(&symbol("self"), args)),
    Form::new("rfn", 2..=ANY, |lower, args| lower.recursive(&args[0], &args[1..])),
    Form::new("def", 2..=ANY, |lower, args| lower.definition(args, |function| function)),
    Form::new("defmemo", 2..=ANY, |lower, args| {
        lower.definition(args, |function| call("memo", [function]))
    }),
    Form::new("mac", 2..=ANY, |lower, args| {
        lower.definition(args, |function| Expr::native(&MAKE_MACRO, [function]))
    }),
    Form::new("let", 2..=ANY, |lower, args| {
        let value = lower.value_for(&args[0], args.get(1))?;
        lower.with_bound(&args[0], value, &args[2..])
    }),
    Form::new("with", 1..=ANY, |lower, args| {
        let bindings = list::items(&args[0])?;
        let values = bindings.chunks(2).map(|binding| lower.value_for(&binding[0], binding.get(1)));
        let values = values.collect::<Result<Vec<_>>>()?;
        lower.with_all_bound(bindings.iter().step_by(2).zip(values), &args[1..])
    }),
    Form::new("withs", 1..=ANY, |lower, args| {
        let mut steps = Steps::default();
        for binding in list::items(&args[0])?.chunks(2) {
            let value = lower.value_for(&binding[0], binding.get(1))?;
            lower.bind(&binding[0], value, &mut steps)?;
        }
        Ok(steps.giving(lower.body(&args[1..])?))
    }),
    Form::new("w/uniq", 1..=ANY, |lower, args| {
        let names = list::items(&args[0]).or_else(|error| match &args[0] {
            Value::Symbol(_) => Ok(args[..1].to_vec().into()),
            _ => Err(error),
        })?;
        lower.with_all_bound(names.iter().map(|name| (name, call("uniq", []))), &args[1..])
    }),
    Form::new("w/table", 1..=ANY, |lower, args| {
        let table = lower.declare(&args[0])?;
        Ok(Expr::sequence([table.bind(call("table", [])), lower.body(&args[1..])?, table.get()]))
    }),
];

static MAKE_MACRO: Native =
    Native::new("mac", 1..=1, |_, args| Ok(Value::record(&MACRO, [args[0].take()])));

static REST_LIST: Native = Native::new("fn", 1..=1, |_, args| list::of(args[0].take_items()?));

/// The name and the default of `(o name default)`.
fn optional(parameter: &Value) -> Result<Option<(Value, Value)>> {
    operands_of("o", parameter).map(|parts| Ok((car(&parts)?, car(&cdr(&parts)?)?))).transpose()
}

impl Lowering<'_> {
    /// A function, which its own body may call by `name`.
    pub(super) fn function(
        &mut self,
        parameters: &Value,
        body: &[Value],
        name: Option<&Value>,
    ) -> Result<Expr> {
        let mut lambda = Lambda { name: self.label.clone(), ..Lambda::default() };
        let mut steps = Steps::default();
        if let Some(name) = name {
            self.name_local(name, Local::Function(lambda.this.insert(Var::new()).clone()))?;
        }
        let mut parameters = list::iter(parameters);
        for parameter in &mut parameters {
            let is_name = !matches!(parameter, Value::Pair(_));
            let argument = if is_name { self.declare(&parameter)? } else { Var::new() };
            lambda.params.push(argument.clone());
            if !is_name {
                lambda.surplus = Surplus::Ignore;
            }
            if let Some((name, default)) = optional(&parameter)? {
                let value = argument.get_or(self.expr(&default)?);
                self.bind(&name, value, &mut steps)?;
                continue;
            }
            lambda.required = lambda.params.len();
            if !is_name {
                self.bind(&parameter, argument.get(), &mut steps)?;
            }
        }
        let rest = parameters.into_rest()?;
        if !rest.is_nil() {
            let gathered = Var::new();
            self.bind(&rest, Expr::native(&REST_LIST, [gathered.get()]), &mut steps)?;
            lambda.params.push(gathered);
            lambda.surplus = Surplus::Gather;
        }
        Ok(lambda.with_body(steps.giving(self.body(body)?)))
    }

    /// Lowers `(parameters . body)` as a function that calls itself `name`.
    fn recursive(&mut self, name: &Value, args: &[Value]) -> Result<Expr> {
        self.labelled(name, |lower| lower.function(&args[0], &args[1..], Some(name)))
    }

    /// Lowers `(name parameters . body)`, and assigns what `wrap` makes of the function.
    fn definition(&mut self, args: &[Value], wrap: fn(Expr) -> Expr) -> Result<Expr> {
        let place = self.variable(&args[0])?;
        let function =
            self.labelled(&args[0], |lower| lower.function(&args[1], &args[2..], None))?;
        Ok(place.assign(wrap(function)))
    }

    /// Runs `body` with the names of `pattern` bound to the parts of `value`.
    pub(super) fn with_bound(
        &mut self,
        pattern: &Value,
        value: Expr,
        body: &[Value],
    ) -> Result<Expr> {
        self.with_all_bound([(pattern, value)], body)
    }

    fn with_all_bound<'v>(
        &mut self,
        bindings: impl IntoIterator<Item = (&'v Value, Expr)>,
        body: &[Value],
    ) -> Result<Expr> {
        let (block, mut steps) = (self.scope.enter(), Steps::default());
        for (pattern, value) in bindings {
            self.bind(pattern, value, &mut steps)?;
        }
        let body = self.body(body)?;
        self.scope.leave(block);
        Ok(steps.giving(body))
    }

    fn bind(&mut self, pattern: &Value, value: Expr, steps: &mut Steps) -> Result<()> {
        nest(|| match optional(pattern)? {
            Some((name, _)) => self.bind(&name, value, steps),
            None if matches!(pattern, Value::Pair(_)) => self.destructure(pattern, value, steps),
            None => self.declare(pattern).map(|var| steps.run(var.bind(value))),
        })
    }

    fn destructure(&mut self, patterns: &Value, mut rest: Expr, steps: &mut Steps) -> Result<()> {
        let mut patterns = list::iter(patterns);
        for pattern in &mut patterns {
            let cell = steps.hold(rest);
            let mut part = call("car", [cell.get()]);
            if let Some((_, default)) = optional(&pattern)? {
                part = Expr::branch(call("acons", [cell.get()]), part, self.expr(&default)?);
            }
            self.bind(&pattern, part, steps)?;
            rest = call("cdr", [cell.get()]);
        }
        match patterns.into_rest()? {
            Value::Nil => Ok(()),
            name => self.bind(&name, rest, steps),
        }
    }
}
