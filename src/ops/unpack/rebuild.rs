//! A container with some members exchanged. Only the containers on the way to them are rebuilt, and all else is streamed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, ErrorKind, Result, Within, phrase};
use parapara_nitro::compression::Codec;
use rayon::prelude::*;

use crate::model::{Input, Kind, Member, PackOptions, Packing, UnpackOptions, Unpacking, Wrapper, packed_in_memory};
use crate::storage::{Blob, Destination, Existing, Memory, Policy, Sink};

pub(super) type Warn<'a> = &'a (dyn Fn(&Error) + Sync);

/// Writes `container` with new content for the members at these paths. An empty path is the container itself.
pub(crate) fn rebuild(
    container: &Input,
    mut changes: Vec<(PathBuf, Blob)>,
    out: &mut dyn Sink,
    warn: Warn<'_>,
) -> Result<()> {
    let wrapped =
        |content: Blob| container.wrapper.as_ref().map_or(Ok(content.clone()), |wrapper| wrapper.around(&content));
    if let Some((_, content)) = changes.pop_if(|(path, _)| path.as_os_str().is_empty()) {
        return wrapped(content)?.copy_to(out);
    }
    let found = container.find_members(changes.iter().map(|(path, _)| &**path))?;
    let mut by_member = BTreeMap::<PathBuf, (Member, Vec<(PathBuf, Blob)>)>::new();
    for ((member, rest), (_, content)) in found.into_iter().zip(changes) {
        by_member.entry(member.path.clone()).or_insert((member, Vec::new())).1.push((rest, content));
    }
    let stored = |(member, mut inner): (Member, Vec<(PathBuf, Blob)>)| {
        let stored = match inner.pop_if(|(rest, _)| rest.as_os_str().is_empty()) {
            Some((_, content)) => as_stored(container, &member, content, warn),
            None => {
                packed_in_memory(|out| rebuild(&container.open_member(member.clone()).into_input()?, inner, out, warn))
            }
        };
        Ok((member, stored?))
    };
    let changes: Vec<_> =
        by_member.into_values().collect::<Vec<_>>().into_par_iter().map(stored).collect::<Result<_>>()?;

    let about_it = |warning: &Error| warn(&warning.clone().within(container.path().display()));
    let replace =
        |out: &mut dyn Sink| container.format().handler().replace_members(container, &changes, out, &about_it);
    let mut is_done = false;
    if container.wrapper.is_none() {
        is_done = replace(out)?;
    } else {
        let content = packed_in_memory(|out| replace(out).map(|done| is_done = done))?;
        is_done.then(|| wrapped(content)?.copy_to(out)).transpose()?;
    }
    if is_done { Ok(()) } else { repack(container, changes, out, warn) }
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

/// Replaces members by unpacking the container, swapping their files and packing it again, which works for every
/// container format. The folder is in memory, where each file is only a reference to a part of `container`.
fn repack(container: &Input, changes: Vec<(Member, Blob)>, out: &mut dyn Sink, warn: Warn<'_>) -> Result<()> {
    let (memory, root) = (Memory::default(), container.path().file_name().map_or("-".as_ref(), Path::new));
    let workspace = container.workspace.with_files(memory.clone());
    let (folder, sources, options) = (memory.folder(root, None)?, &workspace.sources(), UnpackOptions::default());
    let mut unpacking = Unpacking::new(&*folder, &options, warn);
    unpacking.as_stored = true;
    unpacking.unpack(container).within(container.path().display())?;
    folder.commit(Policy { existing: Existing::Refuse, sources })?;

    let swap = |(member, stored): (Member, Blob)| {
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
        file
    };
    let files: Vec<_> = changes.into_iter().map(swap).collect();
    let options = PackOptions::default();
    let packing = Packing::open(&workspace, root, &options, sources, warn)?;
    packing.pack(out)?;
    // A handler that unpacks the member under another path would otherwise give back the container unchanged.
    if packing.unused_files().iter().any(|unused| files.contains(unused)) {
        return Err(Error::unsupported(format!("a member of a {} cannot be replaced", container.format().title())));
    }
    Ok(())
}
