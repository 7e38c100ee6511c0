//! All that the page is told of one file.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use parapara_core::{Error, Faults, Result, Severity, Within, limits};
use serde::Serialize;
use serde_json::{Map, Value};

use super::damage::first_damage;
use super::entries::FileEntry;
use super::reply::Reply;
use super::tree::Tree;
use crate::model::{CheckOptions, Conversion, Found, Input, Kind, NoteOptions, Report, ReportJson, Target};
use crate::ops::inspect;
use crate::storage::{Blob, FileStatus, Recent};

/// An entry, with what `info` and `check` say of it.
#[derive(Serialize)]
pub(super) struct Info {
    #[serde(flatten)]
    entry: FileEntry,
    title: &'static str,
    fields: Map<String, Value>,
    lines: Vec<(String, String)>,
    check: Option<ReportJson>,
    /// The everyday formats that the file can become, the default first.
    targets: Vec<&'static str>,
    /// The size of a compressed file's content.
    #[serde(skip_serializing_if = "Option::is_none")]
    unpacked_size: Option<u64>,
    /// The first fault that is more than a warning.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub damage: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub salvage: Option<Salvage>,
    /// Whether the fields lack what takes long to work out.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    is_outline: bool,
}

/// What is left of a damaged note.
#[derive(Serialize)]
pub(super) struct Salvage {
    fields: Map<String, Value>,
    losses: Vec<String>,
}

/// The last few answers that took long to work out.
#[derive(Default)]
pub(super) struct InfoCache(Recent<(PathBuf, Option<FileStatus>), Reply, 8>);

impl InfoCache {
    /// With `may_outline`, a file whose description takes long gets an outline, unless the whole is at hand.
    pub fn answer(&self, tree: &Tree, path: &Path, may_outline: bool) -> Result<Reply> {
        let outline = describe(tree, path, true)?;
        if !outline.is_outline {
            return Ok(Reply::json(&outline));
        }
        let key = (path.to_owned(), tree.status(path));
        if may_outline {
            return Ok(self.0.entry(key).get().cloned().unwrap_or_else(|| Reply::json(&outline)));
        }
        self.0.get(key, || Ok(Reply::json(&describe(tree, path, false)?)))
    }
}

pub(super) fn describe(tree: &Tree, path: &Path, may_outline: bool) -> Result<Info> {
    let workspace = &tree.workspace;
    let is_folder = workspace.files.is_folder(path) || workspace.members_under(path).is_some();
    let size = if is_folder { 0 } else { workspace.open_blob(path)?.size() };
    let found = (!is_folder).then(|| workspace.look_at(path)).flatten();
    let mut info = Info {
        entry: FileEntry::new(tree, path, Some(size), found.as_ref()),
        title: match &found {
            None => "folder",
            Some(Found::PassedOver(_, what)) if *what != "other file" => what,
            Some(_) => "unknown file",
        },
        fields: Map::new(),
        lines: Vec::new(),
        check: None,
        targets: Vec::new(),
        unpacked_size: None,
        damage: None,
        salvage: None,
        is_outline: false,
    };
    if info.entry.is_image && is_cut_png(&workspace.open_blob(path)?) {
        info.damage = Some("the picture is cut short".into());
    }
    let Some(Found::Input(input)) = &found else { return Ok(info) };
    let handler = input.format().handler();
    info.title = input.unread_content().map_or(input.format().title(), |content| content.name);
    info.unpacked_size = input.compression().map(|_| input.blob.size());
    if let Some(targets) = handler.targets(&Conversion::default()) {
        let others = targets.all().filter(|&target| target != targets.usual);
        info.targets = [targets.usual].into_iter().chain(others).map(Target::name).collect();
    }
    // Only the handler is asked. The page lists members with a separate request.
    let outline = may_outline.then(|| handler.outline(input)).flatten();
    info.is_outline = matches!(outline, Some(Ok(_)));
    match outline.unwrap_or_else(|| handler.describe(input, &CheckOptions::default())) {
        Ok(mut description) => {
            inspect::add_compression(input, &mut description);
            (info.lines, info.fields) = (description.lines_without_advice(), description.fields);
        }
        Err(error) => info.entry.error = Some(tree.worded(&error)),
    }
    if let Some(report) = check(input) {
        info.damage = first_damage(&report).map(|error| tree.worded(error));
        info.check = Some(report.json(&|error| tree.worded(error)));
    }
    if input.format().kind() == Kind::Note && info.damage.is_some() {
        info.salvage = salvage(tree, input).ok();
    }
    Ok(info)
}

/// A container's members are not checked, since that could mean reading a whole game. It therefore has a report only if
/// its own tables show a fault, and is never called intact.
fn check(input: &Input) -> Option<Report> {
    let handler = input.format().handler();
    let mut report = handler.check(input, &CheckOptions::default()).unwrap_or_else(|error| {
        let mut faults = Faults::default();
        faults.add(Severity::Fatal, error);
        faults.into()
    });
    if !report.faults.is_damaged() && handler.has_members() {
        unreadable_members(input).into_iter().for_each(|error| report.faults.add(Severity::Fatal, error));
    }
    (!handler.has_members() || report.faults.iter().next().is_some()).then_some(report)
}

/// A browser shows the start of such a file without a word.
fn is_cut_png(picture: &Blob) -> bool {
    let lacks_end = |bytes: &[u8]| bytes.starts_with(b"\x89PNG") && memchr::memmem::rfind(bytes, b"IEND").is_none();
    picture.bytes(limits::GRAPHICS_BYTES).is_ok_and(|bytes| lacks_end(&bytes))
}

/// What a container's tables already show to be missing, as when it was cut short.
fn unreadable_members(container: &Input) -> Vec<Error> {
    const MAX_LISTED: usize = 100;
    if container.format().is_ordinary_archive() {
        return container.listing_fault().into_iter().collect();
    }
    let members = container.members().unwrap_or_default().into_iter();
    let mut errors: Vec<_> = members.filter_map(|member| member.blob.within(member.path.display()).err()).collect();
    if errors.len() > 1 {
        errors.insert(0, Error::malformed(format!("{} of its files cannot be read", errors.len())));
    }
    errors.truncate(MAX_LISTED);
    errors
}

fn salvage(tree: &Tree, input: &Input) -> Result<Salvage> {
    let (handler, losses, mut fields) = (input.format().handler(), RefCell::new(Vec::new()), Map::new());
    let warn = &|loss: &Error| losses.borrow_mut().push(tree.worded(loss));
    handler.open_note(input, &NoteOptions { salvage: true, ..NoteOptions::default() }, warn, &mut |_, bytes| {
        let rebuilt = Input::alone(&tree.workspace, input.path(), bytes.to_vec().into())?;
        fields = handler.describe(&rebuilt, &CheckOptions::default())?.fields;
        Ok(())
    })?;
    Ok(Salvage { fields, losses: losses.into_inner() })
}
