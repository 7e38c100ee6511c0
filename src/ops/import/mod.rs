//! Everyday files turned into the DS's, or put back into the ones that they came from.

mod changes;
mod edited;
mod folder;

use std::path::{Path, PathBuf};

use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, ErrorKind, Result, phrase};

use crate::model::{
    Format, Import, ImportOptions, Input, NewContent, NewFiles, Output, Role, Update, Workspace, Writer, extensions,
};
use crate::ops::unpack::container_named_by;
use crate::storage::writing;
use crate::text::alternatives;
use changes::Changes;

/// What an import did.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Imported {
    /// The files that were written, or in a dry run would be.
    pub files: Vec<PathBuf>,
    /// What a person wants to know of them, a line each.
    pub remarks: Vec<String>,
}

impl Workspace {
    /// Imports `inputs`. With [`ImportOptions::into`], they may be one folder that [`Workspace::convert`] wrote. Either every file of the result is written, or none is.
    pub fn import(
        &self,
        inputs: &[PathBuf],
        output: &Output,
        options: &ImportOptions,
        warn: impl Fn(&Error) + Sync,
    ) -> Result<Imported> {
        let writer = &Writer::new(
            self,
            output,
            inputs.iter().chain(&options.into).chain(&options.font).chain(options.companions.paths()),
        );
        let is_own = |extension: &str| {
            options.into.iter().flat_map(|path| path.ancestors()).any(|path| extensions::is_in_name(extension, path))
        };
        if options.to.is_some() || (options.into.is_some() && writer.patch_format()?.is_none()) {
            extensions::refuse_everyday(self, output, "a file for the DS", is_own)?;
        }
        let stem = &output.path.as_deref().and_then(Path::file_stem).unwrap_or_default().to_string_lossy();
        options.companions.check()?;
        let workspace = &self
            .reading_pairings(&options.companions, options.into.as_slice())?
            .editing(options.into.as_slice())
            .mounting(inputs)?;
        let numbers = &[options.cell.or(options.recording.wave)];
        let import = &Import {
            workspace,
            inputs,
            numbers,
            is_from_folder: false,
            options,
            stem,
            sources: &writer.sources,
            warn: &warn,
        };
        match (&options.into, inputs) {
            (Some(game), [folder]) if workspace.files.is_folder(folder) => {
                let mut changes = Changes::default();
                let remarks = folder::apply(import, folder, game, &mut changes)?;
                Ok(Imported { files: changes.write_game(import, writer, game)?, remarks })
            }
            (Some(path), _) => put_back(import, writer, path),
            (None, _) if options.in_place || options.dry_run => {
                Err(Error::request(phrase!("{} is needed for that", Setting::Into)))
            }
            (None, _) => make(import, writer),
        }
    }
}

fn make(import: &Import<'_>, writer: &Writer<'_>) -> Result<Imported> {
    let (formats, extension) = (import.workspace.formats.all(), writer.output.extension());
    let format = import.options.to.or_else(|| formats.clone().find(|format| format.name() == extension));
    let make = format.and_then(|format| format.handler().maker()).ok_or_else(|| {
        let known = alternatives(formats.filter(|format| format.handler().maker().is_some()).map(Format::name));
        Error::request(phrase!(
            "say what to make with {} or OUT's extension ({}), or give {} FILE",
            Setting::To,
            known,
            Setting::Into
        ))
        .advising(phrase!("{} makes Flipnotes", Operation::Create))
    })?;
    let NewFiles { files, remarks } = make(import)?;
    let files = match files {
        NewContent::One(bytes) => vec![writer.write(Default::default, writing(&bytes))?],
        NewContent::Set(files) => write_set(writer, &files)?,
    };
    Ok(Imported { files, remarks })
}

