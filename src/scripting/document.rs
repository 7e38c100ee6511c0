//! An opened file whose members can be replaced.
//!
//! Replacements wait in a list, so that a thousand of them cost one rebuild. They are built in only when something is
//! read that they could change, and the file on disk stays as it is until the document is saved.

use std::collections::BTreeMap;
use std::ops::Bound;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock, Weak};

use parapara_core::wording::Operation;
use parapara_core::{Error, Result, Within, phrase};

use super::item::{Item, descend};
use crate::model::{Format, Input, Output, Workspace, Writer, extensions};
use crate::ops::unpack::{rebuild, write_version};
use crate::storage::{Blob, Memory, Sink};

/// A file up to this size is held in memory, so that a script can keep thousands of notes open.
const MAX_LOADED_BYTES: u64 = 4 << 20;
/// The same for a container, of which a script often reads only a little.
const MAX_LOADED_CONTAINER_BYTES: u64 = 1 << 20;

type Warn<'a> = &'a (dyn Fn(&Error) + Sync);

/// Empty for as long as a member is in its place. Once it is replaced, this holds the old member, as a variable holds the old
/// value of a dictionary's entry; otherwise exchanging two members would lose one.
pub type Replaced = Arc<OnceLock<Item>>;

pub struct Document {
    /// Where it is saved, and where files beside it are looked for.
    workspace: Workspace,
    /// The format that the caller stated.
    format: Option<Format>,
    /// The file as it was opened, which a patch starts from.
    original: Input,
    /// The file as it was last opened or saved in place, which tells whether another program has changed it since.
    saved: Input,
    /// The file with the replacements that have been built in.
    current: Input,
    /// The replacements that wait, by the member's path. No path is inside another.
    waiting: BTreeMap<PathBuf, Blob>,
    /// The members that a script may still hold, by their paths.
    watched: BTreeMap<PathBuf, Weak<OnceLock<Item>>>,
}

impl Document {
    /// Opens a file or a member. The document is the outermost container that can be written again, so this also gives
    /// the path inside that.
    pub fn open(workspace: &Workspace, path: &Path, format: Option<Format>) -> Result<(Self, PathBuf)> {
        // The script may change its folder before it reads on.
        let input = open_for_keeps(workspace, &workspace.files.rooted(path), format)?;
        if format.is_some() {
            return Ok((Self::of(workspace, input, format)?, PathBuf::new()));
        }
        let (outermost, inner) = input.outermost_writable();
        Ok((Self::of(workspace, outermost.clone(), None)?, inner))
    }

    /// Opens bytes, which have no files beside them. `name` is for messages, and tells the format of raw data.
    pub fn from_bytes(workspace: &Workspace, name: &Path, bytes: Vec<u8>, format: Option<Format>) -> Result<Self> {
        let (name, memory) =
            (name.file_name().filter(|name| *name != "-").unwrap_or("bytes".as_ref()), Memory::default());
        memory.insert(name.as_ref(), bytes.into());
        Self::of(workspace, open_for_keeps(&workspace.with_files(memory), name.as_ref(), format)?, format)
    }

    fn of(workspace: &Workspace, mut input: Input, format: Option<Format>) -> Result<Self> {
        let has_members = input.format().handler().has_members();
        if input.size() <= if has_members { MAX_LOADED_CONTAINER_BYTES } else { MAX_LOADED_BYTES } {
            let place = input.path().to_owned();
            let stored = input.wrapper.as_mut().map_or(&mut input.blob, |wrapper| &mut wrapper.stored);
            *stored = stored.loaded().within(place.display())?;
        }
        let (workspace, (waiting, watched)) = (workspace.clone(), Default::default());
        Ok(Self { workspace, format, original: input.clone(), saved: input.clone(), current: input, waiting, watched })
    }

    pub fn path(&self) -> &Path {
        self.original.path()
    }

