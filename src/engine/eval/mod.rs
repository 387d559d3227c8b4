//! The one evaluator. A language lowers its code to an [`Expr`], in which names are already
//! resolved; that is compiled to instructions, which a [`Machine`] runs.

mod analyse;
mod code;
mod compile;
mod context;
mod execute;
mod expr;
mod fibers;
mod frame;
mod function;
mod globals;
mod intrinsic;
mod invoke;
mod machine;
mod native;
mod operations;
mod pattern;
mod scope;
mod settle;
mod sites;
mod variables;

pub use self::context::Context;
pub use self::expr::{Expr, Lambda, Place, Surplus, Var};
pub use self::function::Function;
pub use self::globals::Global;
pub use self::intrinsic::Intrinsic;
pub use self::invoke::{check_arity, wrong_arity};
pub use self::machine::Machine;
pub use self::native::{ANY, Library, Native};
pub use self::pattern::Pattern;
pub use self::scope::{Lexical, OpenScopes};
pub use self::settle::Depth;
