//! One member exchanged for another, through any number of containers.

use std::fs::{self, File};
use std::io::Cursor;
use std::path::{Path, PathBuf};

use parapara_core::{Error, ErrorKind, Result, Within};
use parapara_nitro::compression::Codec;

use super::compression::recompress;
use super::{PackOptions, Packing, UnpackOptions, Unpacking};
use crate::convert::extensions;
use crate::formats::{Kind, Wrapper};
use crate::input::{self, Blob, Member};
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
    if let Some(outer) = container_named_by(output, container) {
        let member = container.path().strip_prefix(outer.path()).unwrap_or(Path::new("")).join(member);
        return output.write(Default::default, |out| rebuild(&outer, &member, content, out, &warn));
    }
    let is_own = |extension: &str| extensions::is_in_name(extension, container.path());
    extensions::refuse_everyday(output, &format!("a {}", container.format().title()), is_own)?;
    let own_name = || container.path().file_name().unwrap_or_default().to_owned();
    output.write(own_name, |out| rebuild(container, member, content, out, &warn))
}

/// The container round `member`, at any depth, whose kind the output's extension names: the outermost, if several do.
pub(crate) fn container_named_by(output: &Output, member: &Input) -> Option<Input> {
    let extension = output.path.as_deref()?.extension()?;
    let around: Vec<_> = member.path().ancestors().skip(1).take_while(|path| !path.is_dir()).collect();
    around.into_iter().rev().filter_map(|path| Input::open(path).ok()).find(|container| {
        container.path().extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
            || container.format().has_extension(&extension.to_string_lossy())
    })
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
        let new = container.open_member(Member::named(name.clone(), Ok(content.clone()))).into_input();
        if let Some(old) = old.as_ref().ok().filter(|old| old.format().kind() != Kind::Other)
            && new.map_or(true, |new| new.format() != old.format())
        {
            let problem = format!("{} is a {}, and its replacement is not", old.path().display(), old.format().title());
            warn(&Error::request(problem).advising("`parapara import --into` takes pictures and recordings"));
        }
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
