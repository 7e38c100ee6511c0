//! Unpacked folders: a file laid out as editable parts with a manifest. Handlers write the parts through [`Unpacking`],
//! and read them back through [`Packing`].

mod bounded_buffer;
mod compression;
pub(crate) mod manifest;
mod members;
mod name_lookup;
mod packing;
mod unpacking;

pub(crate) use bounded_buffer::packed_in_memory;
pub(crate) use compression::{Compression, STORED_FOLDER};
pub(crate) use members::MemberFile;
pub use packing::PackOptions;
pub(crate) use packing::Packing;
pub use unpacking::UnpackOptions;
pub(crate) use unpacking::Unpacking;
