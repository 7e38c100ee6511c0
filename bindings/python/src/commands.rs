//! The functions that each stand for one command of the program.

use std::cell::RefCell;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

use parapara::card::{AddOptions, Catalogue, Step};
use parapara::recover::Event;
use parapara::{Error, Inputs, Output, Result, Workspace};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use serde::Serialize;

use crate::arguments::Arguments;
use crate::messages::Command;
use crate::running::Caller;

/// What messages call the bytes that are compressed or decompressed.
const DATA: &str = "data";
const RESULT: &str = "result";

pub fn to_json(value: &impl Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(|error| Error::unsupported(error.to_string()))
}

pub fn output_at(path: PathBuf, force: bool) -> Output {
    let mut output = Output::at(path);
    output.replace = force;
    output
}

/// Runs the `parapara` program, and gives its exit status.
#[pyfunction]
pub fn run_program(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| parapara::cli::run(arguments))
}

#[pyfunction]
pub fn create(py: Python<'_>, arguments: Arguments) -> PyResult<Vec<PathBuf>> {
    Command("create").run(py, |caller| {
        let (call, workspace) = arguments.split();
        let (inputs, output, options) = call.create()?;
        caller.stopping(&workspace).create(&inputs, &output, &options, |warning| caller.warn(warning))
    })
}

/// Gives the files that were written, and what changed in words.
#[pyfunction]
pub fn import_files(py: Python<'_>, arguments: Arguments) -> PyResult<(Vec<PathBuf>, Vec<String>)> {
    Command("import").run(py, |caller| {
        let (call, workspace) = arguments.split();
        let (inputs, output, options) = call.import()?;
        let imported = workspace.import(&inputs, &output, &options, |warning| caller.warn(warning))?;
        Ok((imported.files, imported.remarks))
    })
}

/// Lists the notes. What cannot be read is a warning, unless nothing else was found.
fn catalogue<T>(arguments: Arguments, caller: &Caller<T>) -> Result<Catalogue> {
    let (call, workspace) = arguments.split();
    let found = call.card_list(&caller.stopping(&workspace))?;
    let mut failures = found.failures.iter().map(|(path, error)| error.clone().within(path.display()));
    if let Some((path, _)) = found.failures.first().filter(|_| found.notes.is_empty())
        && call.paths == [path.as_path()]
    {
        return Err(failures.next().expect("there is a first"));
    }
    let exports = found.passed_over.iter();
    let exports = exports.filter_map(|(path, _)| Some(parapara::card::export_warning(path)?.within(path.display())));
    failures.chain(exports).for_each(|warning| caller.warn(&warning));
    Ok(found)
}

#[pyfunction]
pub fn card_list(py: Python<'_>, arguments: Arguments) -> PyResult<String> {
    Command("card list").run(py, |caller| to_json(&catalogue(arguments, caller)?.notes))
}

#[pyfunction]
pub fn card_authors(py: Python<'_>, arguments: Arguments) -> PyResult<String> {
    Command("card authors").run(py, |caller| to_json(&catalogue(arguments, caller)?.people()))
}

/// Gives the paths of the notes on the card.
#[pyfunction]
pub fn card_add(
    py: Python<'_>,
    card: PathBuf,
    notes: Arguments,
    console: Option<&str>,
    folder: Option<String>,
    dry_run: bool,
) -> PyResult<Vec<PathBuf>> {
    Command("card add").run(py, |caller| {
        let ((call, workspace), mut options) = (notes.split(), AddOptions::default());
        (options.console, options.folder) = (console.map(str::parse).transpose()?, folder);
        let (plan, mut added) = (workspace.add_notes(&card, &Inputs::new(call.paths), &options)?, Vec::new());
        plan.warnings().iter().for_each(|warning| caller.warn(warning));
        let mut keep =
            |step: &Step| added.extend(if let Step::Note { to, .. } = step { Some(to.clone()) } else { None });
        if dry_run {
            plan.steps().for_each(&mut keep);
        } else {
            plan.apply(keep)?;
        }
        Ok(added)
    })
}

#[pyfunction]
pub fn recover(py: Python<'_>, image: PathBuf, folder: PathBuf) -> PyResult<String> {
    Command("recover").run(py, |caller| {
        let findings = RefCell::new(Vec::new());
        let summary =
            caller.stopping(&Workspace::on_disk()).recover(&image, &Output::at(folder), |event| match event {
                Event::Found(finding) => findings.borrow_mut().push(finding.clone()),
                Event::Warning(warning) => caller.warn(warning),
                _ => {}
            })?;
        if !summary.unreadable.is_empty() {
            caller.warn(&Error::malformed(summary.to_string()).within(image.display()));
        }
        to_json(&findings.take())
    })
}

#[pyfunction]
pub fn patch_make(py: Python<'_>, old: PathBuf, new: PathBuf, output: PathBuf, force: bool) -> PyResult<PathBuf> {
    Command("patch make")
        .run(py, |caller| parapara::patch::make(&old, &new, &output_at(output, force), |warning| caller.warn(warning)))
}

#[pyfunction]
pub fn patch_apply(py: Python<'_>, old: PathBuf, patch: PathBuf, output: PathBuf, force: bool) -> PyResult<PathBuf> {
    Command("patch apply").run(py, |caller| {
        parapara::patch::apply(&old, &patch, &output_at(output, force), |warning| caller.warn(warning))
    })
}

/// Runs an operation from one file to another on `data`.
fn in_memory(data: &[u8], operation: impl FnOnce(&Workspace, &Path, &Output) -> Result<PathBuf>) -> Result<Vec<u8>> {
    let memory = Workspace::in_memory();
    memory.write(DATA, data)?;
    memory.read(operation(&memory, DATA.as_ref(), &Output::at(RESULT))?)
}

#[pyfunction]
pub fn compress(py: Python<'_>, data: PyBackedBytes, arguments: Arguments) -> PyResult<Vec<u8>> {
    Command("compress").run(py, |_| {
        let (_, codec, _, options) = arguments.split().0.compress()?;
        in_memory(&data, |memory, input, output| memory.compress(input, codec, output, &options))
    })
}

#[pyfunction]
pub fn decompress(py: Python<'_>, data: PyBackedBytes, codec: Option<&str>) -> PyResult<Vec<u8>> {
    Command("decompress").run(py, |_| {
        let codec = codec.map(str::parse).transpose()?;
        in_memory(&data, |memory, input, output| memory.decompress(input, codec, output))
    })
}
