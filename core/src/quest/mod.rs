//! quest.
