//! What the page can ask for.

use std::path::{Path, PathBuf};

use parapara_core::{Error, Result};
use serde::Serialize;

use super::assets::ASSETS;
use super::cache::Cache;
use super::collection::NoteLister;
use super::dropped::DroppedFiles;
use super::entries::{self, FileEntry};
use super::render;
use super::reply::Reply;
use super::request::Request;
use super::tree::Tree;
use crate::model::{CompanionChoice, Input, Role, Workspace};
use crate::storage::ScratchFolder;

const MAX_CANDIDATES: usize = 200;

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
    workspace: Workspace,
    viewed: Tree,
    notes: NoteLister,
    dropped: DroppedFiles,
    cache: Cache,
    /// The temporary folder that holds the cache and the dropped files, and is removed with the service.
    _scratch: Box<dyn ScratchFolder>,
}

#[derive(Serialize)]
struct Listing {
    entries: Vec<FileEntry>,
}

#[derive(Serialize)]
struct Dropped {
    path: Option<String>,
}

/// The choices for each role that a picture is drawn with. For any other file, all are `None`.
#[derive(Default, Serialize)]
struct CompanionChoices {
    #[serde(skip_serializing_if = "Option::is_none")]
    palette: Option<Choice>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tiles: Option<Choice>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cells: Option<Choice>,
}

#[derive(Serialize)]
struct Choice {
    chosen: Option<String>,
    candidates: Vec<String>,
}

impl Service {
    /// Serves `path` and all that is inside it. Nothing there is ever changed.
    pub fn new(workspace: &Workspace, path: &Path) -> Result<Self> {
        let (viewed, scratch) = (Tree::new(workspace, path)?, workspace.destination.scratch_folder()?);
        let own = workspace.files.resolved(scratch.path());
        Ok(Self {
            workspace: workspace.clone(),
            viewed,
            notes: NoteLister::default(),
            dropped: DroppedFiles::new(workspace, own.join("dropped")),
            cache: Cache::new(workspace, own.join("results")),
            _scratch: scratch,
        })
    }

    /// Answers one request. Any number of threads may ask at once.
    pub fn answer(&self, request: Request<'_>) -> Reply {
        self.route(request).unwrap_or_else(|error| Reply::of_error(&error))
    }

    /// Lists the notes ahead of the first request for them, which can be done while a browser is still starting.
    pub fn prepare(&self) {
        self.notes.prepare(&self.viewed);
    }

    fn route(&self, mut request: Request<'_>) -> Result<Reply> {
        match request.upload.take() {
            Some(upload) if request.route == "/api/drop" => {
                let path = self.dropped.add(request.text("name").unwrap_or("file"), upload)?;
                return Ok(Reply::json(&Dropped { path }));
            }
            Some(_) => return Ok(Reply::refusal(405, "nothing here can be changed")),
            None => {}
        }
        let (tree, path) = self.resolve(request.text("p").unwrap_or_default())?;
        Ok(match request.route {
            "/api/notes" => self.notes.answer(&self.viewed),
            "/api/list" => Reply::json(&Listing { entries: entries::list(tree, &path)? }),
            "/api/info" => Reply::json(&entries::info(tree, &path)?),
            "/api/companions" => Reply::json(&self.companions(tree, &path)?),
            "/api/convert" => self.convert(&request, tree, &path)?,
            "/api/raw" => raw(&self.workspace, &request, &path)?,
            "/notes.js" => Reply::file("notes.js", Vec::new().into()),
            route => {
                let name = if route == "/" { "index.html" } else { route.trim_start_matches('/') };
                match ASSETS.iter().find(|(known, _)| *known == name) {
                    Some((_, text)) => Reply::file(name, text.as_bytes().to_vec().into()),
                    None => Reply::refusal(404, "no such page"),
                }
            }
        })
    }

    /// The file that a page names, and the tree that it is in.
    fn resolve(&self, name: &str) -> Result<(&Tree, PathBuf)> {
        let tree = if name.starts_with(self.dropped.tree.prefix) { &self.dropped.tree } else { &self.viewed };
        Ok((tree, tree.resolve(name)?))
    }

