//! A format, and its entry in the table.

use std::fmt;

use crate::bundle::Layout;
use crate::model::Handler;
use crate::storage::Blob;

/// One row of the table of formats.
pub(crate) struct FormatEntry {
    pub name: &'static str,
    pub title: &'static str,
    /// The extensions in lower case, the usual one first. A file that has the extension of a note but is not recognised
    /// is reported as damaged, instead of being passed over.
    pub extensions: &'static [&'static str],
    pub kind: Kind,
    pub recognises: fn(&Probe<'_>) -> bool,
    pub handler: &'static dyn Handler,
}

/// What a format holds, which decides how walks and batches treat it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Note,
    /// A file system, which every command walks as it does a folder.
    Disk,
    /// A zip, tar or 7z archive, which is walked as a disk is, and never written.
    Bundle(Layout),
    /// A container that `convert` walks into, and that `info` and `check` take as one file.
    Archive,
    Picture,
    Sound,
    /// A game's messages.
    Text,
    /// Nothing that becomes a picture, a sound or a text.
    Other,
}

impl Kind {
    /// Whether it is what a game shows or plays.
    pub fn is_asset(self) -> bool {
        matches!(self, Self::Picture | Self::Sound | Self::Text)
    }
}

/// What a format may look at to recognise a file.
pub(crate) struct Probe<'a> {
    /// The first [`Blob::HEAD`] bytes, or all of a shorter file.
    pub head: &'a [u8],
    pub blob: &'a Blob,
    /// The file's name. Both this and `extension` are in lower case.
    pub name: &'a str,
    pub extension: &'a str,
}

/// A format that parapara reads.
#[derive(Clone, Copy)]
pub struct Format(pub(super) &'static FormatEntry);

impl Format {
    /// Its short name, such as `ppm`.
    pub fn name(self) -> &'static str {
        self.0.name
    }

    /// What people call it, such as `DSi Flipnote`.
    pub fn title(self) -> &'static str {
        self.0.title
    }

    /// Whether it is zip, tar or 7z, whose files are read as those of a folder are, and never written.
    pub fn is_ordinary_archive(self) -> bool {
        self.layout().is_some()
    }

    pub(crate) fn extension(self) -> &'static str {
        self.0.extensions.first().unwrap_or(&"bin")
    }

    pub(crate) fn has_extension(self, extension: &str) -> bool {
        self.0.extensions.iter().any(|ours| ours.eq_ignore_ascii_case(extension))
    }

    pub(crate) fn of(entry: &'static FormatEntry) -> Self {
        Self(entry)
    }

    pub(crate) fn is(self, entry: &FormatEntry) -> bool {
        self.name() == entry.name
    }

    pub(crate) fn is_headerless(self) -> bool {
        self.handler().is_headerless()
    }

    /// Whether a conversion works on the members of such a file, instead of on the file itself.
    pub(crate) fn is_walked_into(self) -> bool {
        self.is_like_a_folder() || self.kind() == Kind::Archive
    }

    /// Whether every walk goes into such a file.
    pub(crate) fn is_like_a_folder(self) -> bool {
        matches!(self.kind(), Kind::Disk | Kind::Bundle(_))
    }

    pub(crate) fn layout(self) -> Option<Layout> {
        if let Kind::Bundle(layout) = self.kind() { Some(layout) } else { None }
    }

    pub(crate) fn kind(self) -> Kind {
        self.0.kind
    }

    pub(crate) fn handler(self) -> &'static dyn Handler {
        self.0.handler
    }
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

impl Eq for Format {}

impl fmt::Debug for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
