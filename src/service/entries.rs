//! What the page is told of the files in a tree.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use parapara_core::Result;
use rayon::prelude::*;
use serde::Serialize;
use serde_json::{Map, Value};

use super::reply::worded;
use super::tree::Tree;
use crate::model::{CheckOptions, Conversion, Found, Input, Kind, Member, Report, Role, Target};
use crate::ops::inspect;
use crate::storage::Blob;
use crate::text::{is_junk, natural_key};

/// A file, a member or a folder.
#[derive(Serialize)]
pub(super) struct FileEntry {
    name: String,
    path: Option<String>,
    size: u64,
    kind: EntryKind,
    format: Option<&'static str>,
    compression: Option<&'static str>,
    has_members: bool,
    /// For a file of several pictures, the parameter that picks one.
    part: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum EntryKind {
    Folder,
    Note,
    Archive,
    Picture,
    Sound,
    Other,
}

/// An entry, with what `info` and `check` say of it.
#[derive(Serialize)]
pub(super) struct Info {
    #[serde(flatten)]
    entry: FileEntry,
    title: &'static str,
    fields: Map<String, Value>,
    lines: Vec<(String, String)>,
    check: Option<Report>,
    /// The everyday formats that the file can become, the default first.
    targets: Vec<&'static str>,
}

impl FileEntry {
    /// `found` is `None` for a folder.
    fn new(tree: &Tree, path: &Path, size: u64, found: Option<&Found>) -> Self {
        let input = if let Some(Found::Input(input)) = found { Some(input) } else { None };
        let kind = match input.map(|input| input.format().kind()) {
            _ if found.is_none() => EntryKind::Folder,
            Some(Kind::Note) => EntryKind::Note,
            Some(Kind::Archive | Kind::Disk | Kind::Bundle(_)) => EntryKind::Archive,
            Some(Kind::Picture) => EntryKind::Picture,
            Some(Kind::Sound) => EntryKind::Sound,
            Some(Kind::Other) | None => EntryKind::Other,
        };
        Self {
            name: path.file_name().unwrap_or_default().to_string_lossy().into(),
            path: tree.relative(path),
            size,
            kind,
            format: input.map(|input| input.format().name()),
            compression: input.and_then(Input::compression).map(|codec| codec.name()),
            has_members: found.is_none() || input.is_some_and(|input| input.format().handler().has_members()),
            part: match input.and_then(|input| input.format().handler().graphic()).map(|format| format.role()) {
                Some(Role::Cells) => Some("cell"),
                Some(Role::Animations) => Some("animation"),
                _ => None,
            },
            error: if let Some(Found::Failed(_, error)) = found { Some(worded(error)) } else { None },
        }
    }
}

/// What lies directly in a folder or a container, folders first.
pub(super) fn list(tree: &Tree, path: &Path) -> Result<Vec<FileEntry>> {
    let (folders, mut files) =
        if tree.workspace.files.is_folder(path) { in_folder(tree, path)? } else { in_container(tree, path)? };
    let mut entries: Vec<_> = folders.iter().map(|folder| FileEntry::new(tree, folder, 0, None)).collect();
    for entries in [&mut entries, &mut files] {
        entries.sort_by_cached_key(|entry| natural_key(entry.name.as_ref()));
    }
    entries.append(&mut files);
    Ok(entries)
}

/// The folders and the files.
type Inside = (BTreeSet<PathBuf>, Vec<FileEntry>);

fn in_folder(tree: &Tree, folder: &Path) -> Result<Inside> {
    let workspace = &tree.workspace;
    let names = workspace.files.list(folder)?.into_iter().map(|entry| entry.name).filter(|name| !is_junk(name));
    let paths = names.map(|name| folder.join(name)).filter(|path| tree.holds(path));
    let (folders, others): (BTreeSet<_>, _) = paths.partition(|path| workspace.files.is_folder(path));
    let entry = |path: &PathBuf| {
        let size = workspace.open_blob(path).map_or(0, |blob| blob.size());
        FileEntry::new(tree, path, size, workspace.look_at(path).as_ref())
    };
    Ok((folders, others.par_iter().filter(|path| workspace.files.is_file(path)).map(entry).collect()))
}

fn in_container(tree: &Tree, path: &Path) -> Result<Inside> {
    let whole = || {
        let container = tree.workspace.open(path)?;
        container.members().map(|members| (container, PathBuf::new(), members))
    };
    let (container, prefix, members) = tree.workspace.members_under(path).map_or_else(whole, Ok)?;
    let (depth, is_bundle) = (prefix.iter().count(), container.format().is_ordinary_archive());
    let members = members.into_iter().filter(|member| !(is_bundle && member.path.iter().skip(depth).any(is_junk)));
    let (deeper, here): (Vec<_>, Vec<_>) = members.partition(|member| member.path.iter().count() > depth + 1);
    let entry = |member: Member| {
        let (own, size) =
            (path.join(member.path.file_name().unwrap_or_default()), member.blob.as_ref().map_or(0, Blob::size));
        FileEntry::new(tree, &own, size, Some(&container.open_member(member)))
    };
    let folders = deeper.iter().filter_map(|member| Some(path.join(member.path.iter().nth(depth)?)));
    Ok((folders.collect(), here.into_par_iter().map(entry).collect()))
}

pub(super) fn info(tree: &Tree, path: &Path) -> Result<Info> {
    let workspace = &tree.workspace;
    let is_folder = workspace.files.is_folder(path) || workspace.members_under(path).is_some();
    let size = if is_folder { 0 } else { workspace.open_blob(path)?.size() };
    let found = (!is_folder).then(|| workspace.look_at(path)).flatten();
    let mut info = Info {
        entry: FileEntry::new(tree, path, size, found.as_ref()),
        title: if is_folder { "folder" } else { "unknown file" },
        fields: Map::new(),
        lines: Vec::new(),
        check: None,
        targets: Vec::new(),
    };
    let Some(Found::Input(input)) = &found else { return Ok(info) };
    let (handler, options) = (input.format().handler(), CheckOptions::default());
    info.title = input.format().title();
    if let Some(targets) = handler.targets(&Conversion::default()) {
        let others = targets.all().filter(|&target| target != targets.usual);
        info.targets = [targets.usual].into_iter().chain(others).map(Target::name).collect();
    }
    // Only the handler is asked, and containers are not checked. The page lists members with a separate request, and
    // checking them all would mean reading a whole game.
    match handler.describe(input, &options) {
        Ok(description) => (info.fields, info.lines) = (description.fields, description.lines),
        Err(error) => info.entry.error = Some(worded(&error)),
    }
    info.check = (!handler.has_members()).then(|| inspect::check(input, &options).ok()).flatten();
    Ok(info)
}