/// Writes `files` under the output's name, each with its own extension. The extensions are in upper case if the
/// output's is.
fn write_set(writer: &Writer<'_>, files: &[(&str, Vec<u8>)]) -> Result<Vec<PathBuf>> {
    let path = writer.output.path.as_deref().unwrap_or(Path::new(""));
    let is_upper = path.extension().is_some_and(|own| own == own.to_ascii_uppercase());
    let (mut set, mut paths) = (writer.file_set(), Vec::new());
    for (extension, bytes) in files {
        let path = path.with_extension(if is_upper { extension.to_uppercase() } else { (*extension).into() });
        set.add(&path, writer.output.existing(), writing(bytes))?;
        paths.push(path);
    }
    set.commit().map(|()| paths)
}

fn advice() -> parapara_core::wording::Phrase {
    phrase!(
        "{} takes the game's own file, such as game.nds/data/a.narc/12; {} lists them",
        Setting::Into,
        Operation::Info
    )
}

fn updater_of(workspace: &Workspace, target: &Input) -> Result<Update> {
    target.format().handler().updater().ok_or_else(|| {
        let formats = workspace.formats.all().filter(|format| format.handler().updater().is_some());
        let error = Error::request(format!("nothing can be imported into a {}", target.format().title()));
        error
            .expected(alternatives(formats.map(Format::name)), target.format().name())
            .advising(advice())
            .also_advising(phrase!("or import the whole folder that {} wrote", Operation::Convert))
            .within(target.path().display())
    })
}

/// Whether the output is one file that can hold the tiles of the screen or cells `target`, and not the map or cells too.
fn is_for_tiles_alone(import: &Import<'_>, writer: &Writer<'_>, target: &Input) -> Result<bool> {
    let role = target.format().handler().graphic().map(|format| format.role());
    let has_layout = role.is_some_and(|role| role != Role::Tiles || import.options.companions.cells.is_some());
    let output = match writer.output.path.as_deref() {
        None => return Ok(has_layout && !import.options.in_place && !import.options.dry_run),
        Some(path) if !has_layout || import.workspace.files.names_a_folder(path) => return Ok(false),
        Some(path) => path,
    };
    let is_its_own = role != Some(Role::Tiles)
        && (target.format().has_extension(&writer.output.extension())
            || output.file_name() == target.path().file_name());
    Ok(!is_its_own && writer.patch_format()?.is_none() && container_named_by(writer, target).is_none())
}

fn put_back(import: &Import<'_>, writer: &Writer<'_>, into: &Path) -> Result<Imported> {
    let with_advice =
        |error: Error| if error.kind() == ErrorKind::Unsupported { error.also_advising(advice()) } else { error };
    let target = import.workspace.open(into).map_err(with_advice)?.sole_file()?;
    let (update, is_confined) = (
        updater_of(import.workspace, &target)?,
        !import.options.every_use && is_for_tiles_alone(import, writer, &target)?,
    );
    let options = &ImportOptions { every_use: import.options.every_use || is_confined, ..import.options.clone() };
    let wider = || {
        let name = target.outermost_writable().0.path().file_name().unwrap_or_default().to_string_lossy().into_owned();
        phrase!("with {} new/{}, the map or the cells can change too", Setting::Output, name)
    };
    let changed = update(&Import { options, ..*import }, &target)
        .map_err(|error| if is_confined { error.also_advising(wider()) } else { error })?;
    if is_confined && changed.shows_elsewhere {
        (import.warn)(
            &Error::request("the output is the tile file alone, so the edit shows wherever its tiles do")
                .advising(wider()),
        );
    }
    if is_confined && !changed.others.is_empty() {
        return Err(
            Error::request("the output is the tile file alone, and cannot hold the new colours").advising(wider())
        );
    }
    let (main, remarks, mut changes) = (changed.main.file.clone(), changed.remarks.clone(), Changes::default());
    changes.add(import.workspace, changed);
    Ok(Imported { files: changes.write_edit(import, writer, &target, &main)?, remarks })
}