    /// The member at `path`, with the path as its containers spell it. What it holds is up to date, but its neighbours
    /// may not be: use [`Document::settled`] to draw or play it.
    pub fn get(&mut self, path: &Path, warn: Warn<'_>) -> Result<(Item, PathBuf)> {
        // A container that waits may have other members than the one that it replaces.
        let leads_into_one = || {
            path.ancestors().any(|around| self.exact(around).is_ok_and(|(_, exact)| self.waiting.contains_key(&exact)))
        };
        match self.exact(path) {
            Ok(found) if !self.is_changed(&found.1) => Ok(found),
            Err(error) if !leads_into_one() => Err(error),
            _ => self.build_in(warn).and_then(|()| self.exact(path)),
        }
    }

    /// What becomes of the member at `path`, which must be spelt as [`Document::get`] gives it.
    pub fn watch(&mut self, path: &Path) -> Replaced {
        let watched = self.watched.entry(path.into()).or_default();
        let replaced = watched.upgrade().unwrap_or_default();
        *watched = Arc::downgrade(&replaced);
        replaced
    }

    /// The member at `path`, with every replacement built in.
    pub fn settled(&mut self, path: &Path, warn: Warn<'_>) -> Result<Item> {
        self.build_in(warn)?;
        Ok(self.exact(path)?.0)
    }

    /// If `item` lies in a zip or the like, which is never written, a document for it and its path in that.
    pub fn split_off(&self, item: &Item) -> Result<Option<(Self, PathBuf)>> {
        let is_bundled = |input: &&Input| {
            let mut inside = input.ancestors().take_while(|(around, _)| around.path().starts_with(self.path()));
            inside.any(|(around, _)| around.format().is_ordinary_archive())
        };
        let Some(input) = item.input().ok().filter(is_bundled) else { return Ok(None) };
        let (outermost, inner) = input.outermost_writable();
        Ok(Some((Self::of(&self.workspace, outermost.clone(), None)?, inner)))
    }

    /// Puts `content` in the place of the member at `path`.
    pub fn replace(&mut self, path: &Path, content: Vec<u8>, warn: Warn<'_>) -> Result<()> {
        let exact = match self.exact(path) {
            Ok((_, exact)) if self.waiting.contains_key(&exact) => exact,
            _ => self.get(path, warn)?.1,
        };
        for around in exact.ancestors().skip(1).filter_map(|above| self.exact(above).ok()) {
            around.0.input().map_or(Ok(()), refuse_bundle)?;
        }
        let inside =
            self.watched.range(exact.clone()..).map(|(path, _)| path).take_while(|path| path.starts_with(&exact));
        for path in inside.cloned().collect::<Vec<_>>() {
            if let Some(replaced) = self.watched.remove(&path).and_then(|watched| watched.upgrade()) {
                _ = replaced.set(self.get(&path, warn)?.0);
            }
        }
        self.waiting.insert(exact, content.into());
        Ok(())
    }

    /// Writes the file at `path` in the document, and gives the path written. As with `replace`, the output may instead
    /// be named as a container around that file, or as a patch. `workspace` is the one that it was opened in, or that one
    /// with a way to stop.
    pub fn save(&mut self, workspace: &Workspace, path: &Path, output: &Output, warn: Warn<'_>) -> Result<PathBuf> {
        let is_on_disk = self.path().is_absolute();
        let writer = &Writer::new(workspace, output, Some(self.path()).filter(|_| is_on_disk));
        let is_patch = writer.patch_format()?.is_some();
        let path = if is_patch { Path::new("") } else { self.named_by(output, path) };
        if path.file_name().is_some() {
            return write_member(writer, &self.get(path, warn)?.0, path);
        }
        if !is_patch {
            refuse_other_name(writer, &self.current)?;
        }
        refuse_bundle(&self.current)?;
        let write = Box::new(|out: &mut dyn Sink| self.write(out, warn));
        let written = if is_on_disk || is_patch {
            write_version(writer, if is_patch { &self.original } else { &self.saved }, write)?
        } else {
            writer.write(|| self.path().into(), write)?
        };
        if is_on_disk && workspace.files.is_same(&written, self.path()) {
            let saved =
                Self::of(&self.workspace, open_for_keeps(&self.workspace, self.path(), self.format)?, None)?.saved;
            (self.current, self.saved, self.waiting) = (saved.clone(), saved, BTreeMap::new());
        }
        Ok(written)
    }

