//! Places, and the forms that assign them. The forms inside a place are evaluated once.

use super::super::library::{car, store};
use super::super::{name_of, truth};
use super::{Form, Head, Lowering, Steps, call, operands_of, special};
use crate::engine::error::{Error, Result};
use crate::engine::eval::{ANY, Expr, Native, Place, Var};
use crate::engine::kernel::list;
use crate::engine::limits::nest;
use crate::engine::value::Value;

pub static FORMS: &[Form] = &[
    Form::new("=", 0..=ANY, |lower, args| {
        lower.assign_all(args.chunks(2).map(|pair| (&pair[0], pair.get(1).unwrap_or(&Value::Nil))))
    }),
    Form::new("assign", 0..=ANY, |lower, args| {
        let assignments = args.chunks(2).map(|pair| {
            Ok(lower.variable(&pair[0])?.assign(lower.value_for(&pair[0], pair.get(1))?))
        });
        assignments.collect::<Result<Vec<_>>>().map(Expr::sequence)
    }),
    Form::new("set", 0..=ANY, |lower, places| lower.fill(places, &truth(true))),
    Form::new("wipe", 0..=ANY, |lower, places| lower.fill(places, &Value::Nil)),
    Form::new("or=", 2..=2, |lower, args| {
        let mut steps = Steps::default();
        let target = lower.target(&args[0], &mut steps)?;
        Ok(steps.giving(target.read().or(target.write(lower.expr(&args[1])?))))
    }),
    Form::new("++", 1..=2, |lower, args| lower.adjust("+", args)),
    Form::new("--", 1..=2, |lower, args| lower.adjust("-", args)),
    Form::new("zap", 2..=ANY, |lower, args| {
        let mut steps = Steps::default();
        let target = lower.target(&args[1], &mut steps)?;
        let function = steps.hold(lower.expr(&args[0])?);
        let more = steps.hold_all(lower.exprs(&args[2..])?);
        let all = Vec::from_iter([target.read()].into_iter().chain(more.iter().map(Var::get)));
        Ok(steps.giving(target.write(function.get().call(all))))
    }),
    Form::new("push", 2..=2, |lower, args| {
        let mut steps = Steps::default();
        let item = steps.hold(lower.expr(&args[0])?).get();
        let push = match lower.target(&args[1], &mut steps)? {
            Target::Element(container, index, None) => {
                Expr::native(&PUSH_AT, [container.get(), index.get(), item])
            }
            target => target.write(call("cons", [item, target.read()])),
        };
        Ok(steps.giving(push))
    }),
    Form::new("pushnew", 2..=3, |lower, args| lower.modify("adjoin", args, 1)),
    Form::new("pull", 2..=2, |lower, args| lower.modify("rem", args, 1)),
    Form::new("togglemem", 2..=3, |lower, args| {
        let mut steps = Steps::default();
        let item = steps.hold(lower.expr(&args[0])?);
        let target = lower.target(&args[1], &mut steps)?;
        let operands = || vec![item.get(), target.read()];
        let added =
            call("adjoin", Vec::from_iter(operands().into_iter().chain(lower.exprs(&args[2..])?)));
        Ok(steps.giving(target.write(Expr::branch(
            call("mem", operands()),
            call("rem", operands()),
            added,
        ))))
    }),
    Form::new("insort", 3..=3, |lower, args| lower.modify("insert-sorted", args, 2)),
    Form::new("insortnew", 3..=3, |lower, args| lower.modify("reinsert-sorted", args, 2)),
    Form::new("pop", 1..=1, |lower, args| {
        let mut steps = Steps::default();
        let target = lower.target(&args[0], &mut steps)?;
        let old = steps.hold(target.read());
        steps.run(target.write(call("cdr", [old.get()])));
        Ok(steps.giving(call("car", [old.get()])))
    }),
    Form::new("swap", 2..=2, |lower, places| lower.rotate(places)),
    Form::new("rotate", 0..=ANY, |lower, places| lower.rotate(places)),
];

/// Takes a container, an index and an item. A key that a table has is looked up only once.
static PUSH_AT: Native = Native::new("push", 3..=3, |machine, args| {
    let mut item = args[2].take();
    let (container, index) = (&args[0], &args[1]);
    if let Value::Table(table) = container
        && let Some(list) = table.update(index, |old| Value::cons(item.take(), old))
    {
        return Ok(list);
    }
    let old = machine.call(container, &mut [index.clone()])?;
    store(container, index, Value::cons(item, old))
});

/// A function that names a part of a pair.
struct Accessor {
    name: &'static str,
    /// The function that leads to the pair, if that is not the operand itself.
    path: Option<&'static str>,
    setter: &'static str,
}

static ACCESSORS: [Accessor; 5] = [
    Accessor { name: "car", path: None, setter: "scar" },
    Accessor { name: "cdr", path: None, setter: "scdr" },
    Accessor { name: "caar", path: Some("car"), setter: "scar" },
    Accessor { name: "cadr", path: Some("cdr"), setter: "scar" },
    Accessor { name: "cddr", path: Some("cdr"), setter: "scdr" },
];

