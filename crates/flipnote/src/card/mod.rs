//! What Flipnote Studio keeps beside its notes: lists, options, and the names of folders and files.
//!
//! No real list or option file was available, so nothing here was tried on a console.

mod list;
mod names;
mod options;

pub use list::{Entry, List, ListKind, Sticker, undescribed_list};
pub use names::{FolderKind, NameSeed, app_folder, app_region, entry_prefix, is_app_folder, note_key};
pub use options::{Options, Setting};
