//! Everyday files turned into the DS's, or put back into the ones that they came from.

use std::path::{Path, PathBuf};

use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, ErrorKind, Result, phrase};

use crate::model::{
    ChangedFile, Format, Import, ImportOptions, Input, Kind, NewContent, NewFiles, Output, Workspace, Writer,
    extensions,
};
use crate::ops::unpack::{container_named_by, write_rebuilt};
use crate::storage::{Blob, writing};
use crate::text::{alternatives, extension_in_lower_case};

/// What an import did.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Imported {
    /// The files that were written.
    pub files: Vec<PathBuf>,
    /// What a person wants to know of them, a line each.
    pub remarks: Vec<String>,
}

impl Workspace {
    /// Imports `inputs`. Either every file of the result is written, or none is.
    pub fn import(
        &self,
        inputs: &[PathBuf],
        output: &Output,
        options: &ImportOptions,
        warn: impl Fn(&Error) + Sync,
    ) -> Result<Imported> {
        let writer = &Writer::new(self, output, inputs.iter().chain(&options.into).chain(options.companions.paths()));
        let is_own = |extension: &str| {
            options.into.iter().flat_map(|path| path.ancestors()).any(|path| extensions::is_in_name(extension, path))
        };
        if options.to.is_some() || options.into.is_some() {
            extensions::refuse_everyday(self, output, "a file for the DS", is_own)?;
        }
        let stem = &output.path.as_deref().and_then(Path::file_stem).unwrap_or_default().to_string_lossy();
        options.companions.check()?;
        let workspace = &self.reading_pairings(&options.companions, &[])?.mounting(inputs)?;
        let import = &Import { workspace, inputs, options, stem, sources: &writer.sources, warn: &warn };
        match &options.into {
            Some(path) => put_back(import, writer, path),
            None => make(import, writer),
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

fn put_back(import: &Import<'_>, writer: &Writer<'_>, into: &Path) -> Result<Imported> {
    let advice = || {
        phrase!(
            "{} takes the game's own file, such as game.nds/data/a.narc/12; {} lists them",
            Setting::Into,
            Operation::Info
        )
    };
    let target = import
        .workspace
        .open(into)
        .map_err(|error| match error.kind() {
            ErrorKind::Unsupported => error.also_advising(advice()),
            _ => error,
        })?
        .sole_file()?;
    let update = target.format().handler().updater().ok_or_else(|| {
        let formats = import.workspace.formats.all().filter(|format| format.handler().updater().is_some());
        let error = Error::request(format!("nothing can be imported into a {}", target.format().title()));
        error
            .expected(alternatives(formats.map(Format::name)), target.format().name())
            .advising(advice())
            .within(into.display())
    })?;
    let ChangedFile { file, content, remarks } = update(import, &target)?;
    Ok(Imported { files: vec![write_changed(import, writer, &file, content.into())?], remarks })
}

/// Writes the new `content` of `file`. If the output has the extension of a container around the file, the whole
/// container is written, and otherwise only the file.
fn write_changed(import: &Import<'_>, writer: &Writer<'_>, file: &Input, content: Blob) -> Result<PathBuf> {
    if let Some((container, path)) = container_named_by(writer, file) {
        return write_rebuilt(writer, container, &path, content, import.warn);
    }
    // An edit of a screen changes its tiles. Writing those under the screen's extension could replace the screen, so an
    // output that is named like another format is refused.
    let wanted = writer.output.extension();
    let is_named_as = |format: Format| format.kind() != Kind::Other && format.has_extension(&wanted);
    if import.workspace.formats.all().any(is_named_as)
        && !is_named_as(file.format())
        && wanted != extension_in_lower_case(file.path())
    {
        let problem = format!("an edit changes only {}", file.path().display());
        return Err(Error::request(problem).advising("name the output like it, or like the file that holds it"));
    }
    let stored = match &file.wrapper {
        Some(wrapper) => wrapper.around(&content)?,
        None => content,
    };
    file.allow_new_version(&writer.sources);
    let own_name = || file.path().file_name().unwrap_or_default().into();
    let path = writer.write(own_name, |out| stored.copy_to(out))?;
    let container = file.ancestors().last().map(|(outermost, _)| outermost);
    if let Some(container) = container.filter(|_| !is_named_as(file.format())) {
        let advice = format!(
            "for all of {}, give the output its extension, .{}",
            container.path().display(),
            container.format().extension()
        );
        (import.warn)(&Error::request(format!("only {} is written", file.path().display())).advising(advice));
    }
    Ok(path)
}
