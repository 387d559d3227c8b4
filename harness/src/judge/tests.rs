//! Pins each rule of comparison.
