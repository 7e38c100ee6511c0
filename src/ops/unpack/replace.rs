//! One member exchanged for another. Only the containers on the way to it are rebuilt, and all else is streamed.

use std::ffi::OsString;
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};

use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, ErrorKind, Result, Within, phrase};
use parapara_nitro::compression::Codec;

use crate::model::{
    Input, Kind, Member, Output, PackOptions, Packing, UnpackOptions, Unpacking, Workspace, Wrapper, Writer,
    extensions, packed_in_memory,
};
use crate::storage::{Blob, Destination, Existing, Memory, Policy, Sink};

type Warn<'a> = &'a (dyn Fn(&Error) + Sync);

impl Workspace {
    /// Writes `container` with the file `replacement` in place of `member`, which may lie inside nested containers, and
    /// gives the path written. If the member was compressed and the replacement is not, it is compressed in the same
    /// way.
    pub fn replace(
        &self,
        container: &Input,
        member: &Path,
        replacement: &Path,
        output: &Output,
        warn: impl Fn(&Error) + Sync,
    ) -> Result<PathBuf> {
        let content = self.open_blob(replacement).within(replacement.display())?;
        let (named, container) = (container, &container.sole_file()?);
        let inside = container.path().strip_prefix(named.path()).unwrap_or(named.path());
        let member = member.strip_prefix(container.path()).or_else(|_| member.strip_prefix(inside)).unwrap_or(member);
        let writer = &Writer::new(self, output, [replacement]);
        if let Some((outer, path)) = container_named_by(writer, container) {
            return write_rebuilt(writer, outer, &path.join(member), content, &warn);
        }
        let is_own = |extension: &str| extensions::is_in_name(extension, container.path());
        extensions::refuse_everyday(self, output, &format!("a {}", container.format().title()), is_own)?;
        write_rebuilt(writer, container, member, content, &warn)
    }
}

/// Writes `content`, a new version of `file`, and gives the path written. If the output has the extension of a
/// container around the file, that whole container is written.
pub(crate) fn write_new_version(
    writer: &Writer<'_>,
    file: &Input,
    content: Blob,
    default_name: impl FnOnce() -> OsString,
    warn: Warn<'_>,
) -> Result<PathBuf> {
    if let Some((container, path)) = container_named_by(writer, file) {
        return write_rebuilt(writer, container, &path, content, warn);
    }
    file.allow_new_version(&writer.sources);
    let advice =
        phrase!("to change a member where it is, name its container as the output, and add {}", Setting::Force);
    writer.write(default_name, |out| content.copy_to(out)).map_err(|error| match error.kind() {
        ErrorKind::Io(io::ErrorKind::NotADirectory) => error.advising(advice),
        _ => error,
    })
}

/// Writes `container` with `content` as its `member`.
pub(crate) fn write_rebuilt(
    writer: &Writer<'_>,
    container: &Input,
    member: &Path,
    content: Blob,
    warn: Warn<'_>,
) -> Result<PathBuf> {
    container.allow_new_version(&writer.sources);
    let own_name = || container.path().file_name().unwrap_or_default().to_owned();
    writer.write(own_name, |out| rebuild(container, member, content, out, warn))
}

/// The outermost container around `member` whose extension the output has, and the member's path in that container.
pub(crate) fn container_named_by<'a>(writer: &Writer<'_>, member: &'a Input) -> Option<(&'a Input, PathBuf)> {
    let files = &writer.workspace.files;
    let path = writer.output.path.as_deref().filter(|path| !files.names_a_folder(path))?;
    let is_named_so = |container: &Input| match path.extension() {
        Some(extension) => {
            container.path().extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
                || container.format().has_extension(&extension.to_string_lossy())
        }
        None => {
            let has_its_name =
                path.file_name() == container.path().file_name() && path.file_name() != member.path().file_name();
            container.path().extension().is_none() && (has_its_name || files.is_same(path, container.path()))
        }
    };
    member.ancestors().filter(|(container, _)| is_named_so(container)).last()
}

fn rebuild(container: &Input, wanted: &Path, content: Blob, out: &mut dyn Sink, warn: Warn<'_>) -> Result<()> {
    let (member, rest) = container.find_member(wanted)?;
    let stored = if rest.as_os_str().is_empty() {
        as_stored(container, &member, content, warn)?
    } else {
        let mut inner = Cursor::new(Vec::new());
        rebuild(&container.open_member(member.clone()).into_input()?, &rest, content, &mut inner, warn)?;
        inner.into_inner().into()
    };
    match (container.format().handler().member_replacer(), &container.wrapper) {
        (None, _) => repack(container, &member, stored, out, warn),
        (Some(replacer), None) => replacer.replace(container, &member.path, stored, out),
        (Some(replacer), Some(wrapper)) => {
            let content = packed_in_memory(|out| replacer.replace(container, &member.path, stored, out))?;
            wrapper.around(&content)?.copy_to(out)
        }
    }
}

/// `content` in the form in which `container` is to store it in place of `member`: compressed, if the old member was.
fn as_stored(container: &Input, member: &Member, content: Blob, warn: Warn<'_>) -> Result<Blob> {
    let old = container.open_member(member.clone()).into_input();
    let new = container.open_member(Member::named(member.path.clone(), Ok(content.clone()))).into_input();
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
        Some(wrapper) if wrapper.codec == Codec::Lzss || Wrapper::open(&content, None)?.is_none() => {
            match wrapper.around(&content) {
                // The content could not be compressed. A container that records each member's codec can hold it
                // uncompressed instead.
                Err(error) if member.codec.is_some() && error.kind() == ErrorKind::Request => Ok(content),
                stream => stream,
            }
        }
        _ => Ok(content),
    }
}

/// Replaces a member by unpacking the container, swapping one file and packing it again, which works for every
/// container format. The folder is in memory, where each file is only a reference to a part of `container`.
fn repack(container: &Input, member: &Member, stored: Blob, out: &mut dyn Sink, warn: Warn<'_>) -> Result<()> {
    let (memory, root) = (Memory::default(), container.path().file_name().map_or("-".as_ref(), Path::new));
    let workspace = container.workspace.with_files(memory.clone());
    let (folder, sources, options) = (memory.folder(root, None)?, &workspace.sources(), UnpackOptions::default());
    let mut unpacking = Unpacking::new(&*folder, &options, warn);
    unpacking.as_stored = true;
    unpacking.unpack(container).within(container.path().display())?;
    folder.commit(Policy { existing: Existing::Refuse, sources })?;

    let mut file = root.join(&member.path);
    if member.nameless {
        // Unpacking has added an extension to the member's number, unless the member could not be read.
        let start = format!("{}.", file.file_name().unwrap_or_default().display());
        let mut names = workspace.files.names_in(file.parent().unwrap_or(root));
        file = names
            .find(|name| name.to_string_lossy().starts_with(&start))
            .map_or(file.clone(), |name| file.with_file_name(name));
    }
    memory.insert(&file, stored);
    let options = PackOptions::default();
    let packing = Packing::open(&workspace, root, &options, sources, warn)?;
    packing.pack(out)?;
    // A handler that unpacks the member under another path would otherwise give back the container unchanged.
    if packing.unused_files().contains(&file) {
        return Err(Error::unsupported(format!("a member of a {} cannot be replaced", container.format().title())));
    }
    Ok(())
}
