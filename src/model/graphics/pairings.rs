//! A pairings file: what each picture of a game is drawn with. `docs/pairings.md` describes it.

use std::collections::BTreeMap;
use std::panic::RefUnwindSafe;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex};

use parapara_core::{Error, Result, Within, limits};
use parapara_nitro::graphics::Depth;
use serde::{Deserialize, Serialize};

use crate::model::Companions;
use crate::storage::{Destination, Existing, FileStatus, Folder, Policy, Sources, locked, writing};
use crate::text::{encoding, json, slashed};

const VERSION: u32 = 1;

/// All that a picture is drawn with.
#[derive(Debug, Clone, Default)]
pub(crate) struct Paired {
    pub choices: Companions,
    /// Whether any of it is a weak guess.
    pub is_doubtful: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct Entry {
    #[serde(skip_serializing_if = "Option::is_none")]
    cells: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tiles: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    palette: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bpp: Option<Depth>,
    #[serde(skip_serializing_if = "Option::is_none")]
    width: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    palette_row: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    palette_at: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    first_tile: Option<usize>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    doubtful: bool,
}

impl Entry {
    fn of(Paired { choices, is_doubtful }: &Paired, name: impl Fn(&PathBuf) -> String) -> Self {
        let &Companions { depth: bpp, width, palette_row, palette_at, first_tile, .. } = choices;
        let [cells, tiles, palette] =
            [&choices.cells, &choices.tiles, &choices.palette].map(|path| path.as_ref().map(&name));
        Self { cells, tiles, palette, bpp, width, palette_row, palette_at, first_tile, doubtful: *is_doubtful }
    }

    fn paired(&self, path: impl Fn(&String) -> PathBuf) -> Paired {
        let &Self { bpp: depth, width, palette_row, palette_at, first_tile, doubtful, .. } = self;
        let [cells, tiles, palette] = [&self.cells, &self.tiles, &self.palette].map(|name| name.as_ref().map(&path));
        let choices =
            Companions { palette, tiles, cells, depth, width, palette_row, palette_at, first_tile, pairings: None };
        Paired { choices, is_doubtful: doubtful }
    }
}

#[derive(Deserialize)]
struct Versioned {
    version: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Content {
    #[serde(rename = "version")]
    _version: u32,
    pictures: BTreeMap<String, Entry>,
}

/// A picture's path as it is compared: letter case, the kind of slash and a number's leading zeros do not count.
type Key = Vec<String>;

fn key_of(path: &str) -> Key {
    let part = |name: &str| name.parse::<u64>().map_or_else(|_| name.to_lowercase(), |number| number.to_string());
    path.split(['/', '\\']).filter(|name| !["", "."].contains(name)).map(part).collect()
}

#[derive(Default)]
struct State {
    /// Each with its path as it was written.
    entries: BTreeMap<Key, (String, Entry)>,
    /// What a run has chosen. It is kept apart, so that no picture depends on which were drawn before it.
    added: BTreeMap<Key, (String, Entry)>,
    /// The file, with the status that it had when it was read or written, if it exists.
    file: Option<(PathBuf, Option<FileStatus>)>,
    was_used: bool,
}

/// Where a picture lies.
pub(crate) struct Site<'a> {
    pub path: &'a Path,
    /// The file that holds it at any depth, or else itself.
    pub outermost: &'a Path,
    /// The nearest ROM around it.
    pub rom: Option<&'a Path>,
    /// Whether the user named it, and not a folder or a container around it.
    pub is_named: bool,
}

pub(crate) struct Pairings {
    files: Arc<dyn Folder>,
    /// The absolute paths of what the user named, each with how many levels below it a game may start.
    roots: Vec<(PathBuf, usize)>,
    state: Mutex<State>,
}

// It only reads through `files`.
impl RefUnwindSafe for Pairings {}

impl Pairings {
    pub fn new(files: Arc<dyn Folder>, roots: Vec<(PathBuf, usize)>) -> Self {
        Self { files, roots, state: Mutex::default() }
    }

