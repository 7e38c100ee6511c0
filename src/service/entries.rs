//! What the page is told of the files in a tree.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use parapara_core::Result;
use parapara_core::wording::Setting;
use rayon::prelude::*;
use serde::Serialize;

use super::tree::Tree;
use crate::model::{Found, Input, Kind, Member, ORDINARY_PICTURE};
use crate::storage::Blob;
use crate::text::{is_junk, natural_key};

/// No card is smaller, and few of a game's files are as large.
const MIN_CARD_BYTES: u64 = 8 << 20;

/// A file, a member or a folder.
#[derive(Serialize)]
pub(super) struct FileEntry {
    name: String,
    pub path: Option<String>,
    /// `None` only in the results of a search.
    size: Option<u64>,
    pub kind: EntryKind,
    pub format: Option<&'static str>,
    compression: Option<&'static str>,
    pub has_members: bool,
    /// For a file of several pictures, the parameter that picks one.
    part: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
    /// Whether it is a picture that a browser shows as it is.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub is_image: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    is_patch: bool,
    /// Whether it could be the image of a card, which may hold deleted notes.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    may_hold_deleted: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum EntryKind {
    Folder,
    Note,
    Archive,
    Picture,
    Sound,
    Text,
    Other,
}

impl FileEntry {
    /// `found` is `None` for a folder.
    pub fn new(tree: &Tree, path: &Path, size: Option<u64>, found: Option<&Found>) -> Self {
        let input = if let Some(Found::Input(input)) = found { Some(input) } else { None };
        let kind = match input.map(|input| input.format().kind()) {
            _ if found.is_none() => EntryKind::Folder,
            Some(Kind::Note) => EntryKind::Note,
            Some(Kind::Archive | Kind::Disk | Kind::Bundle(_)) => EntryKind::Archive,
            Some(Kind::Picture) => EntryKind::Picture,
            Some(Kind::Sound) => EntryKind::Sound,
            Some(Kind::Text) => EntryKind::Text,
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
            part: input.and_then(|input| input.format().handler().part()).map(Setting::name),
            error: if let Some(Found::Failed(_, error)) = found { Some(tree.worded(error)) } else { None },
            is_image: matches!(found, Some(Found::PassedOver(_, ORDINARY_PICTURE))),
            is_patch: input.is_some_and(|input| input.format().handler().is_patch()),
            may_hold_deleted: match found {
                Some(Found::Input(input)) => input.format().kind() == Kind::Disk,
                Some(Found::PassedOver(_, ORDINARY_PICTURE)) | None => false,
                // A wiped card's image has no format.
                Some(_) => size >= Some(MIN_CARD_BYTES),
            },
        }
    }
}

/// What lies directly in a folder or a container, folders first. For the dropped files, what each drop holds.
pub(super) fn list(tree: &Tree, path: &Path) -> Result<Vec<FileEntry>> {
    if tree.dropped.as_deref() == Some(path) {
        let mut drops: Vec<_> = tree.workspace.files.names_in(path).filter(|name| !is_junk(name)).collect();
        drops.sort_by_cached_key(|name| natural_key(name));
        let lists: Vec<_> = drops.iter().map(|name| list(tree, &path.join(name))).collect::<Result<_>>()?;
        return Ok(lists.into_iter().flatten().collect());
    }
    let (folders, mut files) =
        if tree.workspace.files.is_folder(path) { in_folder(tree, path)? } else { in_container(tree, path)? };
    let mut entries: Vec<_> = folders.iter().map(|folder| FileEntry::new(tree, folder, Some(0), None)).collect();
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
        FileEntry::new(tree, path, Some(size), workspace.look_at(path).as_ref())
    };
    Ok((folders, others.par_iter().filter(|path| workspace.files.is_file(path)).map(entry).collect()))
}

fn in_container(tree: &Tree, path: &Path) -> Result<Inside> {
    let (container, depth, members) = tree.members_at(path)?;
    let is_bundle = container.format().is_ordinary_archive();
    let members = members.into_iter().filter(|member| !(is_bundle && member.path.iter().skip(depth).any(is_junk)));
    let (deeper, here): (Vec<_>, Vec<_>) = members.partition(|member| member.path.iter().count() > depth + 1);
    let entry = |member: Member| {
        let (own, size) =
            (path.join(member.path.file_name().unwrap_or_default()), member.blob.as_ref().map_or(0, Blob::size));
        FileEntry::new(tree, &own, Some(size), Some(&container.open_member(member)))
    };
    let folders = deeper.iter().filter_map(|member| Some(path.join(member.path.iter().nth(depth)?)));
    Ok((folders.collect(), here.into_par_iter().map(entry).collect()))
}
