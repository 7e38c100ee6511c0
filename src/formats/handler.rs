//! What a format gives to the table. Commands know a format only through this.

use parapara_core::{Error, Faults, Result};
use parapara_flipnote::Note;
use parapara_nitro::compression::Codec;

use crate::convert::{Delivery, Options};
use crate::input::{Blob, Input, Member};
use crate::inspect::{CheckOptions, Description, Report};
use crate::notes::{EditOptions, Edited};
use crate::output::Sink;
use crate::unpacked::{Packing, Unpacking};

/// One line of the table.
pub(crate) struct Entry {
    pub name: &'static str,
    pub title: &'static str,
    /// In lower case, the usual one first. A file that has one but is not recognised counts as ruined, if it is a note.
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
    /// A container that `convert` walks into, and that `info` and `check` take as one file.
    Archive,
    Picture,
    Sound,
    /// Nothing that becomes a picture or a sound.
    Other,
}

/// Takes an opened note, and the bytes that it was read from.
pub(crate) type Play<'a> = dyn FnMut(&Note<'_>, &[u8]) -> Result<()> + 'a;

/// What the commands ask of a format.
pub(crate) trait Handler: Sync {
    fn describe(&self, input: &Input, options: &CheckOptions) -> Result<Description>;

    /// By default, a file is whole if it can be described.
    fn check(&self, input: &Input, options: &CheckOptions) -> Result<Report> {
        let mut faults = Faults::default();
        faults.require(self.describe(input, options));
        Ok(faults.into())
    }

    /// Whether it is known only by its name, which says nothing of whether it is compressed.
    fn is_headerless(&self) -> bool {
        false
    }

    fn convert(&self, input: &Input, _options: &Options, delivery: &Delivery<'_>) -> Result<()> {
        let title = input.format().title();
        delivery.nothing(title, format!("a {title} holds no picture or sound; try info or unpack"))
    }

    /// Hands a note to `play`, salvaged if that was asked for and is needed. `warn` hears of any damage.
    fn open_note(&self, input: &Input, _options: &Options, _warn: &dyn Fn(&Error), _play: &mut Play<'_>) -> Result<()> {
        Err(Error::request(format!("a {} is not a note", input.format().title())))
    }

    fn has_members(&self) -> bool {
        false
    }

    fn members(&self, input: &Input) -> Result<Vec<Member>> {
        Err(Error::request(format!("a {} has no members", input.format().title())))
    }

    fn edit(&self, input: &Input, _options: &EditOptions, _warn: &dyn Fn(&Error)) -> Result<Edited> {
        Err(Error::unsupported(format!("a {} cannot be edited", input.format().title())))
    }

    fn unpack(&self, input: &Input, _folder: &Unpacking<'_>) -> Result<()> {
        Err(Error::unsupported(format!("a {} has no parts to unpack", input.format().title())))
    }

    /// Whether a folder with no manifest can be packed: its manifest is then empty, and all its files are unlisted.
    fn packs_plain_folders(&self) -> bool {
        false
    }

    /// The compression that such a folder gets when it is packed under this extension.
    fn compression_for(&self, _extension: &str) -> Option<Codec> {
        None
    }

    fn pack(&self, folder: &Packing<'_>, _out: &mut dyn Sink) -> Result<()> {
        folder.in_manifest(Err(Error::unsupported(format!("a {} cannot be packed", folder.format().title()))))
    }
}

/// What a format may look at to recognise a file.
pub(crate) struct Probe<'a> {
    /// The first [`Probe::HEAD`] bytes, or all of a shorter file.
    pub head: &'a [u8],
    pub blob: &'a Blob,
    /// In lower case, as is the extension.
    pub name: &'a str,
    pub extension: &'a str,
}

impl Probe<'_> {
    pub(super) const HEAD: usize = Blob::HEAD;
}
