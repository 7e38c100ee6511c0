//! `parapara._native`, the extension module behind the Python package in `../parapara`. That package shapes arguments and
//! results for Python; this crate calls the engine without the GIL. Neither knows any format.

#![cfg(feature = "extension")]

mod arguments;
mod batch;
mod commands;
mod file;
mod messages;
mod pictures;
mod running;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        arguments::keywords_of,
        batch::convert,
        commands::{
            card_add, card_authors, card_list, compress, create, decompress, import_files, patch_apply, patch_make,
            recover, run_program,
        },
        file::Handle,
        pictures::{Player, encode_picture, encode_sound},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
