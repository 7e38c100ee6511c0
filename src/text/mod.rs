//! Helpers for text: file names, dates, JSON, text files in any encoding, and wording for messages.

pub(crate) mod dates;
pub(crate) mod encoding;
mod file_names;
mod fold;
pub(crate) mod json;
mod safe_name;
mod ways;
mod words;

pub(crate) use parapara_core::names::alternatives;

pub(crate) use file_names::{
    drive_name, extension_in_lower_case, is_junk, is_system_folder, is_work_file, natural_key, path_from_bytes, slashed,
};
pub(crate) use fold::fold;
pub(crate) use safe_name::{MANIFEST_NAME, UniquePaths, safe_name};
pub(crate) use ways::{joined, relative};
pub(crate) use words::{counted, listed};
pub use words::{printable, starts_a_formula};
