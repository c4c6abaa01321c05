//! Modules, and what each name refers to.
//!
//! Loading a module adds what it declares to the [`Entities`]. The bodies of its functions stay as
//! syntax until a [`Resolver`] is asked for them, so the library costs little more than its parsing.

mod binding;
mod declare;
mod entity;
mod expression;
mod fixity;
mod load;
mod pattern;
mod resolver;
mod scope;
pub mod tree;

pub use entity::*;
pub use load::Loader;
pub use resolver::Resolver;
