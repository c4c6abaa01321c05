//! Conversions of terms, and questions about what they do.
//!
//! ```
//! use zxski_driver::{Source, workbench::{TermSettings, infer}};
//!
//! let found = infer(Source::inline("S(KS)K")?, &TermSettings::default())?;
//! assert_eq!((found.result.as_str(), found.arity), ("a->b->c->a(b c)", 3));
//! # Ok::<(), zxski_driver::Error>(())
//! ```

mod convert;
mod questions;
mod search;
mod terms;

pub use convert::{ALGORITHMS, CONVERSIONS, ConvertRequest, ConvertTo, Converted, convert};
pub use questions::{Compared, Extracted, Inferred, Relation, compare, extract, infer};
pub use search::{Found, SearchRequest, search};
pub use terms::TermSettings;
pub use zxski_core::workbench::{Algorithm, Progress as SearchProgress, Target as TermTarget};
