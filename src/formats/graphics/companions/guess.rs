//! What a folder's catalogue says of one file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use parapara_nitro::graphics::pairing::{Choice, Pairing};

use super::group::catalogue_of;
use crate::model::{Catalogue, CatalogueEntry, Input, Location, Role, Siblings};

/// One file of a catalogue.
#[derive(Clone)]
pub(super) struct Guess {
    catalogue: Arc<Catalogue>,
    /// The folder whose catalogue it is.
    folder: Arc<Siblings>,
    entry: usize,
}

impl Guess {
    /// `None` for a file that lies in no folder, or that is graphics only because the user says so.
    pub fn of(input: &Input) -> Option<Self> {
        let Location { siblings, name } = input.location.as_ref()?;
        let catalogue = catalogue_of(siblings).clone();
        Some(Self { entry: *catalogue.by_name.get(name)?, catalogue, folder: siblings.clone() })
    }

    pub fn pairing(&self) -> &Pairing {
        &self.catalogue.entries[self.entry].pairing
    }

    pub fn path(&self) -> PathBuf {
        let CatalogueEntry { folder, name, .. } = &self.catalogue.entries[self.entry];
        folder.as_ref().map_or_else(|| self.folder.path().join(name), |folder| folder.join(name))
    }

    pub fn open(&self) -> Option<Input> {
        match &self.catalogue.entries[self.entry] {
            CatalogueEntry { folder: None, name, .. } => self.folder.location(name).open(),
            _ => self.folder.open_near(&self.folder.workspace, &self.path()).ok(),
        }
    }

    pub fn is_for(&self, input: &Input) -> bool {
        let absolute = |path: &Path| input.workspace.files.absolute(path);
        input.location.as_ref().is_some_and(|own| absolute(&own.path()) == absolute(&self.path()))
    }

    /// Whether both are one file of one catalogue.
    pub fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.catalogue, &other.catalogue) && self.entry == other.entry
    }

    pub fn is_tiles(&self) -> bool {
        self.catalogue.entries[self.entry].role == Role::Tiles
    }

    /// Every file of its catalogue.
    pub fn all_files(&self) -> impl Iterator<Item = Self> {
        (0..self.catalogue.entries.len()).map(|entry| Self { entry, ..self.clone() })
    }

    pub fn choice(&self, role: Role) -> &Choice {
        match role {
            Role::Palette => &self.pairing().palette,
            Role::Tiles => &self.pairing().tiles,
            _ => &self.pairing().cells,
        }
    }

    fn all<'a>(&'a self, entries: &'a [usize]) -> impl Iterator<Item = Self> + 'a {
        entries.iter().map(|&entry| Self { entry, ..self.clone() })
    }

    /// The likeliest companions in `role`, best first.
    pub fn ranked(&self, role: Role) -> impl Iterator<Item = Self> {
        self.all(&self.choice(role).ranked)
    }

    pub fn best(&self, role: Role) -> Option<Self> {
        self.ranked(role).next()
    }

    /// For tiles, the screens and cells that are drawn with them.
    pub fn users(&self) -> impl Iterator<Item = Self> {
        self.all(&self.pairing().users)
    }

    /// For a cell bank, the width in tiles at which a sheet shows its cells whole.
    pub fn columns(&self) -> Option<usize> {
        self.catalogue.entries[self.entry].columns
    }
}
