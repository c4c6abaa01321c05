//! Keeps deep programs from overflowing the stack.
//!
//! Long things, such as lists, blocks and clauses, are vectors in every tree. What really nests is
//! limited to [`MAX_NESTING`], so that a tree can be dropped, and each pass recurses through [`deep`].

use crate::error::{Problem, Span};

/// A browser's call stack cannot grow, so there each binding in a `do` counts as a level too.
pub const STACK_GROWS: bool = !cfg!(target_family = "wasm");

/// How deep an expression, a pattern or a type may nest.
pub const MAX_NESTING: usize = if STACK_GROWS { 2_500 } else { 250 };

pub fn too_deep(span: Span) -> Box<Problem> {
    Problem::limit(format!("this is nested more than {MAX_NESTING} deep"), span)
        .help("give a part of it a name of its own")
}

/// Runs one level of a recursion, on more stack from the heap if there is little left.
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    if !STACK_GROWS {
        return level();
    }
    // What is left must be enough to drop a tree of the greatest depth.
    stacker::maybe_grow(1 << 20, 8 << 20, level)
}
