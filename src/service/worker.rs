//! The service as one of several workers of a page, which share no memory and have no disk.
//!
//! A worker cannot wait for another, so the page spreads a job itself: one worker lists the tasks, and any worker can
//! then do any of them.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use jiff::tz::TimeZone;
use parapara_core::{Error, Result, Source};
use parapara_flipnote::Timestamp;
use serde::{Deserialize, Serialize};

use super::reply::Reply;
use super::request::Request;
use super::routes::Service;
use super::saving::{Plan, Progress, ZipWriter, safe_path};
use super::{making, path_encoding};
use crate::model::{Event, Found, Kind, Workspace};
use crate::ops::convert::{ExportedFile, NamedInput, Receiver, Share};
use crate::storage::{Blob, Cancel, Ffmpeg, Host, Memory, locked};
use crate::text::{dates, json, slashed};

/// About how many of a sound archive's files make one task.
const FILES_PER_SHARE: usize = 8;

/// A file whose bytes the page reads on demand.
pub type PageFile = Arc<dyn Source + Send>;

/// The page's clock, in seconds since 1970.
#[derive(Clone, Copy)]
pub struct Clock {
    /// The present.
    pub now: fn() -> f64,
    /// The moment at which the user's clocks show what is given as if it were UTC.
    pub of_local_time: fn(f64) -> f64,
}

fn time_at(seconds: f64) -> SystemTime {
    UNIX_EPOCH + Duration::from_secs(u64::from(seconds as u32))
}

impl Host for Clock {
    fn now(&self) -> SystemTime {
        time_at((self.now)())
    }

    fn zone(&self) -> TimeZone {
        TimeZone::UTC
    }

    fn ffmpeg(&self) -> Result<&dyn Ffmpeg> {
        Err(Error::unsupported("this needs FFmpeg, which WebAssembly cannot run"))
    }

    fn moment(&self, stamp: Timestamp) -> Option<SystemTime> {
        let local = TimeZone::UTC.to_timestamp(dates::wall_time(stamp)).ok()?.as_second();
        Some(time_at((self.of_local_time)(local as f64)))
    }
}

