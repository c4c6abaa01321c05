//! Lowers what `main` reaches to Core.
//!
//! A definition is lowered when it is first used, and once for each choice of dictionaries that it is
//! used with. A method of a known instance is then a plain call, and methods that nothing calls
//! are never looked at. Only polymorphic recursion leaves dictionaries to be passed at run time.

mod data;
mod dictionary;
mod lowerer;
mod matching;
mod request;
mod term;

pub use lowerer::lower;
