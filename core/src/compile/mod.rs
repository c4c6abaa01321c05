//! From terms to cells.