    /// Writes a member that has been replaced, and that was at `path`.
    pub fn save_old(&self, workspace: &Workspace, old: &Item, path: &Path, output: &Output) -> Result<PathBuf> {
        write_member(&Writer::new(workspace, output, Some(self.path()).filter(|path| path.is_absolute())), old, path)
    }

    /// The innermost of the file at `path` and its containers whose extension `output` has, or else that file.
    fn named_by<'a>(&self, output: &Output, path: &'a Path) -> &'a Path {
        let extension = output.extension();
        let has_it = |around: &&Path| {
            let Ok((item, _)) = self.exact(around) else { return false };
            extensions::extension(&self.path().join(around)) == extension
                || item.input().is_ok_and(|input| input.format().has_extension(&extension))
        };
        path.ancestors().filter(|_| !extension.is_empty()).find(has_it).unwrap_or(path)
    }

    fn exact(&self, path: &Path) -> Result<(Item, PathBuf)> {
        descend(&self.current, path)
    }

    /// Whether a replacement waits for the member at `path`, for one around it or for one inside it.
    fn is_changed(&self, path: &Path) -> bool {
        let next = self.waiting.range::<Path, _>((Bound::Included(path), Bound::Unbounded)).next();
        next.is_some_and(|(inner, _)| inner.starts_with(path))
            || path.ancestors().any(|around| self.waiting.contains_key(around))
    }

    fn write(&self, out: &mut dyn Sink, warn: Warn<'_>) -> Result<()> {
        if self.waiting.is_empty() {
            return self.current.stored().copy_to(out);
        }
        rebuild(&self.current.with_new_budget(), self.waiting.clone().into_iter().collect(), out, warn)
    }

    fn build_in(&mut self, warn: Warn<'_>) -> Result<()> {
        if self.waiting.is_empty() {
            return Ok(());
        }
        let (home, memory) = (&self.original.workspace, Memory::default());
        let path = home.files.absolute(self.path());
        memory.insert(&path, self.workspace.destination.spool(Box::new(|out| self.write(out, warn)))?);
        self.current = open_for_keeps(&home.overlaid(vec![path], memory), self.path(), self.format)?;
        self.waiting.clear();
        Ok(())
    }
}

/// Opens a file in a workspace of its own, which remembers its members and their companions.
fn open_for_keeps(workspace: &Workspace, path: &Path, format: Option<Format>) -> Result<Input> {
    let workspace =
        Workspace { catalogues: Some(Arc::default()), indexes: Arc::default(), ..workspace.remembering_members() };
    format.map_or_else(|| workspace.open(path), |format| workspace.open_as(path, format))
}

fn write_member(writer: &Writer<'_>, member: &Item, path: &Path) -> Result<PathBuf> {
    member.input().map_or(Ok(()), |input| refuse_other_name(writer, input))?;
    writer.write(|| path.file_name().unwrap_or_default().into(), |out| member.stored.copy_to(out))
}

fn refuse_bundle(file: &Input) -> Result<()> {
    if !file.format().is_ordinary_archive() {
        return Ok(());
    }
    let error = Error::unsupported(format!("a {} is only read", file.format().title()));
    Err(error.advising("change the file that is in it, and save that")).within(file.path().display())
}

/// Fails if the output is named as another kind of file than `file` is. Saving converts nothing.
fn refuse_other_name(writer: &Writer<'_>, file: &Input) -> Result<()> {
    let (format, extension) = (file.format(), writer.output.extension());
    let is_own = |extension: &str| format.has_extension(extension) || extensions::is_in_name(extension, file.path());
    extensions::refuse_everyday(writer.workspace, writer.output, &format!("a {}", format.title()), is_own)?;
    let is_another_note = |other: Format| other.handler().note_kind().is_some() && other.has_extension(&extension);
    if !format.has_extension(&extension) && writer.workspace.formats.all().any(is_another_note) {
        let error = Error::request(format!("it is a {}, not a .{extension} file", format.title()));
        return Err(error.advising(phrase!("{} makes one of it", Operation::Convert))).within(file.path().display());
    }
    Ok(())
}
