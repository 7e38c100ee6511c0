//! The files that are dropped on the page, which are kept until the service ends.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use parapara_core::{Error, Result, limits};
use serde::Serialize;

use super::request::Request;
use super::tree::Tree;
use crate::storage::{Existing, Policy, Sink, WriteFile};
use crate::text::safe_name;

#[derive(Default)]
pub(super) struct DroppedFiles {
    drops: AtomicU64,
    bytes: AtomicU64,
}

#[derive(Serialize)]
pub(super) struct Dropped {
    path: Option<String>,
    /// The number by which further files can join this one.
    drop: u64,
}

impl DroppedFiles {
    /// Stores the file that `request` carries.
    pub fn add(&self, tree: &Tree, request: &mut Request<'_>) -> Result<Dropped> {
        let upload = request.upload()?;
        let size = upload.size.ok_or_else(|| Error::request("a dropped file must state its length"))?;
        limits::DROPPED_FILE_BYTES.check(size)?;
        let (drop, path) = self.place(tree, request)?;
        let receive = |out: &mut dyn Sink| match io::copy(&mut upload.bytes.take(size), out)? {
            received if received < size => Err(Error::request("the file did not arrive whole")),
            _ => Ok(()),
        };
        self.store(tree, &path, size, Box::new(receive))?;
        Ok(Dropped { path: tree.relative(&path), drop })
    }

    /// Deletes the dropped files that `request` lists, which makes room for others.
    pub fn remove(&self, tree: &Tree, request: &mut Request<'_>) -> Result<()> {
        for name in request.names()? {
            let path = tree.resolve(&name)?;
            if !tree.dropped.as_ref().is_some_and(|dropped| path.starts_with(dropped))
                || !tree.workspace.files.is_file(&path)
            {
                return Err(Error::request("that is no dropped file"));
            }
            let size = tree.workspace.files.status(&path)?.size;
            tree.workspace.destination.remove(&path)?;
            self.bytes.fetch_sub(size, Relaxed);
        }
        Ok(())
    }

    /// Writes a file of `size` bytes, if there is room for it.
    pub fn store(&self, tree: &Tree, path: &Path, size: u64, write: WriteFile<'_>) -> Result<()> {
        let within_total = |total: u64| Some(total + size).filter(|&total| total <= limits::DROPPED_BYTES.most);
        if let Err(total) = self.bytes.fetch_update(Relaxed, Relaxed, within_total) {
            limits::DROPPED_BYTES.check(total + size)?;
        }
        let policy = Policy { existing: Existing::Refuse, sources: &tree.workspace.sources() };
        let written = tree.workspace.destination.file(path, policy, None, write);
        written.map(|_| ()).inspect_err(|_| _ = self.bytes.fetch_sub(size, Relaxed))
    }

    /// The number of a new drop.
    pub fn start_drop(&self) -> u64 {
        self.drops.fetch_add(1, Relaxed)
    }

    pub fn folder_of(&self, tree: &Tree, drop: u64) -> Result<PathBuf> {
        let dropped = tree.dropped.as_ref().ok_or_else(|| Error::request("nothing can be dropped here"))?;
        Ok(dropped.join(drop.to_string()))
    }

    /// The number of the drop that a file belongs to, and its path. Files of one drop keep their folders, so that they
    /// find their companions.
    fn place(&self, tree: &Tree, request: &Request<'_>) -> Result<(u64, PathBuf)> {
        let drop = match request.value("drop")? {
            Some(drop) if drop < self.drops.load(Relaxed) => drop,
            Some(_) => return Err(Error::request("there is no such drop")),
            None => self.start_drop(),
        };
        let folders: Vec<_> = request.text("folder").into_iter().flat_map(|folder| folder.split('/')).collect();
        limits::FOLDER_DEPTH.check(folders.len() as u64)?;
        let mut path = self.folder_of(tree, drop)?;
        path.extend(folders.into_iter().chain([request.text("name").unwrap_or("file")]).map(safe_name));
        Ok((drop, path))
    }
}
