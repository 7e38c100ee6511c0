//! What Flipnote Studio keeps beside its notes: lists, options, and the names of folders and files.
//!
//! No real list or option file was available, so nothing here was tried on a console.

mod list;
mod names;
mod options;

pub use list::{Entry, List, ListKind, Sticker};
pub use names::{FolderKind, app_folder, app_region};
#[doc(hidden)]
pub use names::{NameSeed, entry_prefix, is_app_folder, note_key};
pub use options::{Options, Setting};
