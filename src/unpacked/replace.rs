//! One member exchanged for another, through any number of containers.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};

use parapara_core::phrase;
use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, ErrorKind, Result, Within};
use parapara_nitro::compression::Codec;

use super::compression::recompress;
use super::{PackOptions, Packing, UnpackOptions, Unpacking};
use crate::convert::extensions;
use crate::formats::{Kind, Wrapper};
use crate::input::{self, Blob, Member};
use crate::output::{FileId, Sink, Sources, StagedFolder, names_a_folder, uninterrupted};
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
    let sources = &output.sources([replacement]);
    if let Some(outer) = container_named_by(output, container) {
        return write_rebuilt(&outer, &container.path().join(member), content, output, sources, &warn);
    }
    let is_own = |extension: &str| extensions::is_in_name(extension, container.path());
    extensions::refuse_everyday(output, &format!("a {}", container.format().title()), is_own)?;
    let own_name = || container.path().file_name().unwrap_or_default().to_owned();
    container.renew(sources);
    output.write(sources, own_name, |out| rebuild(container, member, content, out, &warn))
}

/// Writes `content`, a new version of `file`, and gives the path written. If the output is named like a container round
/// the file, all of that container is written.
pub(crate) fn write_new_version(
    file: &Input,
    content: Blob,
    (output, sources): (&Output, &Sources),
    default_name: impl FnOnce() -> OsString,
    warn: &(dyn Fn(&Error) + Sync),
) -> Result<PathBuf> {
    if let Some(container) = container_named_by(output, file) {
        return write_rebuilt(&container, file.path(), content, output, sources, warn);
    }
    file.renew(sources);
    let advice =
        phrase!("to change a member where it is, name its container as the output, and add {}", Setting::Force);
    let written = output.write(sources, default_name, |out| content.copy_to(out));
    written.map_err(|error| match error.kind() {
        ErrorKind::Io(io::ErrorKind::NotADirectory) => error.advising(advice),
        _ => error,
    })
}

/// Writes `container` with `content` as the member whose whole path is `member`.
pub(crate) fn write_rebuilt(
    container: &Input,
    member: &Path,
    content: Blob,
    output: &Output,
    sources: &Sources,
    warn: &(dyn Fn(&Error) + Sync),
) -> Result<PathBuf> {
    let member = member.strip_prefix(container.path()).unwrap_or(member);
    container.renew(sources);
    output.write(sources, Default::default, |out| rebuild(container, member, content, out, warn))
}

/// The container round `member`, at any depth, that the output is named like: the outermost, if several are.
pub(crate) fn container_named_by(output: &Output, member: &Input) -> Option<Input> {
    let path = output.path.as_deref().filter(|path| !names_a_folder(path))?;
    let around: Vec<_> = member.path().ancestors().skip(1).take_while(|path| !path.is_dir()).collect();
    around.into_iter().rev().filter_map(|path| Input::open(path).ok()).find(|container| match path.extension() {
        Some(extension) => {
            container.path().extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
                || container.format().has_extension(&extension.to_string_lossy())
        }
        None => container.path().extension().is_none() && FileId::same(path, container.path()),
    })
}

/// Every container can be unpacked and packed, so none needs a second way to change a member.
fn rebuild(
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
            warn(
                &Error::request(problem)
                    .advising(phrase!("{} takes pictures and recordings", Operation::Import.with(Setting::Into))),
            );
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
    uninterrupted(|| Ok(fs::create_dir_all(file.parent().unwrap_or(&file))?))?;
    if nameless {
        let prefix = format!("{}.", name.file_name().unwrap_or_default().display());
        let mut siblings = fs::read_dir(file.parent().unwrap_or(&file))?.flatten();
        file =
            siblings.find(|entry| entry.file_name().to_string_lossy().starts_with(&prefix)).map_or(file, |e| e.path());
    }
    stored.copy_to(&mut uninterrupted(|| Ok(File::create(file)?))?)?;
    Packing::open(scratch.stage(), &PackOptions::default(), &Sources::default(), warn)?.pack(out)
}
