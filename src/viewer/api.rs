//! What the page can ask for.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use parapara_core::{Error, Result, limits};
use serde_json::{Map, Value, json};

use super::assets::ASSETS;
use super::cache::Cache;
use super::http::{Request, Response};
use super::listed::Lister;
use super::render;
use super::tree::Tree;
use crate::Input;
use crate::formats::graphics::companions::{self, Choices, Role};
use crate::input::open_blob;
use crate::output::{Stamp, Unfinished, uninterrupted};
use crate::safe_name::safe_name;

/// What the paths of dropped files start with. Listings leave out real names that start with a dot.
const DROPPED: &str = ".dropped/";
const MOST_CANDIDATES: usize = 200;

pub(super) struct Api {
    viewed: Tree,
    lister: Lister,
    dropped: Tree,
    drop_count: AtomicU64,
    dropped_bytes: AtomicU64,
    cache: Cache,
    /// It holds the cache and the dropped files, and goes when the program ends.
    scratch: Unfinished,
}

impl Api {
    pub fn new(path: &Path) -> Result<Self> {
        let (viewed, scratch) = (Tree::new(path)?, Unfinished::private_folder()?);
        let [results, dropped] = ["results", "dropped"].map(|name| scratch.path().join(name));
        fs::create_dir(&results).and_then(|()| fs::create_dir(&dropped))?;
        let (drop_count, dropped_bytes) = Default::default();
        Ok(Self {
            lister: Lister::start(viewed.clone()),
            viewed,
            dropped: Tree::new(&dropped)?,
            drop_count,
            dropped_bytes,
            cache: Cache::new(results),
            scratch,
        })
    }

    fn resolve(&self, relative: &str) -> Result<PathBuf> {
        relative
            .strip_prefix(DROPPED)
            .map_or_else(|| self.viewed.resolve(relative), |inner| self.dropped.resolve(inner))
    }

    pub fn answer(&self, request: &mut Request<'_>) -> Result<Response> {
        let route = request.path.clone();
        match request.method.as_str() {
            "POST" if route == "/api/drop" => return self.take_drop(request),
            "GET" | "HEAD" => {}
            _ => return Ok(Response::refusal(405, "nothing here can be changed")),
        }
        let relative = request.text("p").unwrap_or_default();
        let (tree, prefix) = if relative.starts_with(DROPPED) { (&self.dropped, DROPPED) } else { (&self.viewed, "") };
        let prefixed = |mut entry: Value| {
            entry["path"] = format!("{prefix}{}", entry["path"].as_str().unwrap_or_default()).into();
            entry
        };
        let path = self.resolve(relative)?;
        Ok(match route.as_str() {
            "/api/notes" => self.lister.answer(&self.viewed),
            "/api/list" => {
                Response::json(&json!({ "entries": tree.entries(&path)?.into_iter().map(prefixed).collect::<Value>() }))
            }
            "/api/info" => Response::json(&prefixed(tree.info(&path)?)),
            "/api/companions" => Response::json(&companions_of(&Input::open(&path)?, tree, prefix)?),
            "/api/convert" => self.convert(request, &path, tree)?,
            "/api/raw" => raw(request, &path)?,
            "/notes.js" => Response::file("notes.js", Vec::new().into()),
            _ => {
                let name = if route == "/" { "index.html" } else { route.trim_start_matches('/') };
                let asset = ASSETS.iter().find(|(known, _)| *known == name);
                asset.map_or_else(
                    || Response::refusal(404, "no such page"),
                    |(_, text)| Response::file(name, text.as_bytes().to_vec().into()),
                )
            }
        })
    }

    fn convert(&self, request: &Request<'_>, path: &Path, tree: &Tree) -> Result<Response> {
        let options = render::options_of(request, |companion| self.resolve(companion))?;
        let extension = options.to.ok_or_else(|| Error::request("say what to make, with to"))?.extension();
        let input = Input::open(path)?;
        // If they cannot be read, the conversion says so.
        let companions: Vec<_> = match Role::of(&input) {
            Some(_) => companions::find(&input, &options.companions).unwrap_or_default().paths(),
            None => crate::formats::sound::companions_of(&input, &options),
        };
        // A link could bring in a file from outside as a companion.
        if tree.is_folder() && !companions.iter().all(|path| self.viewed.holds(path) || self.dropped.holds(path)) {
            return Err(Error::request("its companion lies outside the folder being viewed; pick another"));
        }
        let files = companions.iter().map(PathBuf::as_path).chain([path]);
        let key = format!("{:?} {options:?}", files.map(|file| (file, Stamp::at(file))).collect::<Vec<_>>());
        let result = self.cache.get(key, extension, |output| render::to_file(path, output, &options))?;
        let part = ["sequence", "wave", "cell", "animation", "frame"].iter().find_map(|key| request.text(key));
        let stem = saved_stem(path);
        let name = [Some(&*stem), part, Some(extension)].into_iter().flatten().collect::<Vec<_>>().join(".");
        let response = Response::file(extension, result);
        Ok(if request.flag("download") { response.saved_as(&name) } else { response })
    }

