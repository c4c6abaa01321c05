//! What the compiler accepts, refuses and infers. The cases of the command line run its programs.

mod inference;
mod refusals;
mod robustness;

use zxski_haskell::{IntBits, check_library};

#[test]
fn the_whole_library_has_its_types_at_both_widths() {
    for int_bits in [IntBits::Sixteen, IntBits::SixtyFour] {
        assert_eq!(check_library(None, int_bits), []);
    }
}

#[test]
fn a_fault_in_an_unused_part_of_a_library_is_found() {
    let header = "{-# LANGUAGE NoImplicitPrelude #-}\n";
    let faulty = format!("{header}first :: a -> b -> a\nfirst x y = y");
    let files = [("Zx.Wired", header), ("Prelude", header), ("Faulty", faulty.as_str())];
    let errors = check_library(Some(&files), IntBits::Sixteen);
    assert_eq!(errors[0].to_string(), "expected `a`, found `b` (in the library's Faulty, line 3)");
}