    /// Reads `path` if it exists, and makes it the file that [`Pairings::save`] writes.
    pub fn open(&self, path: &Path) -> Result<()> {
        let status = self.files.status(path).ok();
        if status.is_some() {
            let read = || self.read(&encoding::decode(&self.files.open(path)?.bytes(limits::TEXT_BYTES)?)?);
            read().within(path.display())?;
        }
        locked(&self.state).file = Some((path.into(), status));
        Ok(())
    }

    /// Takes the pictures of a file's `text`, in place of any entries for them. Gives their number.
    pub fn read(&self, text: &str) -> Result<usize> {
        let Versioned { version } = json::parse(text).within("not a pairings file")?;
        if version != VERSION {
            return Err(Error::unsupported("a pairings file of another version of parapara").expected(VERSION, version));
        }
        let Content { pictures, .. } = json::parse(text)?;
        let mut entries = BTreeMap::new();
        for (name, entry) in pictures {
            let Paired { choices, .. } = entry.paired(|name| name.into());
            choices.check().and(choices.columns()).within(&name)?;
            if let Some((earlier, _)) = entries.insert(key_of(&name), (name.clone(), entry)) {
                return Err(Error::request(format!("{earlier} and {name} are the same picture")));
            }
        }
        let (count, mut state) = (entries.len(), locked(&self.state));
        state.entries.append(&mut entries);
        Ok(count)
    }

    /// The folders from which the paths of a file may lead to `site`, outermost first; and the one for a new entry.
    ///
    /// A file does not say where its game lies, so that it can be shared. Only what the user named can be the game, or a
    /// folder above that, or a ROM. Any folder would let `8/12` of one archive pass for that of another.
    fn bases(&self, site: &Site<'_>) -> (Vec<PathBuf>, PathBuf) {
        let absolute = |path: &Path| self.files.absolute(path);
        let path = absolute(site.path);
        let (outermost, rom) = (absolute(site.outermost), site.rom.map(absolute));
        let root = self.roots.iter().filter(|(root, _)| outermost.starts_with(root) && outermost != *root);
        let root =
            root.map(|(root, levels)| outermost.iter().take(root.iter().count() + levels).collect::<PathBuf>()).next();
        let root = root.filter(|root| *root != outermost);
        let named = root.as_deref().unwrap_or(&outermost);
        let is_base = |base: &&Path| named.starts_with(base) || Some(*base) == rom.as_deref();
        let mut bases: Vec<PathBuf> = path.ancestors().skip(1).filter(is_base).map(Into::into).collect();
        bases.reverse();
        let beside_file = || {
            Some(absolute(&locked(&self.state).file.as_ref()?.0).parent()?.to_owned())
                .filter(|folder| outermost.starts_with(folder))
        };
        (bases, rom.or(root).or_else(beside_file).unwrap_or_else(|| outermost.parent().unwrap_or(&outermost).into()))
    }

    /// The folder from which the entry for `site` starts, and its key; those for a new entry if there is none.
    fn place(&self, site: &Site<'_>) -> (PathBuf, Key) {
        let (path, (bases, new)) = (self.files.absolute(site.path), self.bases(site));
        let keyed = |base: PathBuf| (key_of(&slashed(&relative(&path, &base))), base);
        let state = locked(&self.state);
        let (key, base) =
            bases.into_iter().map(keyed).find(|(key, _)| state.entries.contains_key(key)).unwrap_or_else(|| keyed(new));
        (base, key)
    }

    /// What is saved for `site`, with paths in the form of its own.
    pub fn get(&self, site: &Site<'_>) -> Option<Paired> {
        if locked(&self.state).entries.is_empty() {
            return None;
        }
        let ((base, key), mut state) = (self.place(site), locked(&self.state));
        let folder = site.path.parent().unwrap_or(Path::new(""));
        let absolute_folder = self.files.absolute(folder);
        let path = |name: &String| {
            joined(folder, &relative(&joined(&base, name.replace('\\', "/").as_ref()), &absolute_folder))
        };
        let paired = state.entries.get(&key)?.1.paired(path);
        state.was_used = true;
        Some(paired)
    }