    fn take_drop(&self, request: &mut Request<'_>) -> Result<Response> {
        let size = request.header("content-length").and_then(|size| size.parse().ok());
        let size: u64 = size.ok_or_else(|| Error::request("a dropped file must state its length"))?;
        limits::DROPPED_FILE_BYTES.check(size)?;
        let within_total = |total: u64| Some(total + size).filter(|&total| total <= limits::DROPPED_BYTES.most);
        if let Err(total) = self.dropped_bytes.fetch_update(Ordering::Relaxed, Ordering::Relaxed, within_total) {
            limits::DROPPED_BYTES.check(total + size)?;
        }
        let number = self.drop_count.fetch_add(1, Ordering::Relaxed);
        let name = safe_name(request.text("name").unwrap_or("file"));
        let (folder, relative) = (self.scratch.path().join(format!("dropped/{number}")), format!("{number}/{name}"));
        let mut receive = || {
            let create = || Ok(fs::create_dir(&folder).and_then(|()| File::create_new(folder.join(&name)))?);
            let received = io::copy(&mut request.body.by_ref().take(size), &mut uninterrupted(create)?)?;
            if received < size { Err(Error::request("the file did not arrive whole")) } else { Ok(()) }
        };
        if let Err(error) = receive() {
            // What cannot be removed now goes with the scratch folder.
            let _ = fs::remove_dir_all(&folder);
            self.dropped_bytes.fetch_sub(size, Ordering::Relaxed);
            return Err(error);
        }
        Ok(Response::json(&json!({ "path": format!("{DROPPED}{relative}") })))
    }
}

fn companions_of(input: &Input, tree: &Tree, prefix: &str) -> Result<Value> {
    let roles: &[Role] = match Role::of(input) {
        Some(Role::Tiles) => &[Role::Palette],
        Some(Role::Screen | Role::Cells) => &[Role::Palette, Role::Tiles],
        Some(Role::Animations) => &[Role::Palette, Role::Tiles, Role::Cells],
        _ => return Ok(json!({})),
    };
    let named =
        |path: &Path| tree.relative(path).filter(|_| tree.holds(path)).map(|relative| format!("{prefix}{relative}"));
    let (found, mut answer) = (companions::find(input, &Choices::default())?, Map::new());
    for &role in roles {
        let candidates = companions::candidates(input, role);
        let candidates: Vec<_> =
            candidates.iter().filter_map(|file| named(file.path())).take(MOST_CANDIDATES).collect();
        let chosen = found.path_of(role).and_then(named);
        answer.insert(role.name().into(), json!({ "chosen": chosen, "candidates": candidates }));
    }
    Ok(answer.into())
}

/// Always as plain bytes, so that a file of the user's never runs as a page of ours.
fn raw(request: &Request<'_>, path: &Path) -> Result<Response> {
    let (input, is_unpacked) = (Input::open(path).ok(), request.flag("unpacked"));
    let is_plain = |input: &&Input| input.compression().is_none();
    let named_by_content =
        input.as_ref().filter(|input| is_unpacked || (path.extension().is_none() && is_plain(input)));
    let extension = named_by_content.map(|input| input.format().extension());
    let blob = input.filter(|_| is_unpacked).map_or_else(|| open_blob(path), |input| Ok(input.blob))?;
    let start = request.value("offset")?.unwrap_or(0).min(blob.size());
    let length = request.value("length")?.unwrap_or(u64::MAX).min(blob.size() - start);
    let response = Response::file("", blob.slice(start..start + length, "range")?);
    Ok(if request.flag("download") {
        let own = path.extension().map(|extension| extension.to_string_lossy());
        response.saved_as(&format!("{}.{}", saved_stem(path), extension.or(own.as_deref()).unwrap_or("bin")))
    } else {
        response
    })
}

/// A member that has only a number is named after its archive too.
fn saved_stem(path: &Path) -> String {
    let stem = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    match path.parent().filter(|_| !path.exists() && stem(path).parse::<u32>().is_ok()) {
        Some(archive) => format!("{}.{}", stem(archive), stem(path)),
        None => stem(path),
    }
}
