//! Everyday files turned into the DS's, or put back into the ones that they came from. `docs/import.md` has the rules.

mod graphics;
mod hatena;
mod midi;
mod picture;
mod put_back;
mod recording;
mod sharing;

use std::path::{Path, PathBuf};

use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, ErrorKind, Result, Within, phrase};
use parapara_flipnote::hatena::ImageKind;

use crate::model::{Companions, Format, Input, Output, Workspace, Writer, extensions};
use crate::storage::writing;
use crate::text::alternatives;
pub use recording::RecordingOptions;

/// The choices of [`Workspace::import`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// The file or member that the input was exported from. Without it, the output's extension says what is made.
    pub into: Option<PathBuf>,
    /// The cell that the picture shows, if `into` has several.
    pub cell: Option<usize>,
    /// What goes with `into`, where that is not to be found out.
    pub companions: Companions,
    /// Whether a colour that the palette lacks becomes the closest one, instead of being an error.
    pub nearest: bool,
    /// What is made, if the output's extension does not say so. An `.ntft` is raw tiles unless this is Hatena's.
    pub to: Option<Format>,
    /// How new graphics are made.
    pub graphics: parapara_nitro::graphics::import::Options,
    /// The rate of frames that have no timing of their own; by default 12.
    pub fps: Option<f64>,
    /// Whether a new animation plays once, instead of looping.
    pub once: bool,
    /// How a recording becomes a wave or a stream.
    pub recording: RecordingOptions,
}

/// What an import did.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Imported {
    /// The files that were written.
    pub files: Vec<PathBuf>,
    /// What a person wants to know of them, a line each.
    pub remarks: Vec<String>,
}

/// One import.
struct Job<'a> {
    inputs: &'a [PathBuf],
    workspace: &'a Workspace,
    output: &'a Output,
    options: &'a Options,
    /// It gets every file that is read.
    writer: Writer<'a>,
    warn: &'a (dyn Fn(&Error) + Sync),
}

type Make = fn(&Job<'_>) -> Result<Imported>;
type PutBack = fn(&Job<'_>, &Input) -> Result<Imported>;

/// By the name of the format.
const NEW: &[(&str, Make)] = &[
    ("nscr", |job| graphics::screen(job, false)),
    ("ntfs", |job| graphics::screen(job, true)),
    ("ncgr", |job| graphics::sheet(job, false)),
    ("ntft", |job| graphics::sheet(job, true)),
    ("hatena-ntft", |job| hatena::picture(job, ImageKind::Ntft)),
    ("npf", |job| hatena::picture(job, ImageKind::Npf)),
    ("nbf", |job| hatena::picture(job, ImageKind::Nbf)),
    ("nanr", graphics::sprites),
    ("ncer", graphics::sprites),
    ("swav", recording::new_wave),
    ("strm", recording::new_stream),
    ("sseq", midi::sequence),
];

/// By the format of [`Options::into`].
const BACK: &[(&[&str], PutBack)] = &[
    (&["ncgr", "ntft", "nscr", "ntfs", "ncer"], put_back::picture),
    (&["swar", "swav", "strm"], recording::put_back),
    (&["sseq"], midi::put_back),
];

impl Workspace {
    /// Imports `inputs`. Either every file of the result is written, or none is.
    pub fn import(
        &self,
        inputs: &[PathBuf],
        output: &Output,
        options: &Options,
        warn: impl Fn(&Error) + Sync,
    ) -> Result<Imported> {
        let writer = Writer::new(self, output, inputs.iter().chain(&options.into).chain(options.companions.paths()));
        let job = Job { inputs, workspace: self, output, options, writer, warn: &warn };
        let is_own = |extension: &str| {
            options.into.iter().flat_map(|path| path.ancestors()).any(|path| extensions::is_in_name(extension, path))
        };
        if options.to.is_some() || options.into.is_some() {
            extensions::refuse_everyday(self, output, "a file for the DS", is_own)?;
        }
        if let Some(path) = &options.into {
            let advice = || {
                phrase!(
                    "{} takes the game's own file, such as game.nds/data/a.narc/12; {} lists them",
                    Setting::Into,
                    Operation::Info
                )
            };
            let target = self.open(path).map_err(|error| match error.kind() {
                ErrorKind::Unsupported => error.also_advising(advice()),
                _ => error,
            })?;
            let Some((_, put_back)) = BACK.iter().find(|(formats, _)| formats.contains(&target.format().name())) else {
                let known = alternatives(BACK.iter().flat_map(|(formats, _)| formats.iter().copied()));
                let problem = format!("nothing can be imported into a {}", target.format().title());
                return Err(Error::request(problem).expected(known, target.format().name()).advising(advice()))
                    .within(path.display());
            };
            return put_back(&job, &target);
        }
        let (_, make) = NEW.iter().find(|(format, _)| job.makes(format)).ok_or_else(|| {
            let known = alternatives(NEW.iter().map(|&(format, _)| format));
            Error::request(phrase!(
                "say what to make with {} or OUT's extension ({}), or give {} FILE",
                Setting::To,
                known.to_string(),
                Setting::Into
            ))
            .advising(phrase!("{} makes Flipnotes", Operation::Create))
        })?;
        make(&job)
    }
}

impl Job<'_> {
    fn makes(&self, format: &str) -> bool {
        self.options.to.map_or_else(|| self.has_extension(format), |chosen| chosen.name() == format)
    }

    fn has_extension(&self, wanted: &str) -> bool {
        self.output.extension().eq_ignore_ascii_case(wanted)
    }

    fn only_input(&self) -> Result<&Path> {
        match self.inputs {
            [path] if self.workspace.files.is_folder(path) => {
                Err(Error::request("this takes one file, not a folder")).within(path.display())
            }
            [path] => Ok(path),
            all => Err(Error::request("this takes one file").expected(1, all.len())),
        }
    }

    /// Writes files that differ from the output only in their extensions, whose case follows its own.
    fn write_set(&self, files: &[(&str, Vec<u8>)]) -> Result<Vec<PathBuf>> {
        let path = self.output.path.as_deref().unwrap_or(Path::new(""));
        let is_upper = path.extension().is_some_and(|own| own == own.to_ascii_uppercase());
        let (mut set, mut paths) = (self.writer.file_set(), Vec::new());
        for (extension, bytes) in files {
            let path = path.with_extension(if is_upper { extension.to_uppercase() } else { (*extension).into() });
            set.add(&path, self.output.existing(), writing(bytes))?;
            paths.push(path);
        }
        set.commit().map(|()| paths)
    }

    /// Writes a result that is one new file.
    fn write(&self, bytes: &[u8]) -> Result<PathBuf> {
        self.writer.write(Default::default, |out| Ok(out.write_all(bytes)?))
    }
}
