//! notation/ski.
