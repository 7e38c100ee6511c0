//! The trait that each format implements. Operations reach a format only through it.

use std::path::PathBuf;

use parapara_core::wording::Setting;
use parapara_core::{Error, Faults, Result};
use parapara_flipnote::{Note, NoteKind};
use parapara_nitro::compression::Codec;

use crate::model::{
    Changed, CheckOptions, CompanionChoice, Conversion, Delivery, Description, GraphicFormat, Import, Input, Member,
    NewFiles, NoteOptions, Offer, Packing, Paired, Report, Target, Targets, Unpacking, Workspace,
};
use crate::storage::{Blob, Sink};

/// Takes an opened note, and the bytes that it was read from.
pub(crate) type Play<'a> = dyn FnMut(&Note<'_>, &[u8]) -> Result<()> + 'a;

/// Makes new files of a format from everyday ones.
pub(crate) type Make = fn(&Import<'_>) -> Result<NewFiles>;
/// Puts an everyday file back into the given file of a format.
pub(crate) type Update = fn(&Import<'_>, &Input) -> Result<Changed>;
/// Gives the bytes of a settings file with some keys set to new values.
pub(crate) type SetValues = fn(&Input, &[(String, String)], &dyn Fn(&Error)) -> Result<Vec<u8>>;

/// What operations can ask of a format. Only `describe` is required.
pub(crate) trait Handler: Sync {
    fn describe(&self, input: &Input, options: &CheckOptions) -> Result<Description>;

    /// Like `describe`, but without what takes long to work out. `None` if nothing does.
    fn outline(&self, _input: &Input) -> Option<Result<Description>> {
        None
    }

    /// Finds the faults of a file. By default, a file has none if it can be described.
    fn check(&self, input: &Input, options: &CheckOptions) -> Result<Report> {
        Ok(Report::of_parsed(self.describe(input, options), |_| Faults::default()))
    }

    /// Whether the format has no header, and is recognised only by a file's name. Such a file may still turn out to be
    /// compressed.
    fn is_headerless(&self) -> bool {
        false
    }

    /// The codec, if this is the format of a compressed stream.
    fn codec(&self) -> Option<Codec> {
        None
    }

    /// The kind of note, if this is the format of a note.
    fn note_kind(&self) -> Option<NoteKind> {
        None
    }

    /// The everyday formats that files of this format can become with these options; `None` if there are none.
    fn targets(&self, _options: &Conversion) -> Option<Targets> {
        None
    }

    /// Converts `input` to `target`, which is one of the format's [`targets`](Handler::targets).
    fn convert(&self, input: &Input, target: Target, _options: &Conversion, _delivery: &Delivery<'_>) -> Result<()> {
        Err(Error::unsupported(format!("a {} does not become {target}", input.format().title())))
    }

    /// A better explanation than the list of targets, for a file that cannot become the chosen format: a noun for the
    /// file in a batch's summary, and the error to show.
    fn refusal(&self, _input: &Input) -> Option<(&'static str, Error)> {
        None
    }

    /// How new files of this format are made from everyday ones.
    fn maker(&self) -> Option<Make> {
        None
    }

    /// How an everyday file is put back into one of this format.
    fn updater(&self) -> Option<Update> {
        None
    }

    /// How to parse the format, if its files are parts of pictures.
    fn graphic(&self) -> Option<&dyn GraphicFormat> {
        None
    }

    /// For a file of several pictures, the setting that picks one.
    fn part(&self) -> Option<Setting> {
        None
    }

    /// Parses a note and passes it to `play`, after salvaging it if the options ask for that and the note needs it.
    /// `warn` is called for any damage.
    fn open_note(
        &self,
        input: &Input,
        _options: &NoteOptions,
        _warn: &dyn Fn(&Error),
        _play: &mut Play<'_>,
    ) -> Result<()> {
        Err(Error::request(format!("a {} is not a note", input.format().title())))
    }

    /// The other files that converting `input` would read. Errors are ignored here, because the conversion itself
    /// reports them.
    fn companions(&self, _workspace: &Workspace, _input: &Input, _options: &Conversion) -> Vec<PathBuf> {
        Vec::new()
    }

    /// The companions that a user can choose for `input`, given those that `options` name already.
    fn companion_choices(&self, _input: &Input, _options: &Conversion) -> Result<Vec<CompanionChoice>> {
        Ok(Vec::new())
    }

    /// All that `input` is drawn with, if it is a picture that has companions.
    fn pairing(&self, _input: &Input, _options: &Conversion) -> Result<Option<Paired>> {
        Ok(None)
    }

    /// What `input` can give to other files as their companion.
    fn offer(&self, _input: &Input) -> Option<Offer> {
        None
    }

    fn has_members(&self) -> bool {
        false
    }

    /// Whether a file holds the differences between two others.
    fn is_patch(&self) -> bool {
        false
    }

    /// Whether a file holds all of a game, and so has whatever name its owner gave it.
    fn is_whole_game(&self) -> bool {
        false
    }

    fn members(&self, input: &Input) -> Result<Vec<Member>> {
        Err(Error::request(format!("a {} has no members", input.format().title())))
    }

    /// How to change values, if this is the format of a settings file.
    fn setter(&self) -> Option<SetValues> {
        None
    }

    fn unpack(&self, input: &Input, _folder: &Unpacking<'_>) -> Result<()> {
        Err(Error::unsupported(format!("a {} has no parts to unpack", input.format().title())))
    }

    /// Whether a folder with no manifest can be packed as this format. `pack` then sees an empty manifest, and finds
    /// all files among the unused ones.
    fn packs_plain_folders(&self) -> bool {
        false
    }

    /// The compression that a folder with no manifest gets when it is packed under this extension.
    fn compression_for(&self, _extension: &str) -> Option<Codec> {
        None
    }

    /// Writes the content of `input` with new stored bytes for some members, if the format has a quicker way than being
    /// unpacked and packed. Otherwise it gives `false`, and writes nothing.
    fn replace_members(
        &self,
        _input: &Input,
        _changes: &[(Member, Blob)],
        _out: &mut dyn Sink,
        _warn: &dyn Fn(&Error),
    ) -> Result<bool> {
        Ok(false)
    }

    fn pack(&self, folder: &Packing<'_>, _out: &mut dyn Sink) -> Result<()> {
        folder.in_manifest(Err(Error::unsupported(format!("a {} cannot be packed", folder.format().title()))))
    }
}
