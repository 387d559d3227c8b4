//! The operations that run without a call when their operands are of the commonest types.

use crate::engine::value::Value;

/// What a library function is known to do with two integers or two floats. Any other operands, and
/// any result that would overflow, go to the function itself.
#[derive(Clone, Copy)]
pub enum Intrinsic {
    Add,
    Subtract,
    Multiply,
    /// Only of positive whole numbers, on which every definition agrees.
    Remainder,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
    /// An array and an index from zero that is in range.
    Index,
}

impl Intrinsic {
    #[inline(always)]
    pub(super) fn apply(self, left: &Value, right: &Value, falsehood: &Value) -> Option<Value> {
        let holds = match (self, left, right) {
            (Self::Add | Self::Subtract | Self::Multiply | Self::Remainder, ..) => {
                return self.arithmetic(left, right);
            }
            (Self::Index, Value::Array(array), Value::Int(index)) => {
                return array.get(usize::try_from(*index).ok()?);
            }
            (Self::Index, Value::Array(array), Value::Float(index)) => {
                return array.get(whole(*index)? as usize);
            }
            (_, Value::Int(a), Value::Int(b)) => self.compare(a, b)?,
            (_, Value::Float(a), Value::Float(b)) => self.compare(a, b)?,
            _ => return None,
        };
        Some(if holds || !falsehood.is_nil() { Value::Bool(holds) } else { Value::Nil })
    }

    #[inline(always)]
    pub(super) fn arithmetic(self, left: &Value, right: &Value) -> Option<Value> {
        match (left, right) {
            (&Value::Int(a), &Value::Int(b)) => Some(Value::Int(match self {
                Self::Add => a.checked_add(b)?,
                Self::Subtract => a.checked_sub(b)?,
                Self::Multiply => a.checked_mul(b)?,
                Self::Remainder if a >= 0 && b > 0 => a % b,
                _ => return None,
            })),
            (&Value::Float(a), &Value::Float(b)) => Some(Value::Float(match self {
                Self::Add => a + b,
                Self::Subtract => a - b,
                Self::Multiply => a * b,
                Self::Remainder if a > 0.0 => whole(a)?.checked_rem(whole(b)?)? as f64,
                _ => return None,
            })),
            _ => None,
        }
    }

    #[inline(always)]
    fn compare<T: PartialOrd>(self, a: &T, b: &T) -> Option<bool> {
        Some(match self {
            Self::Less => a < b,
            Self::AtMost => a <= b,
            Self::Greater => a > b,
            Self::AtLeast => a >= b,
            Self::Equal => a == b,
            Self::Unequal => a != b,
            _ => return None,
        })
    }
}

/// A float that is a whole number from zero to 2^53.
#[inline(always)]
fn whole(number: f64) -> Option<i64> {
    let whole = number as i64;
    (whole as f64 == number && (0..1 << 53).contains(&whole)).then_some(whole)
}
