//! An opened file or member: the engine's side of `parapara.File`.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use parapara::{Document, Error, ErrorKind, Format, Item, Replaced, Result, Workspace, inspect};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;

use crate::arguments::Arguments;
use crate::commands::{output_at, to_json};
use crate::messages::Command;
use crate::pictures::Player;

const OPEN: Command = Command("info");
const SAVE: Command = Command("replace");

type Warn<'a> = &'a (dyn Fn(&Error) + Sync);

#[pyclass(frozen, module = "parapara._native")]
pub(crate) struct Handle {
    /// Shared by a file and its members, so that a change through one shows in all. `None` once it is closed.
    document: Arc<Mutex<Option<Document>>>,
    /// The member's path in the document; empty for the document itself.
    inner: PathBuf,
    replaced: Replaced,
    /// Whether closing it closes the document. Closing a member does not.
    is_owner: bool,
    #[pyo3(get)]
    path: PathBuf,
}

impl Handle {
    fn new(mut document: Document, inner: PathBuf) -> Self {
        let (path, replaced) = (joined(document.path(), &inner), document.watch(&inner));
        Self { document: Arc::new(Mutex::new(Some(document))), inner, replaced, is_owner: true, path }
    }

    fn with_document<T>(&self, work: impl FnOnce(&mut Document) -> Result<T>) -> Result<T> {
        let mut document = self.document.lock().unwrap_or_else(PoisonError::into_inner);
        work(document.as_mut().ok_or_else(|| Error::request("it is closed").within(self.path.display()))?)
    }

    fn item(&self, warn: Warn<'_>) -> Result<Item> {
        self.with_document(|document| {
            self.replaced.get().cloned().map_or_else(|| Ok(document.get(&self.inner, warn)?.0), Ok)
        })
    }

    /// As [`Handle::item`], for work that reads its neighbours too.
    fn settled(&self, warn: Warn<'_>) -> Result<Item> {
        self.with_document(|document| {
            self.replaced.get().cloned().map_or_else(|| document.settled(&self.inner, warn), Ok)
        })
    }

    fn with_item<T: Send>(&self, py: Python<'_>, work: impl FnOnce(Item) -> Result<T> + Send) -> PyResult<T> {
        OPEN.run(py, |caller| work(self.item(&|warning| caller.warn(warning))?))
    }
}

/// `join` would leave a slash at the end if `inner` is empty.
fn joined(path: &Path, inner: &Path) -> PathBuf {
    path.iter().chain(inner).collect()
}

fn named(format: Option<&str>) -> Result<Option<Format>> {
    format.map(str::parse).transpose()
}

#[pymethods]
impl Handle {
    #[staticmethod]
    fn open(py: Python<'_>, path: PathBuf, format: Option<&str>) -> PyResult<Self> {
        OPEN.run(py, |_| {
            let (document, inner) = Document::open(&Workspace::on_disk(), &path, named(format)?)?;
            Ok(Self::new(document, inner))
        })
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, name: PathBuf, data: PyBackedBytes, format: Option<&str>) -> PyResult<Self> {
        OPEN.run(py, |_| {
            let document = Document::from_bytes(&Workspace::on_disk(), &name, data.to_vec(), named(format)?)?;
            Ok(Self::new(document, PathBuf::new()))
        })
    }

    fn close(&self, py: Python<'_>) {
        if self.is_owner {
            py.detach(|| *self.document.lock().unwrap_or_else(PoisonError::into_inner) = None);
        }
    }

