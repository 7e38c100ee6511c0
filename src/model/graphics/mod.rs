//! What is known of graphics files apart from their formats.

mod role;

pub(crate) use role::{CompanionChoice, Role};
