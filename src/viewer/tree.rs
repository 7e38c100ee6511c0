//! What may be looked at: one file or folder, and all that is inside it.

use std::collections::{BTreeSet, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Component, Path, PathBuf};

use parapara_core::{Error, ErrorKind, Result};
use rayon::prelude::*;
use serde_json::{Value, json};
use walkdir::WalkDir;

use super::spelling;
use crate::card::{self, Catalogue, Filter, Record};
use crate::formats::Kind;
use crate::input::{self, Blob, is_litter, natural_key};
use crate::inspect::{self, CheckOptions};
use crate::output::Stamp;
use crate::{Found, Input, Inputs};

#[derive(Clone)]
pub(super) struct Tree {
    /// With no link in it.
    root: PathBuf,
}

/// `path` with its links followed as far as it is on disk; the rest names a member.
fn real(path: &Path) -> Result<PathBuf> {
    let on_disk = path.ancestors().find(|ancestor| ancestor.symlink_metadata().is_ok()).unwrap_or(path);
    let mut real = on_disk.canonicalize()?;
    real.extend(path.strip_prefix(on_disk).unwrap_or(Path::new("")));
    Ok(real)
}

impl Tree {
    pub fn new(root: &Path) -> Result<Self> {
        let root = real(&input::absolute(root))?;
        if !root.is_dir() && input::members_under(&root).is_none() {
            input::open_blob(&root)?;
        }
        Ok(Self { root })
    }

    pub fn name(&self) -> String {
        self.root.file_name().unwrap_or_default().to_string_lossy().into()
    }

    /// Differs once any of its files has been added, changed or removed.
    pub fn fingerprint(&self) -> u64 {
        let (entries, mut hasher) = (WalkDir::new(&self.root).follow_links(true).into_iter(), DefaultHasher::new());
        Stamp::at(&self.root).hash(&mut hasher);
        entries.flatten().for_each(|entry| (entry.path(), Stamp::at(entry.path())).hash(&mut hasher));
        hasher.finish()
    }

    /// Whether no link leads from `path` to outside.
    pub fn holds(&self, path: &Path) -> bool {
        real(path).is_ok_and(|real| real.starts_with(&self.root))
    }

    /// Whether it is a folder, which has no companions outside it.
    pub fn is_folder(&self) -> bool {
        self.root.is_dir()
    }

    /// The path that a page names.
    pub fn resolve(&self, relative: &str) -> Result<PathBuf> {
        let (mut path, relative) = (self.root.clone(), spelling::read(relative));
        path.extend(&relative);
        let is_plain = relative.components().all(|part| matches!(part, Component::Normal(_)));
        // A pipe would never end.
        if !is_plain
            || !self.holds(&path)
            || path.metadata().is_ok_and(|found| !found.is_dir() && !found.is_file() && path != self.root)
        {
            return Err(Error::new(
                ErrorKind::Io(io::ErrorKind::PermissionDenied),
                "that is not among the files being viewed",
            ));
        }
        Ok(path)
    }

    /// The other way; `None` for what lies outside.
    pub fn relative(&self, path: &Path) -> Option<String> {
        path.strip_prefix(&self.root).ok().map(spelling::spell)
    }

    /// The notes that `filter` takes, and those that could not be read.
    pub fn notes(&self, filter: &Filter) -> (Vec<Record>, Vec<(PathBuf, Error)>) {
        let Catalogue { notes, mut failures, .. } = card::catalogue(&Inputs::new([&self.root]), filter);
        failures.retain(|(path, _)| self.holds(path) && !matches!(input::look_at(path), Some(Found::PassedOver(..))));
        // Following every part of every path would take as long as reading the headers.
        let folders: HashSet<_> = notes.iter().filter_map(|note| note.path.parent()).collect();
        let held: HashSet<_> = folders.into_iter().filter(|folder| self.holds(folder)).map(Path::to_owned).collect();
        let is_inside = |Record { path, .. }: &Record| {
            (path.parent().is_some_and(|folder| held.contains(folder)) && !path.is_symlink()) || self.holds(path)
        };
        (notes.into_par_iter().filter(is_inside).collect(), failures)
    }