    fn format(&self, py: Python<'_>) -> PyResult<Option<&'static str>> {
        self.with_item(py, |item| Ok(item.input().ok().map(|input| input.format().name())))
    }

    fn read<'py>(&self, py: Python<'py>, decompressed: bool) -> PyResult<Bound<'py, PyBytes>> {
        self.with_item(py, |item| item.read(decompressed)).map(|bytes| PyBytes::new(py, &bytes))
    }

    fn members(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        let (paths, fault) = self.with_item(py, |item| item.members())?;
        fault.map_or(Ok(()), |fault| OPEN.warn(py, &fault)).map(|()| paths)
    }

    fn member(&self, py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        OPEN.run(py, |caller| {
            self.with_document(|document| {
                let (path, warn) = (member_path(&path)?, &|warning: &Error| caller.warn(warning));
                let (inner, replaced) = if let Some(old) = self.replaced.get() {
                    let (item, inner) = old.member(&path)?;
                    (self.inner.join(inner), Arc::new(item.into()))
                } else {
                    let (item, inner) = document.get(&self.inner.join(path), warn)?;
                    if let Some((own, inner)) = document.split_off(&item)? {
                        return Ok(Self::new(own, inner));
                    }
                    (inner.clone(), document.watch(&inner))
                };
                let path = joined(document.path(), &inner);
                Ok(Self { document: self.document.clone(), inner, replaced, is_owner: false, path })
            })
        })
    }

    fn replace(&self, py: Python<'_>, member: PathBuf, data: PyBackedBytes) -> PyResult<()> {
        SAVE.run(py, |caller| {
            self.with_document(|document| {
                if self.replaced.get().is_some() {
                    let error = Error::request("it has been replaced, so a change to it would be lost");
                    return Err(error.advising("take it from its container again").within(self.path.display()));
                }
                document
                    .replace(&self.inner.join(member_path(&member)?), data.to_vec(), &|warning| caller.warn(warning))
            })
        })
    }

    fn save(&self, py: Python<'_>, path: PathBuf, force: bool) -> PyResult<PathBuf> {
        SAVE.run(py, |caller| {
            let (disk, output) = (&caller.stopping(&Workspace::on_disk()), &output_at(path, force));
            self.with_document(|document| match self.replaced.get() {
                Some(old) => document.save_old(disk, old, &self.inner, output),
                None => document.save(disk, &self.inner, output, &|warning| caller.warn(warning)),
            })
        })
    }

    /// The keys of `info --json` that follow the path and the format.
    fn info(&self, py: Python<'_>, arguments: Arguments) -> PyResult<String> {
        OPEN.run(py, |caller| {
            let (item, options) = (self.settled(&|warning| caller.warn(warning))?, arguments.split().0.check()?);
            let description = inspect::describe(item.input()?, &options);
            to_json(&description.map_err(|error| error.within(self.path.display()))?.fields)
        })
    }

    fn check(&self, py: Python<'_>, arguments: Arguments) -> PyResult<String> {
        Command("check").run(py, |caller| {
            let (item, options) = (self.settled(&|warning| caller.warn(warning))?, arguments.split().0.check()?);
            to_json(&inspect::check(item.input()?, &options).map_err(|error| error.within(self.path.display()))?)
        })
    }

    fn convert<'py>(&self, py: Python<'py>, arguments: Arguments) -> PyResult<Bound<'py, PyBytes>> {
        let converted = Command("convert").run(py, |caller| {
            let (call, workspace) = arguments.split();
            let ((.., options), item) = (call.convert()?, self.settled(&|warning| caller.warn(warning))?);
            let placed = |error: Error| error.within(self.path.display());
            let warn = |warning: &Error| caller.warn(&placed(warning.clone()));
            caller.stopping(&workspace).convert_to_bytes(item.input()?, &options, warn).map_err(placed)
        });
        converted.map(|bytes| PyBytes::new(py, &bytes))
    }

    fn player(&self, py: Python<'_>, layer: Option<usize>, crop: bool, salvage: bool) -> PyResult<Player> {
        Command("convert").run(py, |caller| {
            let warn = &|warning: &Error| caller.warn(warning);
            Player::new(self.item(warn)?.note_file(salvage, warn)?, self.path.clone(), layer, crop)
        })
    }
}

/// A member's path, with nothing in it that could lead outside its container.
fn member_path(member: &Path) -> Result<PathBuf> {
    // Games' own code starts its paths with a slash.
    let parts = || member.components().filter(|part| matches!(part, std::path::Component::Normal(_)));
    if parts().next().is_none() || member.iter().any(|part| part == "..") {
        return Err(Error::new(ErrorKind::Io(io::ErrorKind::NotFound), format!("{member:?} is no path of a member")));
    }
    Ok(parts().collect())
}
