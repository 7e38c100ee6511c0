//! One member exchanged for another, through any number of containers.

use std::fs::{self, File};
use std::io::Cursor;
use std::path::{Path, PathBuf};

use parapara_core::{Error, ErrorKind, Result, Within};
use parapara_nitro::compression::Codec;

use super::compression::recompress;
use super::{PackOptions, Packing, UnpackOptions, Unpacking};
use crate::formats::Wrapper;
use crate::input::{self, Blob};
use crate::output::{Sink, StagedFolder};
use crate::{Input, Output};

/// Writes `container` with the file `replacement` in place of `member`, which may lie inside nested containers, and
/// gives the path written. If the member was compressed and the replacement is not, it is compressed in the same way.
pub fn replace(
    container: &Input,
    member: &Path,
    replacement: &Path,
    output: &Output,
    warn: impl Fn(&Error) + Sync,
) -> Result<PathBuf> {
    let content = input::open_blob(replacement).within(replacement.display())?;
    let member = member.strip_prefix(container.path()).unwrap_or(member);
    let own_name = || container.path().file_name().unwrap_or_default().to_owned();
    output.write(own_name, |out| rebuild(container, member, content, out, &warn))
}

/// Every container can be unpacked and packed, so none needs a second way to change a member.
pub(crate) fn rebuild(
    container: &Input,
    wanted: &Path,
    content: Blob,
    out: &mut dyn Sink,
    warn: &(dyn Fn(&Error) + Sync),
) -> Result<()> {
    let (member, rest) = container.find_member(wanted)?;
    let (name, nameless, stated) = (member.path.clone(), member.nameless, member.codec);
    let old = container.open_member(member).into_input();
    let stored = if rest.as_os_str().is_empty() {
        match old.ok().and_then(|old| old.wrapper) {
            Some(Wrapper { codec, stored }) if codec == Codec::Lzss || Wrapper::open(&content, None)?.is_none() => {
                match recompress(&content, codec, Some(stored)) {
                    // A container that states the codec can also state that there is none.
                    Err(error) if stated.is_some() && error.kind() == ErrorKind::Request => content,
                    stream => stream?,
                }
            }
            _ => content,
        }
    } else {
        let mut inner = Cursor::new(Vec::new());
        rebuild(&old?, &rest, content, &mut inner, warn)?;
        inner.into_inner().into()
    };

    let scratch = StagedFolder::new(&std::env::temp_dir().join("parapara"), None)?;
    let options = UnpackOptions::default();
    let mut unpacking = Unpacking::new(&scratch, &options, warn);
    unpacking.as_stored = true;
    unpacking.unpack(container).within(container.path().display())?;
    let mut file = scratch.stage().join(&name);
    // A member that could not be read has no file yet, and may be alone in its folder.
    fs::create_dir_all(file.parent().unwrap_or(&file))?;
    if nameless {
        let prefix = format!("{}.", name.file_name().unwrap_or_default().display());
        let mut siblings = fs::read_dir(file.parent().unwrap_or(&file))?.flatten();
        file =
            siblings.find(|entry| entry.file_name().to_string_lossy().starts_with(&prefix)).map_or(file, |e| e.path());
    }
    stored.copy_to(&mut File::create(file)?)?;
    Packing::open(scratch.stage(), &PackOptions::default(), warn)?.pack(out)
}
