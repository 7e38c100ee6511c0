//! What a format gives to the table. Commands know a format only through this.

use std::path::{Path, PathBuf};

use parapara_core::{Error, Faults, Result};
use parapara_flipnote::{Note, NoteKind};
use parapara_nitro::compression::Codec;

use crate::model::{
    ChangedFile, CheckOptions, CompanionChoice, Conversion, Delivery, Description, GraphicFormat, Import, Input,
    Member, NewFiles, NoteOptions, Packing, Report, Target, Targets, Unpacking, Workspace,
};
use crate::storage::{Blob, Sink};

/// Takes an opened note, and the bytes that it was read from.
pub(crate) type Play<'a> = dyn FnMut(&Note<'_>, &[u8]) -> Result<()> + 'a;

pub(crate) type Make = fn(&Import<'_>) -> Result<NewFiles>;
pub(crate) type Update = fn(&Import<'_>, &Input) -> Result<ChangedFile>;
pub(crate) type SetValues = fn(&Input, &[(String, String)], &dyn Fn(&Error)) -> Result<Vec<u8>>;

pub(crate) trait ReplaceMember {
    /// Writes `container` with `content` as the member at `path`.
    fn replace(&self, container: &Input, path: &Path, content: Blob, out: &mut dyn Sink) -> Result<()>;
}

/// What the commands ask of a format.
pub(crate) trait Handler: Sync {
    fn describe(&self, input: &Input, options: &CheckOptions) -> Result<Description>;

    /// By default, a file is whole if it can be described.
    fn check(&self, input: &Input, options: &CheckOptions) -> Result<Report> {
        Ok(Report::of_parsed(self.describe(input, options), |_| Faults::default()))
    }

    /// Whether it is known only by its name, which says nothing of whether it is compressed.
    fn is_headerless(&self) -> bool {
        false
    }

    /// For the format of a compressed stream, its codec.
    fn codec(&self) -> Option<Codec> {
        None
    }

    /// For the format of a note, which kind it is.
    fn note_kind(&self) -> Option<NoteKind> {
        None
    }

    /// The everyday formats that its files become with these options, if they become any.
    fn targets(&self, _options: &Conversion) -> Option<Targets> {
        None
    }

    /// `target` is one of its [`targets`](Handler::targets).
    fn convert(&self, input: &Input, target: Target, _options: &Conversion, _delivery: &Delivery<'_>) -> Result<()> {
        Err(Error::unsupported(format!("a {} does not become {target}", input.format().title())))
    }

    /// What to call a file that cannot become the chosen format and what to tell the user, if the list of its targets
    /// would not be help enough.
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

    /// For a format whose files are parts of pictures.
    fn graphic(&self) -> Option<&dyn GraphicFormat> {
        None
    }

    /// Hands a note to `play`, salvaged if that was asked for and is needed. `warn` hears of any damage.
    fn open_note(
        &self,
        input: &Input,
        _options: &NoteOptions,
        _warn: &dyn Fn(&Error),
        _play: &mut Play<'_>,
    ) -> Result<()> {
        Err(Error::request(format!("a {} is not a note", input.format().title())))
    }

    /// The other files that a conversion would read. If they cannot be read, the conversion says so.
    fn companions(&self, _workspace: &Workspace, _input: &Input, _options: &Conversion) -> Vec<PathBuf> {
        Vec::new()
    }

    /// For a picture, the files that a user can choose to draw it with.
    fn companion_choices(&self, _input: &Input) -> Result<Vec<CompanionChoice>> {
        Ok(Vec::new())
    }

    fn has_members(&self) -> bool {
        false
    }

    fn members(&self, input: &Input) -> Result<Vec<Member>> {
        Err(Error::request(format!("a {} has no members", input.format().title())))
    }

    /// For a file of settings, what gives its new bytes once some keys have new values.
    fn setter(&self) -> Option<SetValues> {
        None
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

    /// How to exchange one member, if the format has a quicker way than being unpacked and packed.
    fn member_replacer(&self) -> Option<&dyn ReplaceMember> {
        None
    }

    fn pack(&self, folder: &Packing<'_>, _out: &mut dyn Sink) -> Result<()> {
        folder.in_manifest(Err(Error::unsupported(format!("a {} cannot be packed", folder.format().title()))))
    }
}
