//! The members of any container, as files and folders, at any depth.

use std::path::Path;

use parapara_core::{Error, ErrorKind, Result, Within};
use parapara_nitro::compression::Codec;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::bounded_buffer::packed_in_memory;
use super::compression::Compression;
use super::{Packing, Unpacking};
use crate::model::{Found, Input, Member};
use crate::storage::Blob;
use crate::text::slashed;

/// Where a member lies in an unpacked folder, and the compression that was removed from it.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct MemberFile {
    /// A file, or a folder with a manifest of its own.
    pub file: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub compression: Option<Compression>,
}

impl Unpacking<'_> {
    /// Writes each of the `members` of `container`. A member that cannot be read gives `None`, after a warning.
    pub fn members(&self, container: &Input, members: Vec<Member>) -> Result<Vec<Option<MemberFile>>> {
        members.into_par_iter().map(|member| self.member(container, member)).collect()
    }

    fn member(&self, container: &Input, member: Member) -> Result<Option<MemberFile>> {
        let name = slashed(&member.path);
        let blob = match member.blob.clone() {
            Ok(blob) => blob,
            Err(error) => return self.warn_or_fail(error.within(container.path().join(name).display())).map(|()| None),
        };
        let nameless = member.nameless;
        // Digimon's LZSS is never detected by content, so no tool could decode the member once it has left its archive.
        // It is therefore decoded even if unpacking is not recursive.
        let decodes = self.options.recursive || (member.codec == Some(Codec::Lzss) && !self.as_stored);
        let input = match (nameless || decodes).then(|| container.open_member(member)) {
            Some(Found::Input(input)) => Some(input),
            Some(Found::Failed(path, error)) => self.warn_or_fail(error.within(path.display())).map(|()| None)?,
            Some(Found::PassedOver(..)) => None,
            None => container.spend(blob.size()).map(|()| None)?,
        };
        let named = |as_stored: bool| -> Result<String> {
            if !nameless {
                return Ok(name.clone());
            }
            let wrapper =
                input.as_ref().and_then(|input| input.wrapper.as_ref()).filter(|wrapper| as_stored && wrapper.is_plain);
            let extension = Input::extension_of(input.as_ref(), &blob)?;
            Ok(format!(
                "{name}.{extension}{}",
                wrapper.map(|wrapper| format!(".{}", wrapper.codec.name())).unwrap_or_default()
            ))
        };

        if let Some(input) = input.as_ref().filter(|_| decodes) {
            let file = named(false)?;
            // A nested disk image stays one file: packing a disk needs the original image, and a member has no file of
            // its own to serve as that.
            let is_archive = input.format().handler().has_members() && !input.format().is_like_a_folder();
            if is_archive && self.options.recursive {
                match self.nested(Path::new(&file), input) {
                    Ok(()) => return Ok(Some(MemberFile { file, compression: None })),
                    Err(error) if is_fatal(&error) => return Err(error).within(name),
                    Err(error) => self.warn(&error.within(input.path().display()).advising("it is left unopened")),
                }
            } else if let Some(wrapper) = &input.wrapper {
                self.copy(&file, &input.blob)?;
                return Ok(Some(MemberFile { compression: Some(self.keep_stream(&file, wrapper)?), file }));
            }
        }
        let file = named(true)?;
        self.copy(&file, &blob)?;
        Ok(Some(MemberFile { file, compression: None }))
    }

    fn warn_or_fail(&self, error: Error) -> Result<()> {
        if is_fatal(&error) {
            return Err(error);
        }
        self.warn(&error);
        Ok(())
    }
}

/// Whether `error` stops the whole operation. One bad member does not, but a full disk or an exceeded limit does.
fn is_fatal(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Io(_) | ErrorKind::OverLimit)
}

impl Packing<'_> {
    /// The bytes that a container is to store for a member.
    pub fn member(&self, member: &MemberFile) -> Result<Blob> {
        let path = self.path(&member.file)?;
        let content = if self.files().is_folder(&path) {
            packed_in_memory(|out| self.nested(&path)?.pack(out))?
        } else {
            self.blob(&member.file)?
        };
        match &member.compression {
            Some(compression) => self.compress(&content, compression).within(path.display()),
            None => Ok(content),
        }
    }
}