    /// What lies directly in a folder or a container, folders first.
    pub fn entries(&self, path: &Path) -> Result<Vec<Value>> {
        let (mut folders, mut files) = (BTreeSet::new(), Vec::new());
        if path.is_dir() {
            let inside =
                path.read_dir()?.flatten().filter(|entry| !is_litter(&entry.file_name())).map(|entry| entry.path());
            let (inner, plain): (Vec<_>, Vec<_>) =
                inside.filter(|path| self.holds(path)).partition(|path| path.is_dir());
            folders.extend(inner);
            files.par_extend(plain.par_iter().filter(|path| path.is_file()).map(|path| self.file_entry(path)));
        } else {
            let (container, prefix, members) = input::members_under(path).map_or_else(|| whole(path), Ok)?;
            let depth = prefix.iter().count();
            let (inner, plain): (Vec<_>, Vec<_>) =
                members.into_iter().partition(|member| member.path.iter().count() > depth + 1);
            folders.extend(inner.iter().filter_map(|member| Some(path.join(member.path.iter().nth(depth)?))));
            files.par_extend(plain.into_par_iter().map(|member| {
                let (own, size) = (
                    path.join(member.path.file_name().unwrap_or_default()),
                    member.blob.as_ref().map_or(0, Blob::size),
                );
                self.entry(&own, size, Some(&container.open_member(member)))
            }));
        }
        let mut folders: Vec<_> = folders.iter().map(|folder| self.entry(folder, 0, None)).collect();
        for entries in [&mut folders, &mut files] {
            entries.sort_by_cached_key(|entry| natural_key(entry["name"].as_str().unwrap_or_default().as_ref()));
        }
        Ok([folders, files].concat())
    }

    fn file_entry(&self, path: &Path) -> Value {
        let size = input::open_blob(path).map_or(0, |blob| blob.size());
        self.entry(path, size, input::look_at(path).as_ref())
    }

    /// Nothing found means a folder.
    fn entry(&self, path: &Path, size: u64, found: Option<&Found>) -> Value {
        let input = if let Some(Found::Input(input)) = found { Some(input) } else { None };
        let kind = match input.map(|input| input.format().kind()) {
            _ if found.is_none() => "folder",
            Some(Kind::Note) => "note",
            Some(Kind::Archive | Kind::Disk) => "archive",
            Some(Kind::Picture) => "picture",
            Some(Kind::Sound) => "sound",
            _ => "other",
        };
        let mut entry = json!({
            "name": path.file_name().unwrap_or_default().to_string_lossy(), "path": self.relative(path), "size": size, "kind": kind,
            "format": input.map(|input| input.format().name()),
            "compression": input.and_then(Input::compression).map(|codec| codec.name()),
            "has_members": found.is_none() || input.is_some_and(|input| input.format().handler().has_members()),
        });
        if let Some(Found::Failed(_, error)) = found {
            entry["error"] = error.to_string().into();
        }
        entry
    }

    /// An entry, with what `info` and `check` say of it.
    pub fn info(&self, path: &Path) -> Result<Value> {
        let is_folder = path.is_dir() || input::members_under(path).is_some();
        let size = if is_folder { 0 } else { input::open_blob(path)?.size() };
        let found = (!is_folder).then(|| input::look_at(path)).flatten();
        let mut info = self.entry(path, size, found.as_ref());
        let mut add = |key: &str, value: Value| info[key] = value;
        add("title", json!(if is_folder { "folder" } else { "unknown file" }));
        [("fields", json!({})), ("lines", json!([])), ("check", Value::Null)]
            .into_iter()
            .for_each(|(key, value)| add(key, value));
        let Some(Found::Input(input)) = &found else { return Ok(info) };
        add("title", input.format().title().into());
        // The members have a request of their own, and checking them all would take a whole game.
        match input.format().handler().describe(input, &CheckOptions::default()) {
            Ok(description) => {
                add("fields", description.fields.into());
                add("lines", json!(description.lines));
            }
            Err(error) => add("error", error.to_string().into()),
        }
        if !input.format().handler().has_members() {
            add(
                "check",
                inspect::check(input, &CheckOptions::default()).map_or(Value::Null, |report| report.fields().into()),
            );
        }
        Ok(info)
    }
}

fn whole(path: &Path) -> Result<(Input, PathBuf, Vec<input::Member>)> {
    let container = Input::open(path)?;
    container.members().map(|members| (container, PathBuf::new(), members))
}
