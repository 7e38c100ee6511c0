//! The public paths. They join the engine to the table of formats and to the disk, and add no logic of their own.

mod modules;
mod workspaces;

pub use modules::*;
