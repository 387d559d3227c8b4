//! The two ways in which the languages resolve names while lowering.

use foldhash::fast::FixedState;
use indexmap::IndexMap;

use super::{Expr, Machine, Place, Var};
use crate::engine::error::Result;
use crate::engine::limits::tick;
use crate::engine::value::Text;

/// Block scope: a name means its innermost binding so far.
pub struct Lexical<T = Var>(Vec<(Text, T)>);

impl<T> Default for Lexical<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Lexical<T> {
    pub fn add(&mut self, name: &Text, meaning: T) {
        self.0.push((name.clone(), meaning));
    }

    pub fn find(&self, name: &str) -> Option<&T> {
        self.0.iter().rev().find(|(bound, _)| bound.as_str() == name).map(|(_, meaning)| meaning)
    }

    /// Every binding, outermost first.
    pub fn bindings(&self) -> &[(Text, T)] {
        &self.0
    }

    /// The start of a block, for [`Self::leave`].
    pub fn enter(&self) -> usize {
        self.0.len()
    }

    /// Forgets the bindings made since `block` was entered.
    pub fn leave(&mut self, block: usize) {
        self.0.truncate(block);
    }
}

impl Lexical {
    /// Binds `name` to a new variable.
    pub fn declare(&mut self, name: &Text) -> Var {
        let var = Var::new();
        self.add(name, var.clone());
        var
    }

    pub fn place(&self, machine: &mut Machine, name: &str) -> Place {
        self.find(name)
            .map_or_else(|| Place::Global(machine.global(name)), |var| Place::Local(var.clone()))
    }

    pub fn read(&self, machine: &mut Machine, name: &str) -> Expr {
        self.find(name).map_or_else(|| Expr::global(machine.global(name)), Var::get)
    }
}

/// Function scope: an assignment writes the innermost function's own variable, and a read finds the
/// innermost one that has been assigned by then.
///
/// A name gets a variable in each enclosing function; the compiler drops those never assigned.
#[derive(Default)]
pub struct OpenScopes(Vec<IndexMap<Text, Binding, FixedState>>);

#[derive(Default)]
struct Binding {
    var: Var,
    always_set: bool,
}

impl OpenScopes {
    pub fn enter_function(&mut self) {
        self.0.push(IndexMap::default());
    }

    /// Ends the innermost function, and gives its [`Lambda::locals`](super::Lambda::locals).
    pub fn leave_function(&mut self) -> Vec<Var> {
        let bindings = self.0.pop().unwrap_or_default().into_values();
        bindings.filter(|binding| !binding.always_set).map(|binding| binding.var).collect()
    }

    /// Binds `name` in the innermost function to a variable that the caller declares, as a
    /// parameter or with [`Var::bind`], and that has a value before it is read.
    pub fn declare(&mut self, name: &Text) -> Var {
        let var = Var::new();
        if let Some(scope) = self.0.last_mut() {
            scope.insert(name.clone(), Binding { var: var.clone(), always_set: true });
        }
        var
    }

    pub fn place(&mut self, machine: &mut Machine, name: &Text) -> Place {
        match self.0.last_mut() {
            Some(scope) => Place::Local(scope.entry(name.clone()).or_default().var.clone()),
            None => Place::Global(machine.globals.get(name)),
        }
    }

    pub fn read(&mut self, machine: &mut Machine, name: &Text) -> Result<Expr> {
        self.search(name, || Expr::global(machine.global(name)))
    }

    /// Like [`Self::read`], but a name that has no value gives `Unset`.
    pub fn peek(&mut self, machine: &mut Machine, name: &Text) -> Result<Expr> {
        self.search(name, || Place::Global(machine.globals.get(name)).peek())
    }

    fn search(&mut self, name: &Text, global: impl FnOnce() -> Expr) -> Result<Expr> {
        let declares = |scope: &IndexMap<Text, Binding, _>| {
            scope.get(name).is_some_and(|binding| binding.always_set)
        };
        let (mut expr, inner) = match self.0.iter().rposition(declares) {
            Some(level) => (self.0[level][name].var.get(), level + 1),
            None => (global(), 0),
        };
        for scope in &mut self.0[inner..] {
            tick()?;
            expr = scope.entry(name.clone()).or_default().var.get_or(expr);
        }
        Ok(expr)
    }
}
