//! What a request to save many files asks for, and doing it.

use std::path::{Path, PathBuf};
use std::sync::Mutex;

use parapara_core::{Error, Result};
use rayon::iter::{ParallelBridge, ParallelIterator};

use super::progress::Progress;
use super::{deleted_notes, stored_files};
use crate::model::Event;
use crate::ops::convert::{Export, ExportedFile, Only, Options, Receiver, Share};
use crate::service::render;
use crate::service::request::Request;
use crate::service::tree::Tree;
use crate::storage::{Cancel, locked};

pub(in crate::service) struct Plan {
    pub paths: Vec<PathBuf>,
    work: Work,
    pub is_joined: bool,
    pub file_name: String,
}

enum Work {
    Export(Box<Export>),
    /// Saving the files of a folder or container as they are stored.
    Stored,
    Recover,
}

impl Plan {
    /// The plan for the paths in the request's body.
    pub fn new(tree: &Tree, request: &mut Request<'_>) -> Result<Self> {
        let paths = request.names()?.iter().map(|name| tree.resolve(name)).collect::<Result<_>>()?;
        Self::of(tree, request, paths)
    }

    pub fn of(tree: &Tree, request: &Request<'_>, paths: Vec<PathBuf>) -> Result<Self> {
        let (is_joined, is_stored) = (request.flag("join"), request.flag("stored"));
        if paths.is_empty() {
            return Err(Error::request("nothing was chosen"));
        }
        if is_joined && is_stored {
            return Err(Error::request("choose either join or stored"));
        }
        let only = if is_joined { Some(Only::Notes) } else { request.text("only").map(str::parse).transpose()? };
        let has_notes = only == Some(Only::Notes);
        let options = Options { only, tidy: has_notes, join: is_joined, ..render::common_options(request)? };
        let extension = if is_joined { options.to.map_or("mp4", |to| to.extension()) } else { "zip" };
        let work = match request.route {
            "/api/recover" => Work::Recover,
            _ if is_stored && !has_notes => Work::Stored,
            _ => Work::Export(Export::new(&tree.workspace, options, is_stored)?.into()),
        };
        let stem = request.text("name").map_or_else(|| tree.name(), String::from);
        Ok(Self { paths, work, is_joined, file_name: format!("{stem}.{extension}") })
    }

    /// Fails for a job that is not made of conversions.
    #[cfg(feature = "worker")]
    pub fn export(&self) -> Result<&Export> {
        if let Work::Export(export) = &self.work { Ok(export) } else { Err(Error::request("this job has no tasks")) }
    }

    /// Hands each result to `take`, and keeps `progress` up to date.
    pub fn run(
        &self,
        tree: &Tree,
        progress: &Mutex<Progress>,
        take: &(dyn Fn(ExportedFile) -> Result<()> + Sync),
        cancel: Cancel<'_>,
    ) -> Result<()> {
        let report = &|event: Event<'_>| locked(progress).count(tree, &event);
        let to = Receiver { take, report, allow: &|companion| tree.allow_companion(companion), cancel };
        let export = match &self.work {
            Work::Export(export) => export,
            Work::Recover => {
                return self.paths.iter().try_for_each(|image| deleted_notes::find(tree, image, progress, to));
            }
            Work::Stored => {
                let files = stored_files::under(tree, &self.paths)?;
                locked(progress).total = Some(files.len() as u64);
                return files.into_iter().try_for_each(|file| file.hand_over(tree, to));
            }
        };
        let total = tree.workspace.walk(&export.inputs(&self.paths)).take_while(|_| !cancel.is_set()).count();
        locked(progress).total = Some(total as u64);
        let tasks = export.tasks(&self.paths, |path: &Path| tree.holds(path));
        on_own_threads(|| {
            if self.is_joined {
                return export.join(tasks, to);
            }
            tasks.take_while(|_| !cancel.is_set()).par_bridge().for_each(|task| export.run(task, Share::ALL, to));
            Ok(())
        })
    }
}

/// Runs `work` on a pool of its own if there can be one. A job waits for its download, and would otherwise hold up the
/// threads that the page's other requests need.
fn on_own_threads<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    match rayon::ThreadPoolBuilder::new().build() {
        Ok(pool) => pool.install(work),
        Err(_) => work(),
    }
}