    fn convert(&self, request: &Request<'_>, tree: &Tree, path: &Path) -> Result<Reply> {
        let workspace = &self.workspace;
        let conversion = render::conversion_of(workspace, request, |companion| Ok(self.resolve(companion)?.1))?;
        let extension = conversion.to.ok_or_else(|| Error::request("say what to make, with to"))?.extension();
        let input = workspace.open(path)?;
        let companions = input.format().handler().companions(workspace, &input, &conversion);
        // A link could bring in a file from outside as a companion.
        if tree.is_folder() && !companions.iter().all(|path| self.viewed.holds(path) || self.dropped.tree.holds(path)) {
            return Err(Error::request("its companion lies outside the folder being viewed; pick another"));
        }
        let files: Vec<_> =
            companions.iter().map(PathBuf::as_path).chain([path]).map(|file| (file, tree.status(file))).collect();
        let result =
            self.cache.get(format!("{files:?} {conversion:?}"), |out| render::write(&input, &conversion, out))?;
        let part = ["sequence", "wave", "cell", "animation", "frame"].iter().find_map(|key| request.text(key));
        let stem = saved_stem(workspace, path);
        let name = [Some(&*stem), part, Some(extension)].into_iter().flatten().collect::<Vec<_>>().join(".");
        let reply = Reply::file(extension, result);
        Ok(if request.flag("download") { reply.saved_as(&name) } else { reply })
    }

    fn companions(&self, tree: &Tree, path: &Path) -> Result<CompanionChoices> {
        let (input, mut choices) = (self.workspace.open(path)?, CompanionChoices::default());
        let named = |path: &PathBuf| tree.relative(path).filter(|_| tree.holds(path));
        for CompanionChoice { role, chosen, candidates } in input.format().handler().companion_choices(&input)? {
            let slot = match role {
                Role::Palette => &mut choices.palette,
                Role::Tiles => &mut choices.tiles,
                Role::Cells => &mut choices.cells,
                Role::Screen | Role::Animations => continue,
            };
            let candidates = candidates.iter().filter_map(named).take(MAX_CANDIDATES).collect();
            *slot = Some(Choice { chosen: chosen.as_ref().and_then(named), candidates });
        }
        Ok(choices)
    }
}

/// The bytes of a file or member. Their media type is always `application/octet-stream`, so that a browser never runs a
/// user's file as part of our page.
fn raw(workspace: &Workspace, request: &Request<'_>, path: &Path) -> Result<Reply> {
    let (input, is_unpacked) = (workspace.open(path).ok(), request.flag("unpacked"));
    let is_plain = |input: &&Input| input.compression().is_none();
    let named_by_content =
        input.as_ref().filter(|input| is_unpacked || (path.extension().is_none() && is_plain(input)));
    let extension = named_by_content.map(|input| input.format().extension());
    let blob = input.filter(|_| is_unpacked).map_or_else(|| workspace.open_blob(path), |input| Ok(input.blob))?;
    let start = request.value("offset")?.unwrap_or(0).min(blob.size());
    let length = request.value("length")?.unwrap_or(u64::MAX).min(blob.size() - start);
    let reply = Reply::file("", blob.slice(start..start + length, "range")?);
    Ok(if request.flag("download") {
        let own = path.extension().map(|extension| extension.to_string_lossy());
        reply.saved_as(&format!("{}.{}", saved_stem(workspace, path), extension.or(own.as_deref()).unwrap_or("bin")))
    } else {
        reply
    })
}

/// The stem of a download's name. A member that has only a number gets its archive's name too, as in `a.12`.
fn saved_stem(workspace: &Workspace, path: &Path) -> String {
    let stem = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    match path.parent().filter(|_| !workspace.files.exists(path) && stem(path).parse::<u32>().is_ok()) {
        Some(archive) => format!("{}.{}", stem(archive), stem(path)),
        None => stem(path),
    }
}
