//! The released crates' public items. Nothing here runs: a change that would break a program which
//! uses one of them keeps this from compiling. An item takes one line, so rustfmt is kept away.

#![allow(dead_code, reason = "it is enough that they compile")]

use std::panic::{RefUnwindSafe, UnwindSafe};

/// The traits that a type has unless something in it takes them away.
trait Plain: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Plain for T {}

macro_rules! implements {
    ($type:ty: $($bounds:tt)*) => {
        const fn has_traits<T: $($bounds)*>() {}
        has_traits::<$type>();
    };
}

/// The enum has these variants, and `as` numbers them from 0 in this order.
macro_rules! numbered {
    ($type:ty: $($variant:ident),*) => {
        let numbers = [$(<$type>::$variant as usize),*];
        let mut index = 0;
        while index < numbers.len() {
            assert!(numbers[index] == index, "a variant has another number");
            index += 1;
        }
    };
}

#[rustfmt::skip]
mod core;
#[rustfmt::skip]
mod emulator;
#[rustfmt::skip]
mod z80_target;
