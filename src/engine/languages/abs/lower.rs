//! Lowers the ABS syntax tree to the core's expressions.

use super::library::{LIBRARY, access, methods, operators, syntax};
use super::reader::tree::{ForIn, Function, Method, Node, Param, Target, Tree};
use super::source;
use crate::engine::error::{Error, Result};
use crate::engine::eval::{Expr, Lambda, Machine, Native, OpenScopes, Place, Surplus, Var};
use crate::engine::limits::nest;
use crate::engine::value::{Text, Value};

pub fn program(machine: &mut Machine, statements: &[Tree]) -> Result<Expr> {
    let mut lowering = Lowering { machine, scopes: OpenScopes::default(), arguments: None };
    let mut steps = lowering.all(statements)?;
    if steps.len() > 1 {
        steps.insert(steps.len() - 1, Expr::native(&syntax::LAST_STATEMENT, []));
    }
    Ok(Expr::sequence(steps))
}

struct Lowering<'a> {
    machine: &'a mut Machine,
    scopes: OpenScopes,
    /// The variable for `...` in the function being lowered.
    arguments: Option<Var>,
}

impl Lowering<'_> {
    fn lower(&mut self, tree: &Tree) -> Result<Expr> {
        nest(|| self.node(tree))
    }

    fn all<'t>(&mut self, trees: impl IntoIterator<Item = &'t Tree>) -> Result<Vec<Expr>> {
        trees.into_iter().map(|tree| self.lower(tree)).collect()
    }

    fn node(&mut self, node: &Node) -> Result<Expr> {
        Ok(match node {
            Node::Constant(value) => Expr::constant(value.clone()),
            Node::Template(pieces) => Expr::native(&syntax::TEMPLATE, self.all(pieces)?),
            Node::Mention(name) => {
                let variable = self.scopes.peek(self.machine, name)?;
                Expr::native(&syntax::MENTION, [variable, string(name)])
            }
            Node::Arguments => self.arguments.as_ref().map_or_else(|| Expr::array([]), Var::get),
            Node::Array(elements) if spreads(elements) => self.spread(Vec::new(), elements)?,
            Node::Array(elements) => Expr::array(self.all(elements)?),
            Node::Hash(parts) => Expr::native(&syntax::HASH, self.all(parts)?),
            Node::Function(written) => {
                let function = self.function(written)?;
                match &written.name {
                    Some(name) => self.place(name).assign(function),
                    None => function,
                }
            }
            Node::Read(Target::Variable(name)) => self.scopes.read(self.machine, name)?,
            Node::Read(Target::Element(subject, index)) => {
                Expr::native(&access::INDEX, self.all([subject, index])?)
            }
            Node::Read(Target::Property(subject, name)) => {
                Expr::native(&access::PROPERTY, [self.lower(subject)?, string(name)])
            }
            Node::OptionalProperty(subject, name) => {
                Expr::native(&access::OPTIONAL_PROPERTY, [self.lower(subject)?, string(name)])
            }
            Node::Slice { subject, start, end } => {
                Expr::native(&access::SLICE, self.all([subject, start, end])?)
            }
            Node::Call(callee, args) => {
                let callee = self.lower(callee)?;
                self.call(callee, Vec::new(), args)?
            }
            Node::Method(method) => self.method(method)?,
            Node::Prefix(symbol, operand) => self.prefix(symbol, operand)?,
            Node::Infix(symbol @ ("&&" | "||"), left, right) => {
                self.machine.note_use(symbol);
                let combine = if *symbol == "&&" { Expr::and } else { Expr::or };
                combine(self.lower(left)?, self.lower(right)?)
            }
            Node::Infix(symbol, left, right) => {
                Expr::native(self.operator(symbol)?, self.all([left, right])?)
            }
            Node::Assign(target, value) => self.assignment(target, None, value)?,
            Node::Update(symbol, target, operand) => {
                let operator = self.operator(symbol)?;
                self.assignment(target, Some(operator), operand)?
            }
            Node::Destructure(names, value) => self.destructuring(names, value)?,
            Node::Block(statements) => Expr::sequence(self.all(statements)?),
            Node::If { test, then, otherwise } => {
                Expr::branch(self.lower(test)?, self.lower(then)?, self.lower(otherwise)?)
            }
            Node::While { test, body } => {
                Expr::repeat(self.lower(test)?, self.lower(body)?, Expr::nil())
            }
            Node::For { counter, start, test, step, body } => {
                let start = self.place(counter).assign(self.lower(start)?);
                let repeat = Expr::repeat(self.lower(test)?, self.lower(body)?, self.lower(step)?);
                self.restoring(counter, Expr::sequence([start, repeat]))
            }
            Node::ForIn(each) => self.for_in(each)?,
            Node::Break => Expr::break_loop(),
            Node::Continue => Expr::continue_loop(),
            Node::Return(value) => self.lower(value)?.returned(),
        })
    }

    fn place(&mut self, name: &Text) -> Place {
        self.scopes.place(self.machine, name)
    }

    /// The builtin or operator of this name, whatever variable shares the name.
    fn builtin(&mut self, name: &str) -> Option<&'static Native> {
        self.machine.note_use(name);
        LIBRARY.get(name)
    }

    fn operator(&mut self, symbol: &str) -> Result<&'static Native> {
        self.builtin(symbol).ok_or_else(|| Error::unbound(symbol))
    }

    fn prefix(&mut self, symbol: &str, operand: &Tree) -> Result<Expr> {
        Ok(match (symbol, &**operand) {
            ("-", Node::Constant(Value::Float(number))) => Expr::constant(-number.get()),
            ("-", _) => Expr::native(&operators::NEGATIVE, [self.lower(operand)?]),
            ("+", _) => Expr::native(&operators::POSITIVE, [self.lower(operand)?]),
            ("~", _) => Expr::native(&operators::COMPLEMENT, [self.lower(operand)?]),
            _ => Expr::branch(self.lower(operand)?, Expr::constant(false), Expr::constant(true)),
        })
    }

    fn method(&mut self, Method { receiver, name, args, is_optional }: &Method) -> Result<Expr> {
        let receiver = self.lower(receiver)?;
        match self.builtin(name).map(Expr::constant) {
            Some(builtin) if methods::ACCEPTING_HASHES.contains(&name.as_str()) => {
                self.call(Expr::constant(&methods::SEND), vec![builtin, receiver], args)
            }
            Some(builtin) => self.call(builtin, vec![receiver], args),
            None => {
                let variable = self.scopes.peek(self.machine, name)?;
                let lookup = [receiver, string(name), variable, Expr::constant(*is_optional)];
                self.call(Expr::native(&methods::LOOKUP, lookup), Vec::new(), args)
            }
        }
    }

    /// Calls `callee` with the arguments `first` and then `args`.
    fn call(&mut self, callee: Expr, mut first: Vec<Expr>, args: &[Tree]) -> Result<Expr> {
        if spreads(args) {
            return Ok(Expr::native(&syntax::APPLY, [callee, self.spread(first, args)?]));
        }
        first.extend(self.all(args)?);
        Ok(callee.call(first))
    }

    /// An array of `first` and then `list`, with the elements of `...` in its place.
    fn spread(&mut self, first: Vec<Expr>, list: &[Tree]) -> Result<Expr> {
        let mut arrays = vec![Expr::array(first)];
        for part in list {
            let value = self.lower(part)?;
            arrays.push(if let Node::Arguments = **part { value } else { Expr::array([value]) });
        }
        Ok(Expr::native(&syntax::SPREAD, arrays))
    }

    fn function(&mut self, function: &Function) -> Result<Expr> {
        self.scopes.enter_function();
        let outer = std::mem::replace(&mut self.arguments, function.uses_arguments.then(Var::new));
        let name = Some(source::of(function)?);
        let mut head = Lambda { name, surplus: Surplus::Ignore, ..Lambda::default() };
        let mut steps = Vec::new();
        for Param { name, default } in &function.params {
            // A default sees the parameters before its own, so it is lowered first.
            let default = default.as_ref().map(|default| self.lower(default)).transpose()?;
            let param = self.scopes.declare(name);
            match default {
                Some(default) => steps.push(self.place(name).assign(param.get_or(default))),
                None => head.required += 1,
            }
            head.params.push(param);
        }
        steps.push(self.lower(&function.body)?);
        if let Some(arguments) = std::mem::replace(&mut self.arguments, outer) {
            head.surplus = Surplus::Gather;
            head.params.push(Var::new());
            let given = Vec::from_iter(head.params.iter().map(Var::get));
            steps.insert(0, arguments.bind(Expr::native(&syntax::ARGUMENTS, given)));
        }
        head.locals = self.scopes.leave_function();
        Ok(head.with_body(Expr::sequence(steps)))
    }

    /// `target = value`, or with an operator, `target += value` and its kin.
    fn assignment(
        &mut self,
        target: &Target,
        operator: Option<&'static Native>,
        value: &Tree,
    ) -> Result<Expr> {
        let value = self.lower(value)?;
        let (subject, key, read, write) = match target {
            Target::Variable(name) => {
                let place = self.place(name);
                return Ok(match operator {
                    Some(operator) => {
                        place.update(self.scopes.read(self.machine, name)?, operator, value)
                    }
                    None => Expr::sequence([place.assign(value), Expr::nil()]),
                });
            }
            Target::Element(subject, index) => {
                (self.lower(subject)?, self.lower(index)?, &access::INDEX, &access::SET_INDEX)
            }
            Target::Property(subject, name) => {
                (self.lower(subject)?, string(name), &access::PROPERTY, &access::SET_PROPERTY)
            }
        };
        let Some(operator) = operator else {
            return Ok(Expr::native(write, [subject, key, value]));
        };
        let (holder, at) = (Var::new(), Var::new());
        let new = Expr::native(operator, [Expr::native(read, [holder.get(), at.get()]), value]);
        let store = Expr::native(write, [holder.get(), at.get(), new]);
        Ok(Expr::sequence([holder.bind(subject), at.bind(key), store]))
    }

    fn destructuring(&mut self, names: &[Text], value: &Tree) -> Result<Expr> {
        let whole = Var::new();
        let mut steps = vec![whole.bind(self.lower(value)?)];
        for (index, name) in names.iter().enumerate() {
            let args = [whole.get(), Expr::constant(index as f64), string(name)];
            steps.push(self.place(name).assign(Expr::native(&syntax::PART, args)));
        }
        steps.push(Expr::nil());
        Ok(Expr::sequence(steps))
    }

    /// Counts through `order`: the array itself, which may grow meanwhile, or the keys of the hash.
    fn for_in(&mut self, each: &ForIn) -> Result<Expr> {
        let [subject, keys, order, count] = std::array::from_fn(|_| Var::new());
        let start = Expr::sequence([
            subject.bind(self.lower(&each.subject)?),
            keys.bind(Expr::native(&syntax::KEYS_IN_ORDER, [subject.get()])),
            order.bind(keys.get().or(subject.get())),
            count.bind(Expr::constant(0.0)),
        ]);
        let more = || Expr::native(&syntax::HAS_INDEX, [order.get(), count.get()]);
        let key = || {
            let of_hash = Expr::native(&access::INDEX, [keys.get(), count.get()]);
            Expr::branch(keys.get(), of_hash, count.get())
        };
        let mut body = Vec::from_iter(each.key.iter().map(|name| self.place(name).assign(key())));
        let value = Expr::native(&access::INDEX, [subject.get(), key()]);
        body.extend([self.place(&each.value).assign(value), self.lower(&each.body)?]);
        let next = Expr::native(&syntax::NEXT_INDEX, [count.get(), Expr::constant(1.0)]);
        let step = Place::Local(count.clone()).assign(next);
        let mut repeat = Expr::repeat(more(), Expr::sequence(body), step);
        for name in each.key.iter().chain([&each.value]) {
            repeat = self.restoring(name, repeat);
        }
        if let Some(if_empty) = &each.if_empty {
            let if_empty = Expr::sequence([self.lower(if_empty)?, Expr::nil()]);
            repeat = Expr::branch(more(), repeat, if_empty);
        }
        Ok(Expr::sequence([start, repeat]))
    }

    /// Runs a loop, and then gives its variable back what it held before, which may be nothing.
    fn restoring(&mut self, name: &Text, repeat: Expr) -> Expr {
        let (place, saved) = (self.place(name), Var::new());
        Expr::sequence([saved.bind(place.peek()), repeat, place.assign(saved.get()), Expr::nil()])
    }
}

fn spreads(list: &[Tree]) -> bool {
    list.iter().any(|part| matches!(**part, Node::Arguments))
}

fn string(text: &Text) -> Expr {
    Expr::constant(Value::Str(text.clone()))
}
