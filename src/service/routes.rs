//! What the page can ask for.

use std::path::Path;

use parapara_core::Result;
use serde::Serialize;

use super::cache::Cache;
use super::collection::NoteLister;
use super::companions;
use super::damage::DamageChecker;
use super::dropped::DroppedFiles;
use super::entries::{self, FileEntry};
use super::file_index::FileIndexes;
use super::info::InfoCache;
use super::raw::raw;
use super::render::{Rendered, render};
use super::reply::Reply;
use super::request::Request;
use super::saving::Jobs;
use super::tree::Tree;
use super::{making, pairings, patches};
use crate::model::Workspace;
use crate::storage::ScratchFolder;

/// The page and its API for one file or folder, with no socket.
///
/// ```
/// use parapara::Workspace;
/// use parapara::viewer::{Request, Service};
///
/// let memory = Workspace::in_memory();
/// memory.write("card/readme.txt", b"hello")?;
/// let reply = Service::new(&memory, "card".as_ref())?.answer(Request::get("/api/raw?p=readme.txt"));
/// assert_eq!((reply.status(), reply.body().read_range(0..5, "body")?), (200, b"hello".to_vec()));
/// # Ok::<(), parapara::Error>(())
/// ```
pub struct Service {
    pub(super) tree: Tree,
    notes: NoteLister,
    damage: DamageChecker,
    infos: InfoCache,
    indexes: FileIndexes,
    dropped: DroppedFiles,
    /// The same with the files of a new note in the place of the dropped ones, since those are no part of the collection.
    making: Tree,
    materials: DroppedFiles,
    cache: Cache,
    jobs: Jobs,
    /// The temporary folder that holds the cache and the dropped files, and is removed with the service.
    _scratch: Box<dyn ScratchFolder>,
}

#[derive(Serialize)]
struct Listing {
    entries: Vec<FileEntry>,
}

#[derive(Serialize)]
struct Outcome {
    name: String,
    size: u64,
    warnings: Vec<String>,
}

impl Service {
    /// Serves `path` and all that is inside it. Nothing there is ever changed.
    pub fn new(workspace: &Workspace, path: &Path) -> Result<Self> {
        let scratch = workspace.destination.scratch_folder()?;
        let own = workspace.files.resolved(scratch.path());
        Ok(Self {
            tree: Tree::new(workspace, path, Some(own.join("dropped")))?,
            notes: NoteLister::default(),
            damage: DamageChecker::default(),
            infos: InfoCache::default(),
            indexes: FileIndexes::default(),
            dropped: DroppedFiles::default(),
            making: Tree::new(workspace, path, Some(own.join("materials")))?,
            materials: DroppedFiles::default(),
            cache: Cache::new(workspace, own.join("results")),
            jobs: Jobs::default(),
            _scratch: scratch,
        })
    }

    /// Draws pictures as the pairings file `file` says, and writes the page's corrections to it. It need not exist yet.
    pub fn use_pairings(&self, file: &Path) -> Result<()> {
        self.tree.pairings.open(file)
    }

    /// Answers one request. Any number of threads may ask at once.
    pub fn answer(&self, mut request: Request<'_>) -> Reply {
        // A file that is being edited may be unreadable for a while. Whatever would write it then says why.
        _ = self.tree.pairings.refresh();
        let reply = if request.is_post() { self.post(&mut request) } else { self.get(&request) };
        reply.unwrap_or_else(|error| self.tree.refusal(&error))
    }

    /// Lists the notes ahead of the first request for them, which can be done while a browser is still starting.
    pub fn prepare(&self) {
        self.notes.prepare(&self.tree);
    }

    fn post(&self, request: &mut Request<'_>) -> Result<Reply> {
        Ok(match request.route {
            "/api/drop" => Reply::json(&self.dropped.add(&self.tree, request)?),
            "/api/damage" => Reply::json(&self.damage.check(&self.tree, request)?),
            "/api/pairing" => Reply::json(&pairings::keep(&self.tree, request)?),
            "/api/pairings" => Reply::json(&pairings::load(&self.tree, request)?),
            "/api/make/drop" => Reply::json(&self.materials.add(&self.making, request)?),
            "/api/make/forget" => Reply::json(&self.materials.remove(&self.making, request)?),
            "/api/make" => making::make(&self.making, request),
            "/api/save" => self.jobs.run(&self.tree, request)?,
            "/api/recover" => self.jobs.recover(&self.tree, &self.dropped, request)?,
            _ => Reply::refusal(405, "nothing here can be changed"),
        })
    }

    fn get(&self, request: &Request<'_>) -> Result<Reply> {
        let (tree, path) = (&self.tree, &self.tree.resolve(request.text("p").unwrap_or_default())?);
        let index_of_all = || self.indexes.of(tree, &tree.roots(), request.cancel);
        Ok(match request.route {
            "/api/notes" => self.notes.answer(tree, request.flag("outline")),
            "/api/list" => Reply::json(&Listing { entries: entries::list(tree, path)? }),
            "/api/info" => self.infos.answer(tree, path, request.flag("outline"))?,
            "/api/find" => Reply::json(&index_of_all()?.search(request.text("q").unwrap_or_default())),
            "/api/contents" => {
                Reply::json(&self.indexes.of(tree, std::slice::from_ref(path), request.cancel)?.contents())
            }
            "/api/companions" => Reply::json(&companions::nearby(tree, request, path)?),
            "/api/candidates" => Reply::json(&companions::all(tree, &*index_of_all()?, request, path)?),
            "/api/pairing" => Reply::json(&pairings::of(tree, request, path)?),
            "/api/pairings" => pairings::all(tree, request, path)?,
            "/api/patch/bases" => Reply::json(&patches::bases(tree, request, path)?),
            "/api/patched" | "/api/patch/outcome" => patches::apply(tree, request, path)?,
            "/api/convert" => {
                let Rendered { name, content, warnings } = render(tree, &self.cache, request, path)?;
                let mut reply = Reply::file(&name, content);
                reply.warnings = warnings;
                if request.flag("download") { reply.saved_as(&name) } else { reply }
            }
            "/api/outcome" => {
                let Rendered { name, content, warnings } = render(tree, &self.cache, request, path)?;
                Reply::json(&Outcome { name, size: content.size(), warnings })
            }
            "/api/raw" => raw(&tree.workspace, request, path)?,
            "/api/save/progress" => self.jobs.progress(request)?,
            "/api/save/download" => self.jobs.download(tree, request)?,
            #[cfg(feature = "viewer")]
            route => super::assets::reply(route),
            #[cfg(not(feature = "viewer"))]
            _ => Reply::refusal(404, "no such page"),
        })
    }
}
