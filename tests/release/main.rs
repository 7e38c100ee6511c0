//! What earlier releases promised. A failure here is a break: mend the code, not the pin.
//!
//! `pins/` has a folder for each release, and `docs/library.md` says how to add one. `samples/` has self-made inputs.
//! Nothing is shared with the other tests, so that those are free to change.

mod api;
mod commands;
mod folders;
mod json;
mod library;
mod snapshot;
mod support;
mod viewer;
