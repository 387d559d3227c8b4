//! Global variables. Code holds each one directly, so a name is looked up only while lowering.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;

use super::{Library, Native};
use crate::engine::value::{Text, Value};

/// A global variable; it holds `Unset` until it is given a value.
pub struct Global {
    name: Text,
    value: RefCell<Value>,
    builtin: Cell<Option<&'static Native>>,
}

impl Global {
    pub fn name(&self) -> &Text {
        &self.name
    }

    #[inline(always)]
    pub fn get(&self) -> Value {
        self.value.borrow().clone()
    }

    /// Stores `value` and gives back the old one.
    #[inline]
    pub fn replace(&self, value: Value) -> Value {
        self.builtin.set(None);
        self.value.replace(value)
    }

    /// The library function that the global started with, unless it has been assigned since.
    #[inline]
    pub fn builtin(&self) -> Option<&'static Native> {
        self.builtin.get()
    }
}

/// The globals of one machine. Each is made when first named, so a new machine costs nothing.
pub struct Globals {
    library: &'static Library,
    by_name: HashMap<Text, Rc<Global>>,
}

impl Globals {
    pub fn new(library: &'static Library) -> Self {
        Self { library, by_name: HashMap::default() }
    }

    /// The global of this name, if it has been named before or is in the library.
    pub fn find(&mut self, name: &str) -> Option<Rc<Global>> {
        let known = self.by_name.get(name).cloned();
        known.or_else(|| self.library.get(name).map(|native| self.add(name, Some(native))))
    }

    pub fn get(&mut self, name: &str) -> Rc<Global> {
        self.find(name).unwrap_or_else(|| self.add(name, None))
    }

    fn add(&mut self, name: &str, builtin: Option<&'static Native>) -> Rc<Global> {
        let value = RefCell::new(builtin.map_or(Value::Unset, Value::Native));
        let global = Rc::new(Global { name: name.into(), value, builtin: Cell::new(builtin) });
        self.by_name.insert(global.name.clone(), global.clone());
        global
    }
}

/// A function holds the globals that it names, which hold it in turn; emptying them frees both.
impl Drop for Globals {
    fn drop(&mut self) {
        for global in self.by_name.values() {
            global.replace(Value::Unset);
        }
    }
}
