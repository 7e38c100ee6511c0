//! Where a result of `convert` came from, so that an edit of it can go back.

use std::path::PathBuf;

use crate::model::Paired;

/// What a result shows of its input. Only a result that can be imported has one.
#[derive(Debug, Clone, Default)]
pub(crate) struct Origin {
    /// The member of the input that it shows; empty for the input itself.
    pub member: PathBuf,
    pub part: Part,
    /// What a picture was drawn with.
    pub paired: Option<Paired>,
    /// Whether it is a part of other results, which an edit of it changes too.
    pub is_shared: bool,
    /// Whether it holds all of its input, as the export of a font or of messages does. Its JSON can then be edited, which an
    /// atlas cannot, and only one such result of an input can be imported.
    pub is_complete: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Part {
    #[default]
    Whole,
    /// A cell, a wave or a texture.
    Number(usize),
    /// It is a folder, whose files are named by the numbers of their cells.
    NumberedFiles,
}
