//! The lists that say which notes have a sticker.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use parapara_core::limits::LIST_BYTES;
use parapara_flipnote::card::{List, ListKind, Sticker};

use super::app_folder::{AppFolder, name_of};
use crate::model::Input;

/// Reads each list at most once, and where possible while a walk holds it: opening a member of a compressed archive by
/// its path means reading the archive again.
#[derive(Default)]
pub(super) struct StickerLists {
    /// For each app folder and sticker, the paths in its list as [`AppFolder::target`] gives them.
    marked: HashMap<PathBuf, [Option<HashSet<String>>; 4]>,
    /// Absolute paths under which every list has been offered to `keep`.
    pub walked: Vec<PathBuf>,
}

impl StickerLists {
    /// Remembers `input` if it is a sticker's list.
    pub fn keep(&mut self, input: &Input) {
        let name = name_of(input.path());
        let is_named = |&sticker: &Sticker| name.eq_ignore_ascii_case(ListKind::Sticker(sticker).file_name());
        let Some(sticker) = Sticker::ALL.into_iter().find(is_named) else { return };
        let path = input.workspace.files.absolute(input.path());
        let app = AppFolder::new(&input.workspace, path.parent().unwrap_or(Path::new("")));
        let list = input.blob.bytes(LIST_BYTES).and_then(|bytes| List::parse(&bytes)).ok();
        self.marked.entry(app.path.clone()).or_default()[sticker as usize] = Some(targets(&app, list));
    }

    /// The stickers of the note at `path`, which is relative to `app`.
    pub fn of(&mut self, app: &AppFolder, path: &str) -> Vec<Sticker> {
        let (lists, path) = (self.marked.entry(app.path.clone()).or_default(), path.to_lowercase());
        let read = |sticker| {
            let is_absent = self.walked.iter().any(|root| app.path.starts_with(root));
            targets(app, if is_absent { None } else { app.list(ListKind::Sticker(sticker)) })
        };
        let has = |&sticker: &Sticker| lists[sticker as usize].get_or_insert_with(|| read(sticker)).contains(&path);
        Sticker::ALL.into_iter().filter(has).collect()
    }
}

fn targets(app: &AppFolder, list: Option<List>) -> HashSet<String> {
    list.iter().flat_map(|list| &list.entries).filter_map(|entry| app.target(entry)).collect()
}
