//! Traits over the drafts and frames of both consoles, so that code which edits notes is written once.

mod draft;
mod dsi;
mod frame;
mod sealed;
mod three_ds;

pub use draft::AnyDraft;
pub use frame::AnyFrame;