/// Where a job's results and news go.
pub trait Listener: Sync {
    /// Takes the next bytes of a result.
    fn write(&self, bytes: &[u8]);
    /// Takes a `Message` as JSON.
    fn tell(&self, message: &str);
    /// Whether it is time for news of a long job.
    fn wants_progress(&self) -> bool;
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
enum Message<'a> {
    /// The bytes that were written since the last such message are this file.
    File {
        name: String,
        date: Option<u64>,
    },
    Task(Task),
    /// The bytes that were written since then are to be thrown away.
    Discard,
    /// The reply, whose body has been written.
    Reply {
        status: u16,
        content_type: &'a str,
        file_name: Option<&'a str>,
        warnings: &'a [String],
    },
    /// What has happened so far.
    Progress(&'a Progress),
    /// What happened in one task.
    Done(&'a Progress),
}

#[derive(Serialize, Deserialize)]
struct Task {
    path: String,
    stem: String,
    is_named: bool,
    /// Which of how many shares of the input's results it makes.
    share: (u32, u32),
    /// Whether it is quick, and quicker together with its neighbours, with which it shares the search for companions.
    is_small: bool,
}

/// One worker's engine.
pub struct Worker {
    memory: Memory,
    service: Service,
}

struct ToListener<'a>(&'a dyn Listener);

impl Write for ToListener<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.write(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

impl Worker {
    /// Views a folder called `name` with these files in it, or the one file whose path is empty. `base` gives the formats.
    pub fn new(base: &Workspace, clock: Clock, name: &str, files: Vec<(String, PageFile)>) -> Result<Self> {
        let (memory, root) = (Memory::default(), Path::new("/viewed").join(name));
        files.into_iter().for_each(|(path, file)| memory.insert(&root.join(path), Blob::over(file)));
        let workspace = Workspace { host: Arc::new(clock), ..base.with_files(memory.clone()) };
        Ok(Self { service: Service::new(&workspace, &root)?, memory })
    }

    /// Adds a dropped file, whose `path` starts with the number of its drop.
    pub fn add(&self, path: &str, file: PageFile) {
        if let Some(dropped) = &self.service.tree.dropped {
            self.memory.insert(&dropped.join(path), Blob::over(file));
        }
    }

    /// Answers a request, through `listener`. Jobs have routes of their own here.
    pub fn answer(&self, mut request: Request<'_>, listener: &dyn Listener) {
        let progress = &Mutex::default();
        let done = match request.route {
            "/worker/plan" => self.plan(&mut request, progress, listener),
            "/worker/tasks" => self.run_tasks(&mut request, progress, listener),
            "/api/save" | "/api/recover" => self.run_whole(&mut request, progress, listener),
            // The workers that make a note have no other files.
            "/api/make" => {
                let tree = &self.service.tree;
                return self.send(making::make(tree, &mut request), listener);
            }
            _ => return self.send(self.service.answer(request), listener),
        };
        self.send(
            done.map_or_else(|error| self.service.tree.refusal(&error), |()| Reply::json(&*locked(progress))),
            listener,
        )
    }

    fn send(&self, reply: Reply, listener: &dyn Listener) {
        if let Err(error) = reply.write_to(&mut ToListener(listener)) {
            tell(listener, &Message::Discard);
            return self.send(self.service.tree.refusal(&error), listener);
        }
        let (status, content_type, file_name) = (reply.status(), reply.content_type(), reply.file_name());
        tell(listener, &Message::Reply { status, content_type, file_name, warnings: &reply.warnings });
    }

    /// Tells each task of a job that saves many files. `progress` gets the files that need no work.
    fn plan(&self, request: &mut Request<'_>, progress: &Mutex<Progress>, listener: &dyn Listener) -> Result<()> {
        let tree = &self.service.tree;
        let plan = Plan::new(tree, request)?;
        let export = plan.export()?;
        self.with_receiver(progress, listener, |to| {
            for task in export.tasks(&plan.paths, |_| true) {
                let input = match &task.found {
                    Found::Input(input) if !input.format().is_walked_into() => input.clone(),
                    _ => {
                        export.run(task, Share::ALL, to);
                        continue;
                    }
                };
                task.reported(to);
                let shares = input.members().map_or(1, |members| members.len().div_ceil(FILES_PER_SHARE).max(1)) as u32;
                for share in 0..shares {
                    let task = Task {
                        path: tree.relative(input.path()).unwrap_or_default(),
                        stem: path_encoding::encode(&input.stem),
                        is_named: input.is_named,
                        share: (share, shares),
                        is_small: !matches!(input.format().kind(), Kind::Note | Kind::Sound),
                    };
                    tell(listener, &Message::Task(task));
                }
            }
        });
        Ok(())
    }

    /// Does the tasks in the request's body, and tells what happened in each.
    fn run_tasks(&self, request: &mut Request<'_>, progress: &Mutex<Progress>, listener: &dyn Listener) -> Result<()> {
        let (tree, tasks) = (&self.service.tree, request.json::<Vec<Task>>()?);
        let named = |Task { path, stem, is_named, .. }: &Task| {
            Ok(NamedInput { path: tree.resolve(path)?, stem: path_encoding::decode(stem), is_named: *is_named })
        };
        let inputs: Vec<_> = tasks.iter().map(named).collect::<Result<_>>()?;
        let plan = Plan::of(tree, request, inputs.iter().map(|input| input.path.clone()).collect())?;
        let export = plan.export()?;
        self.with_receiver(progress, listener, |to| {
            for (task, &Task { share: (index, count), .. }) in export.reopen(inputs).zip(&tasks) {
                export.run(task, Share { index, count }, to);
                tell(listener, &Message::Done(&std::mem::take(&mut locked(progress))));
            }
        });
        Ok(())
    }

    /// Does a job that cannot be spread: a joined video, files as they are stored, or a search for deleted notes.
    fn run_whole(&self, request: &mut Request<'_>, progress: &Mutex<Progress>, listener: &dyn Listener) -> Result<()> {
        // The work asks often whether to stop, which is the moment for news. The page stops it by ending the worker.
        let tell_progress = || {
            if listener.wants_progress() {
                tell(listener, &Message::Progress(&locked(progress)));
            }
            false
        };
        let (tree, take) = (&self.service.tree, &|file| hand_over(file, listener));
        Plan::new(tree, request)?.run(tree, progress, take, Cancel(&tell_progress))
    }

    fn with_receiver(&self, progress: &Mutex<Progress>, listener: &dyn Listener, work: impl FnOnce(Receiver<'_>)) {
        let report = &|event: Event<'_>| locked(progress).count(&self.service.tree, &event);
        work(Receiver { take: &|file| hand_over(file, listener), report, allow: &|_| Ok(()), cancel: Cancel::NEVER });
    }
}

fn tell(listener: &dyn Listener, message: &Message<'_>) {
    listener.tell(&json::compact(message));
}

fn hand_over(ExportedFile { name, date, content }: ExportedFile, listener: &dyn Listener) -> Result<()> {
    content.copy_to(&mut ToListener(listener)).inspect_err(|_| tell(listener, &Message::Discard))?;
    let date = date.and_then(|date| date.duration_since(UNIX_EPOCH).ok()).map(|since| since.as_secs());
    tell(listener, &Message::File { name: slashed(&safe_path(&name)), date });
    Ok(())
}

/// A zip of the results of several workers.
pub struct Zip(ZipWriter<ToListener<'static>>);

impl Zip {
    /// A zip whose bytes go to `listener`.
    pub fn new(clock: Clock, listener: &'static dyn Listener) -> Self {
        Self(ZipWriter::new(ToListener(listener), clock.now()))
    }

    /// Adds a file. Its `date` is in seconds since 1970.
    pub fn add(&mut self, name: &str, date: Option<f64>, file: PageFile) -> Result<()> {
        self.0.add(&ExportedFile { name: PathBuf::from(name), date: date.map(time_at), content: Blob::over(file) })
    }

    /// Writes the list of files, which ends the zip.
    pub fn finish(self) -> Result<()> {
        self.0.finish()
    }
}
