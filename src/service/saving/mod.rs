//! Saving many files at once, as a zip or as one joined video, and looking for deleted notes.
//!
//! Three requests share a job. `run` does the work, and cancels it by going away. `progress` tells how far it is.
//! `download` streams the results while they are made, so the page starts it only once there is one.

mod deleted_notes;
mod plan;
mod progress;
mod queue;
mod stored_files;
mod zip;

use std::collections::HashMap;
use std::io;
use std::sync::{Arc, Mutex};

use parapara_core::{Error, ErrorKind, Result, limits};
use serde::Serialize;

use super::dropped::DroppedFiles;
use super::reply::Reply;
use super::request::Request;
use super::tree::Tree;
use crate::ops::convert::ExportedFile;
use crate::storage::{Cancel, locked};
use crate::text::safe_name;
pub(super) use plan::Plan;
pub(super) use progress::Progress;
use queue::Queue;
pub(super) use zip::{ZipWriter, safe_path};

/// The jobs that are running, by the names that the page gave them.
#[derive(Default)]
pub(super) struct Jobs(Mutex<HashMap<String, Arc<Job>>>);

struct Job {
    file_name: String,
    is_zip: bool,
    progress: Mutex<Progress>,
    queue: Queue,
}

#[derive(Serialize)]
struct Recovered<'a> {
    #[serde(flatten)]
    progress: &'a Progress,
    /// The folder of the notes that were found, if any were.
    root: Option<String>,
}

impl Job {
    fn new(plan: &Plan) -> Arc<Self> {
        let (progress, queue) = Default::default();
        Arc::new(Self { file_name: plan.file_name.clone(), is_zip: !plan.is_joined, progress, queue })
    }
}

/// Ends a job when `run` returns or panics, so that its download cannot wait for ever.
struct Running<'a> {
    jobs: &'a Jobs,
    name: &'a str,
}

impl Drop for Running<'_> {
    fn drop(&mut self) {
        locked(&self.jobs.0).remove(self.name).inspect(|job| job.queue.abandon());
    }
}

impl Jobs {
    /// Does the job that `request` describes, and answers once all of it has been downloaded.
    pub fn run(&self, tree: &Tree, request: &mut Request<'_>) -> Result<Reply> {
        let plan = Plan::new(tree, request)?;
        let (name, cancel) = (request.required("job")?, request.cancel);
        let job = Job::new(&plan);
        let _running = self.start(name, &job)?;
        let is_stopped = || job.queue.is_abandoned() || cancel.is_set();
        let stop = Cancel(&is_stopped);
        let made = plan.run(tree, &job.progress, &|file| job.queue.push(file, stop), stop);
        if job.queue.is_abandoned() {
            return Err(queue::broken_off());
        }
        cancel.check()?;
        if locked(&job.progress).written > 0 {
            made?;
            job.queue.finish(cancel)?;
        } else if locked(&job.progress).failed == 0 {
            made?;
        }
        Ok(Reply::json(&*locked(&job.progress)))
    }

    /// Looks for deleted notes, and adds them to the collection as one drop.
    pub fn recover(&self, tree: &Tree, dropped: &DroppedFiles, request: &mut Request<'_>) -> Result<Reply> {
        let plan = Plan::new(tree, request)?;
        let (job, root) = (Job::new(&plan), dropped.folder_of(tree, dropped.start_drop())?);
        let _running = self.start(request.required("job")?, &job)?;
        let folder = root.join(safe_name(request.text("name").unwrap_or("Deleted notes")));
        let keep = |ExportedFile { name, content, .. }| {
            dropped.store(tree, &folder.join(safe_path(&name)), content.size(), Box::new(|out| content.copy_to(out)))
        };
        plan.run(tree, &job.progress, &keep, request.cancel)?;
        let progress = &*locked(&job.progress);
        Ok(Reply::json(&Recovered { progress, root: tree.relative(&root).filter(|_| progress.written > 0) }))
    }

    fn start<'a>(&'a self, name: &'a str, job: &Arc<Job>) -> Result<Running<'a>> {
        let mut jobs = locked(&self.0);
        limits::SAVES_AT_ONCE.check(jobs.len() as u64 + 1)?;
        if jobs.contains_key(name) {
            return Err(Error::request("a job of that name is running"));
        }
        jobs.insert(name.into(), job.clone());
        Ok(Running { jobs: self, name })
    }

    fn named(&self, request: &Request<'_>) -> Result<Arc<Job>> {
        let job = locked(&self.0).get(request.required("job")?).cloned();
        job.ok_or_else(|| Error::new(ErrorKind::Io(io::ErrorKind::NotFound), "no such job is running"))
    }

    pub fn progress(&self, request: &Request<'_>) -> Result<Reply> {
        Ok(Reply::json(&*locked(&self.named(request)?.progress)))
    }

    pub fn download(&self, tree: &Tree, request: &Request<'_>) -> Result<Reply> {
        let (job, now) = (self.named(request)?, tree.workspace.host.now());
        let file_name = job.file_name.clone();
        let reply = Reply::streamed(&file_name, move |out| {
            job.queue.drain(|mut files| {
                if !job.is_zip {
                    return (&mut files).try_for_each(|file| file?.content.copy_to(out));
                }
                let mut zip = ZipWriter::new(out, now);
                (&mut files).try_for_each(|file| zip.add(&file?))?;
                zip.finish()
            })
        });
        Ok(reply.saved_as(&file_name))
    }
}
