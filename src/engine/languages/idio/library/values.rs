//! Lists, equality and output.

use super::super::printer;
use super::unspecified;
use crate::engine::eval::{ANY, Intrinsic, Native};
use crate::engine::kernel::list;
use crate::engine::print::to_text;
use crate::engine::value::Value;

pub static NATIVES: &[Native] = &[
    Native::new("list", 0..=ANY, |_, args| list::of(args.iter_mut().map(Value::take))),
    Native::new("pair", 2..=2, |_, args| Ok(Value::cons(args[0].take(), args[1].take()))),
    Native::new("ph", 1..=1, |_, args| Ok(args[0].pair()?.head())),
    Native::new("pt", 1..=1, |_, args| Ok(args[0].pair()?.tail())),
    Native::new("null?", 1..=1, |_, args| Ok(args[0].is_nil().into())),
    Native::new("not", 1..=1, |machine, args| Ok((!machine.is_true(&args[0])?).into())),
    Native::new("eq?", 2..=2, |_, args| Ok(args[0].is(&args[1]).into()))
        .intrinsic(Intrinsic::Equal),
    Native::new("equal?", 2..=2, |_, args| Ok((args[0] == args[1]).into()))
        .intrinsic(Intrinsic::Equal),
    Native::new("display", 1..=1, |machine, args| {
        unspecified(machine.print(&to_text(&args[0], printer::display)?))
    }),
    Native::new("newline", 0..=0, |machine, _| unspecified(machine.print("\n"))),
];