    fn entry(&self, site: &Site<'_>, paired: &Paired) -> (Key, (String, Entry)) {
        let (base, key) = self.place(site);
        let name = |path: &Path| slashed(&relative(&self.files.absolute(path), &base));
        (key, (name(site.path), Entry::of(paired, |path| name(path))))
    }

    /// Notes what a run drew `site` with, for the file. An entry that is there stays, unless the user named `site`.
    pub fn add(&self, site: &Site<'_>, paired: &Paired) {
        let ((key, new), mut state) = (self.entry(site, paired), locked(&self.state));
        if state.entries.get(&key).is_none_or(|old| site.is_named && old.1 != new.1) {
            state.added.insert(key, new);
        }
    }

    /// Has `site` drawn with `paired` from now on, or with what is guessed if that is `None`.
    #[cfg(feature = "service")]
    pub fn set(&self, site: &Site<'_>, paired: Option<&Paired>) {
        let ((key, new), mut state) = (self.entry(site, paired.unwrap_or(&Paired::default())), locked(&self.state));
        state.entries.remove(&key);
        state.entries.extend(paired.map(|_| (key, new)));
    }

    /// Whether a file is written when it is saved.
    #[cfg(feature = "service")]
    pub fn has_file(&self) -> bool {
        locked(&self.state).file.is_some()
    }

    /// A copy with no file, to which pictures can be added.
    #[cfg(feature = "service")]
    pub fn copy(&self) -> Self {
        let state = State { entries: locked(&self.state).entries.clone(), ..State::default() };
        Self { files: self.files.clone(), roots: self.roots.clone(), state: Mutex::new(state) }
    }

    /// How many pictures were added.
    pub fn added(&self) -> usize {
        locked(&self.state).added.len()
    }

    /// Whether it has entries, and none was for a picture that was drawn.
    pub fn was_useless(&self) -> bool {
        let state = locked(&self.state);
        !state.entries.is_empty() && !state.was_used
    }

    /// The file's content, with one line for each picture.
    pub fn text(&self) -> String {
        let state = locked(&self.state);
        let all: BTreeMap<_, _> = state.entries.iter().chain(&state.added).collect();
        let line = |(name, entry): &(String, Entry)| {
            let fields = json::to_object(entry).into_iter().map(|(field, value)| format!("\"{field}\": {value}"));
            format!("\n    {}: {{{}}}", json::compact(name), fields.collect::<Vec<_>>().join(", "))
        };
        let mut entries: Vec<_> = all.into_values().collect();
        entries.sort_by_cached_key(|(name, _)| crate::text::natural_key(name.as_ref()));
        let lines: Vec<String> = entries.into_iter().map(line).collect();
        format!("{{\n  \"version\": {VERSION},\n  \"pictures\": {{{}\n  }}\n}}\n", lines.join(","))
    }

    /// Writes the file, if there is one. It fails if another program has changed it meanwhile.
    pub fn save(&self, destination: &dyn Destination) -> Result<()> {
        let Some((path, status)) = locked(&self.state).file.clone() else { return Ok(()) };
        let (sources, existing) =
            (&Sources::new(&self.files), if status.is_some() { Existing::Replace } else { Existing::Refuse });
        if status.is_some() {
            sources.allow_new_version(&path, status);
        }
        destination.file(&path, Policy { existing, sources }, None, writing(self.text().as_bytes()))?;
        locked(&self.state).file = Some((path.clone(), self.files.status(&path).ok()));
        Ok(())
    }
}

/// The way from the folder `base` to `path`. Both are absolute.
fn relative(path: &Path, base: &Path) -> PathBuf {
    let shared = path.iter().zip(base).take_while(|(a, b)| a == b).count();
    base.iter().skip(shared).map(|_| "..".as_ref()).chain(path.iter().skip(shared)).collect()
}

/// `folder` and then `way`. Each `..` takes a name away, since no system can step out of an archive.
fn joined(folder: &Path, way: &Path) -> PathBuf {
    way.components().fold(folder.to_owned(), |mut path, step| {
        match (step, path.components().next_back()) {
            (Component::ParentDir, Some(Component::Normal(_))) => _ = path.pop(),
            (Component::CurDir, _) => {}
            _ => path.push(step),
        }
        path
    })
}
