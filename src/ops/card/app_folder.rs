//! Flipnote Studio's own folder: `private/ds/app/4B4755xx` on a card, or the root of a save.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_core::limits::LIST_BYTES;
use parapara_core::wording::Operation;
use parapara_core::{Error, Result, Within, phrase};
use parapara_flipnote::card::{self, List, ListKind, Options};

use crate::model::Workspace;
use crate::storage::{Descent, FileKind, Folder, Visit};
use crate::text::{is_junk, slashed};

/// Where a save keeps its numbered folders.
pub(super) const SAVE_NOTES: &str = "ugo";

pub(super) fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

/// The path of `name` in `folder`. If the file exists in another letter case, the path has that case.
pub(super) fn child(files: &dyn Folder, folder: &Path, name: &str) -> PathBuf {
    let in_other_case =
        || files.names_in(folder).find(|own| own.to_string_lossy().to_lowercase() == name.to_lowercase());
    let exact = folder.join(name);
    if files.exists(&exact) { exact } else { in_other_case().map_or(exact, |own| folder.join(own)) }
}

/// The folders in `folder` down to `depth`, without hidden ones, and an error for each that cannot be listed. Links are
/// not followed.
pub(super) fn folders_in(files: &Arc<dyn Folder>, folder: &Path, depth: usize) -> Vec<Result<PathBuf>> {
    let (mut descent, mut found) = (Descent::new(files, folder), Vec::new());
    while let Some((path, visit)) = descent.next() {
        match visit {
            Visit::Unreadable(error) => found.push(Err(error.within(path.display()))),
            Visit::Found(FileKind::Folder) if !path.file_name().is_some_and(is_junk) => {
                found.push(Ok(path));
                if descent.depth() == depth {
                    descent.skip_folder();
                }
            }
            _ => descent.skip_folder(),
        }
    }
    found
}

/// Fails if `path` is missing, is a file such as a card image, or lies inside a file.
pub(super) fn require_folder(files: &dyn Folder, path: &Path) -> Result<()> {
    if path.ancestors().any(|above| files.is_file(above)) {
        let error = Error::request("only a folder can be changed, and this is a file or lies in one");
        let advice = phrase!(
            "extract a zip first; for an image or a save, run {}, change that folder, and {} it",
            Operation::Unpack,
            Operation::Pack
        );
        return Err(error.advising(advice)).within(path.display());
    }
    files.status(path).map(drop).within(path.display())
}

#[derive(Debug, Clone)]
pub(super) struct AppFolder {
    pub workspace: Workspace,
    /// An absolute path, which may lead into an image.
    pub path: PathBuf,
}

impl AppFolder {
    pub fn new(workspace: &Workspace, path: impl Into<PathBuf>) -> Self {
        Self { workspace: workspace.clone(), path: path.into() }
    }

    pub fn files(&self) -> &dyn Folder {
        &*self.workspace.files
    }

    fn child(&self, name: &str) -> PathBuf {
        child(self.files(), &self.path, name)
    }

    /// The app folder that `folder` is or lies in, judging only by the names in its path.
    pub fn around(workspace: &Workspace, folder: &Path) -> Option<Self> {
        let folder = workspace.files.absolute(folder);
        let is_save = |app: &&Path| {
            let inner = folder.strip_prefix(app).ok().and_then(|inner| inner.to_str());
            inner.is_some_and(|inner| {
                let parts: Vec<_> = inner.split(std::path::is_separator).collect();
                matches!(parts[..], [ugo, number] if ugo.eq_ignore_ascii_case(SAVE_NOTES) && number.parse::<u16>().is_ok())
            })
        };
        let mut apps = folder.ancestors();
        apps.find(|app| card::is_app_folder(&name_of(app)) || is_save(app)).map(|app| Self::new(workspace, app))
    }

    /// The app folders inside `folder`, or else the one around it. Fails unless `folder` is a real folder, which can be
    /// changed.
    pub fn all(workspace: &Workspace, folder: &Path) -> Result<Vec<Self>> {
        /// Deep enough for `private/ds/app/4B4755xx` inside a partition's folder of an unpacked image.
        const DEPTH: usize = 5;
        require_folder(&*workspace.files, folder)?;
        let root = workspace.files.absolute(folder);
        // A card has folders of other programs that may not be readable.
        let below = folders_in(&workspace.files, &root, DEPTH).into_iter().flatten();
        let candidates = [root].into_iter().chain(below).map(|path| Self::new(workspace, path));
        let inside: Vec<_> =
            candidates.filter(|app| card::is_app_folder(&name_of(&app.path)) || app.is_save()).collect();
        Ok(if inside.is_empty() { Self::around(workspace, folder).into_iter().collect() } else { inside })
    }

    pub fn is_save(&self) -> bool {
        // A damaged save may lack its notes folder or its files, so either is enough.
        let has_notes = || self.files().is_folder(&child(self.files(), &self.child(SAVE_NOTES), "001"));
        let has_files = || {
            [ListKind::Console.file_name(), Options::FILE_NAME]
                .iter()
                .all(|name| self.files().is_file(&self.child(name)))
        };
        !card::is_app_folder(&name_of(&self.path)) && (has_notes() || has_files())
    }

    /// `path` relative to the app folder, with `/` between the names.
    pub fn relative(&self, path: &Path) -> String {
        let path = self.files().absolute(path);
        slashed(path.strip_prefix(&self.path).unwrap_or(&path))
    }

    pub fn list_path(&self, kind: ListKind) -> PathBuf {
        self.child(kind.file_name())
    }

    /// The list of the given kind, if it exists and can be parsed.
    pub fn list(&self, kind: ListKind) -> Option<List> {
        List::parse(&self.workspace.open_blob(&self.list_path(kind)).ok()?.bytes(LIST_BYTES).ok()?).ok()
    }

    /// The content of `option.bin`, if it exists and has the right checksum.
    pub fn options(&self) -> Option<Options> {
        let blob = self.workspace.open_blob(&self.child(Options::FILE_NAME)).ok()?;
        Options::parse(&blob.bytes(LIST_BYTES).ok()?).ok().filter(|options| options.wrong_checksum.is_none())
    }

    /// The text that each entry of a list of paths starts with. For a save the prefix is not documented, so it is
    /// copied from an existing entry.
    pub fn entry_prefix(&self) -> Result<String> {
        let name = name_of(&self.path);
        if card::is_app_folder(&name) {
            return Ok(card::entry_prefix(&name));
        }
        let mut entries = ListKind::all().filter_map(|kind| self.list(kind)).flat_map(|list| list.entries);
        let prefix = entries.find_map(|entry| {
            let text = entry.text();
            Some(text[..text.to_ascii_lowercase().find(&format!("{SAVE_NOTES}/"))?].to_owned())
        });
        let problem = "how a save's lists name a note is not known, and these have no entry that shows it";
        prefix.ok_or_else(|| Error::unsupported(problem).advising("use an SD card")).within(self.path.display())
    }

    /// The path that a list's `entry` names, relative to the app folder and in lower case; `None` if it lies elsewhere.
    /// The path is only compared with those of files that were found, and never opened, so a hostile entry does no
    /// harm.
    pub fn target(&self, entry: &card::Entry) -> Option<String> {
        let (text, name) = (entry.text().to_lowercase(), name_of(&self.path));
        if card::is_app_folder(&name) {
            return text.strip_prefix(&card::entry_prefix(&name).to_lowercase()).map(Into::into);
        }
        text.find(&format!("{SAVE_NOTES}/")).filter(|_| !text.starts_with("sdmc:")).map(|at| text[at..].into())
    }
}
