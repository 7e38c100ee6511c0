//! Flipnote Studio's own folder: `private/ds/app/4B4755xx` on a card, or the root of a save.

use std::path::{Path, PathBuf};

use parapara_core::limits::LIST_BYTES;
use parapara_core::phrase;
use parapara_core::wording::Operation;
use parapara_core::{Error, Result, Within};
use parapara_flipnote::card::{self, List, ListKind, Options};
use walkdir::WalkDir;

use crate::input::{absolute, is_litter, open_blob};
use crate::text::slashed;

/// Where a save keeps its numbered folders.
pub(super) const SAVE_NOTES: &str = "ugo";

pub(super) fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into()
}

/// The path of `name` in `folder`, spelt as it is there if it exists in any letter case.
pub(super) fn child(folder: &Path, name: &str) -> PathBuf {
    let respelt = || {
        let mut entries = folder.read_dir().ok()?.flatten();
        entries.find(|entry| entry.file_name().to_string_lossy().to_lowercase() == name.to_lowercase())
    };
    let exact = folder.join(name);
    if exact.exists() { exact } else { respelt().map_or(exact, |entry| entry.path()) }
}

/// `folder` and the folders in it, to `depth`, without hidden ones. Links are not followed.
pub(super) fn folders(folder: &Path, depth: usize) -> impl Iterator<Item = Result<PathBuf>> {
    let entries = WalkDir::new(folder).max_depth(depth).sort_by_file_name().into_iter();
    let entries =
        entries.filter_entry(|entry| entry.depth() == 0 || entry.file_type().is_dir() && !is_litter(entry.file_name()));
    entries.map(|entry| entry.map(walkdir::DirEntry::into_path).map_err(|error| std::io::Error::from(error).into()))
}

/// Fails for an image or for what is inside one.
pub(super) fn require_folder(path: &Path) -> Result<()> {
    if path.ancestors().any(Path::is_file) {
        let error = Error::request("only a folder can be changed, and this is a file or lies in one");
        let advice = phrase!(
            "for an image or a save, run {}, change that folder, and {} it",
            Operation::Unpack,
            Operation::Pack
        );
        return Err(error.advising(advice)).within(path.display());
    }
    path.metadata().map(drop).within(path.display())
}

/// Its path is absolute, and may lead into an image.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Home(pub PathBuf);

impl Home {
    /// The home that `folder` is, or lies in, as far as the names in its path tell.
    pub fn around(folder: &Path) -> Option<Self> {
        let folder = absolute(folder);
        let is_save = |home: &&Path| {
            let inner = folder.strip_prefix(home).ok().and_then(|inner| inner.to_str());
            inner.is_some_and(|inner| {
                let parts: Vec<_> = inner.split(std::path::is_separator).collect();
                matches!(parts[..], [ugo, number] if ugo.eq_ignore_ascii_case(SAVE_NOTES) && number.parse::<u16>().is_ok())
            })
        };
        let mut homes = folder.ancestors();
        homes.find(|home| card::is_app_folder(&name_of(home)) || is_save(home)).map(|home| Self(home.into()))
    }

    /// The homes in or around a folder that is to be changed.
    pub fn all(folder: &Path) -> Result<Vec<Self>> {
        /// `private/ds/app/4B4755xx`, in a folder of an unpacked image.
        const DEPTH: usize = 5;
        require_folder(folder)?;
        let is_home = |path: &PathBuf| card::is_app_folder(&name_of(path)) || Self(path.clone()).is_save();
        // A card has folders of other programs that may not be readable.
        let inside: Vec<_> = folders(&absolute(folder), DEPTH).flatten().filter(is_home).map(Self).collect();
        Ok(if inside.is_empty() { Self::around(folder).into_iter().collect() } else { inside })
    }

    pub fn is_save(&self) -> bool {
        // Any one of them may be lost.
        let has_notes = || child(&child(&self.0, SAVE_NOTES), "001").is_dir();
        let has_files =
            || [ListKind::Console.file_name(), Options::FILE_NAME].iter().all(|name| child(&self.0, name).is_file());
        !card::is_app_folder(&name_of(&self.0)) && (has_notes() || has_files())
    }

    /// `path` as seen from here, with `/`.
    pub fn relative(&self, path: &Path) -> String {
        let path = absolute(path);
        slashed(path.strip_prefix(&self.0).unwrap_or(&path))
    }

    pub fn list_path(&self, kind: ListKind) -> PathBuf {
        child(&self.0, kind.file_name())
    }

    /// One of its lists of paths, if it is there and can be read.
    pub fn list(&self, kind: ListKind) -> Option<List> {
        List::parse(&open_blob(&self.list_path(kind)).ok()?.bytes(LIST_BYTES).ok()?).ok()
    }

    /// Its options, if they are there and sound.
    pub fn options(&self) -> Option<Options> {
        let blob = open_blob(&child(&self.0, Options::FILE_NAME)).ok()?;
        Options::parse(&blob.bytes(LIST_BYTES).ok()?).ok().filter(|options| options.wrong_checksum.is_none())
    }

    /// What an entry of a list of paths starts with. For a save that is not described, so its lists must show it.
    pub fn entry_prefix(&self) -> Result<String> {
        let name = name_of(&self.0);
        if card::is_app_folder(&name) {
            return Ok(card::entry_prefix(&name));
        }
        let mut entries = ListKind::all().filter_map(|kind| self.list(kind)).flat_map(|list| list.entries);
        let prefix = entries.find_map(|entry| {
            let text = entry.text();
            Some(text[..text.to_ascii_lowercase().find(&format!("{SAVE_NOTES}/"))?].to_owned())
        });
        let problem = "how a save's lists name a note is not known, and these have no entry that shows it";
        prefix.ok_or_else(|| Error::unsupported(problem).advising("use an SD card")).within(self.0.display())
    }

    /// The path that an entry names, as seen from here and in lower case; none if it lies elsewhere. This is only ever
    /// compared with the paths of files that were found, so no entry can lead anywhere.
    pub fn target(&self, entry: &card::Entry) -> Option<String> {
        let (text, name) = (entry.text().to_lowercase(), name_of(&self.0));
        if card::is_app_folder(&name) {
            return text.strip_prefix(&card::entry_prefix(&name).to_lowercase()).map(Into::into);
        }
        text.find(&format!("{SAVE_NOTES}/")).filter(|_| !text.starts_with("sdmc:")).map(|at| text[at..].into())
    }
}