/// A place whose operands have been evaluated.
enum Target {
    Variable(Place),
    Part(&'static Accessor, Var),
    /// A list, a string or a table; an index; and a default, which only reading uses.
    Element(Var, Var, Option<Var>),
}

impl Target {
    fn read(&self) -> Expr {
        match self {
            Self::Variable(Place::Local(var)) => var.get(),
            Self::Variable(Place::Global(global)) => Expr::global(global.clone()),
            Self::Part(accessor, list) => call(accessor.name, [list.get()]),
            Self::Element(container, index, default) => container
                .get()
                .call(Vec::from_iter([index].into_iter().chain(default).map(Var::get))),
        }
    }

    /// Stores `value`, and gives it.
    fn write(&self, value: Expr) -> Expr {
        match self {
            Self::Variable(place) => place.clone().assign(value),
            Self::Part(Accessor { path: None, setter, .. }, pair) => {
                call(setter, [pair.get(), value])
            }
            Self::Part(Accessor { path: Some(path), setter, .. }, list) => {
                // Computing the value may relink the list, so the path is followed afterwards.
                let mut steps = Steps::default();
                let value = steps.hold(value);
                steps.giving(call(setter, [call(path, [list.get()]), value.get()]))
            }
            Self::Element(container, index, _) => {
                call("sref", [container.get(), value, index.get()])
            }
        }
    }
}

impl Lowering<'_> {
    /// Adds the evaluation of the operands of `place` to `steps`.
    fn target(&mut self, place: &Value, steps: &mut Steps) -> Result<Target> {
        nest(|| match place {
            Value::Symbol(name) if let Some(expansion) = special::expand(name)? => {
                self.target(&expansion, steps)
            }
            Value::Pair(pair) => match self.classify(&pair.head(), &pair.tail())? {
                Head::Expands(expansion) => self.target(&expansion, steps),
                Head::Callee => self.call_target(place, steps),
                Head::Form(_) => Err(Error::not("a place", place)),
            },
            _ => self.variable(place).map(Target::Variable),
        })
    }

    /// Any call but an accessor's is taken for indexing; if it is not, storing fails when it runs.
    fn call_target(&mut self, place: &Value, steps: &mut Steps) -> Result<Target> {
        let parts = list::items(place)?;
        let [head, operand, default @ ..] = &parts[..] else {
            return Err(Error::not("a place", place));
        };
        if let Some(key) = operands_of("get", head) {
            return self.target(&list::of([operand.clone(), car(&key)?])?, steps);
        }
        let mut hold = |form| self.expr(form).map(|value| steps.hold(value));
        Ok(match ACCESSORS.iter().find(|accessor| name_of(head) == Some(accessor.name)) {
            Some(accessor) => Target::Part(accessor, hold(operand)?),
            None => {
                Target::Element(hold(head)?, hold(operand)?, default.first().map(hold).transpose()?)
            }
        })
    }

    fn assign_all<'v>(
        &mut self,
        pairs: impl Iterator<Item = (&'v Value, &'v Value)>,
    ) -> Result<Expr> {
        let mut steps = Steps::default();
        for (place, value) in pairs {
            let target = self.target(place, &mut steps)?;
            steps.run(target.write(self.value_for(place, Some(value))?));
        }
        Ok(Expr::sequence(steps.0))
    }

    fn fill(&mut self, places: &[Value], value: &Value) -> Result<Expr> {
        self.assign_all(places.iter().map(|place| (place, value)))
    }

    /// Lowers `(place amount)`. A variable is read before the amount is computed, any other after.
    fn adjust(&mut self, operator: &'static str, args: &[Value]) -> Result<Expr> {
        let mut steps = Steps::default();
        let target = self.target(&args[0], &mut steps)?;
        let mut amount = self.expr(args.get(1).unwrap_or(&Value::Int(1)))?;
        if !matches!(target, Target::Variable(_)) {
            amount = steps.hold(amount).get();
        }
        Ok(steps.giving(target.write(call(operator, [target.read(), amount]))))
    }

    /// Calls `function` on `args`, and stores the result in the one at `position`, which is a place.
    fn modify(&mut self, function: &'static str, args: &[Value], position: usize) -> Result<Expr> {
        let mut steps = Steps::default();
        let before = steps.hold_all(self.exprs(&args[..position])?);
        let target = self.target(&args[position], &mut steps)?;
        let after = self.exprs(&args[position + 1..])?;
        let all = Vec::from_iter(before.iter().map(Var::get).chain([target.read()]).chain(after));
        Ok(steps.giving(target.write(call(function, all))))
    }

    fn rotate(&mut self, places: &[Value]) -> Result<Expr> {
        let (mut steps, mut targets, mut values) = (Steps::default(), Vec::new(), Vec::new());
        for place in places {
            let target = self.target(place, &mut steps)?;
            values.push(steps.hold(target.read()));
            targets.push(target);
        }
        for (target, next) in targets.iter().zip(values.iter().cycle().skip(1)) {
            steps.run(target.write(next.get()));
        }
        Ok(Expr::sequence(steps.0))
    }
}
