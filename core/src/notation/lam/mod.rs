//! notation/lam.
