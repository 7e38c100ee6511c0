//! What a handler is given to turn everyday files into its own, and what it gives back.

use std::path::{Path, PathBuf};

use parapara_core::{Error, Result, Within};
use parapara_nitro::sound::Encoding;
use parapara_nitro::textures::TexelFormat;

use crate::model::pictures::pictures_in;
use crate::model::{Companions, Format, Input, Workspace};
use crate::storage::Sources;

/// The choices of [`Workspace::import`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ImportOptions {
    /// The file or member that the input was exported from, or for a folder the game. Without it, the output's extension says what is made.
    pub into: Option<PathBuf>,
    /// The cell that the picture shows, if `into` has several.
    pub cell: Option<usize>,
    /// The palette, tiles and cells that go with `into`. Anything left unset is guessed.
    pub companions: Companions,
    /// Whether a colour that the palette lacks becomes the closest one, instead of being an error.
    pub nearest: bool,
    /// The format to make, instead of the one that the output's extension implies. An `.ntft` output is raw tiles
    /// unless this is set to `hatena-ntft`.
    pub to: Option<Format>,
    /// How new graphics are made.
    pub graphics: parapara_nitro::graphics::import::Options,
    /// The rate of frames that have no timing of their own; by default 12.
    pub fps: Option<f64>,
    /// Whether a new animation plays once, instead of looping.
    pub once: bool,
    /// How a recording becomes a wave or a stream.
    pub recording: RecordingOptions,
    /// Whether an edit changes each tile wherever it is shown, and leaves the map or the cells as they are.
    pub every_use: bool,
    /// Whether palette entries that no known picture uses may take the colours that are missing.
    pub add_colours: bool,
    /// Where the exported picture of a cell lies in one whose canvas was enlarged. By default it is searched for. In a folder
    /// of edits, this counts only where the search fails.
    pub offset: Option<[usize; 2]>,
    /// Whether the changed files of `into` are replaced, instead of being written to the output.
    pub in_place: bool,
    /// Whether nothing is written.
    pub dry_run: bool,
    /// The name of the texture that the picture shows; by default the picture's own name.
    pub texture: Option<String>,
    /// The name of the palette that it was exported with.
    pub texture_palette: Option<String>,
    /// The format of the textures; by default the old one, or for a new texture the smallest that holds its picture.
    pub texture_format: Option<TexelFormat>,
    /// The most colours for the palette of a texture with 4x4 compression.
    pub most_colours: Option<usize>,
    /// The characters to take from a TrueType, OpenType or BDF font.
    pub text: Option<String>,
    /// Whether those of them that the DS's font has already are replaced.
    pub redraw: bool,
    /// The pixels to the em of a TrueType or OpenType font; by default its letters get the height of the DS's.
    pub font_size: Option<f32>,
    /// The game's font. With it, messages get a warning for missing glyphs and for lines that are wider than any old one.
    pub font: Option<PathBuf>,
    /// Whether a translation may lack escape sequences that its source has.
    pub drop_escapes: bool,
}

/// How a recording is imported.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct RecordingOptions {
    /// The sample encoding; by default that of the sound that is replaced, or else ADPCM.
    pub encoding: Option<Encoding>,
    /// The sample rate; by default the recording's own.
    pub rate: Option<u32>,
    /// The loop: its first sample in the recording, and the sample after its last. By default a WAV's own loop.
    pub repeat: Option<(usize, Option<usize>)>,
    /// The number of the wave to replace in a wave archive. One past the last adds a wave.
    pub wave: Option<usize>,
}

/// Everything that a handler is given for one import.
#[derive(Clone, Copy)]
pub(crate) struct Import<'a> {
    pub workspace: &'a Workspace,
    pub inputs: &'a [PathBuf],
    /// The cell, the wave or the texture that each input shows. There is one for all, unless they come from a folder of edits.
    pub numbers: &'a [Option<usize>],
    pub is_from_folder: bool,
    pub options: &'a ImportOptions,
    /// The name of the result, without its extension.
    pub stem: &'a str,
    /// The files that the result must not replace. The handler adds any other file that it reads.
    pub sources: &'a Sources,
    pub warn: &'a (dyn Fn(&Error) + Sync),
}

impl Import<'_> {
    /// The inputs, with each folder replaced by the pictures in it.
    pub fn pictures(&self) -> Result<Vec<PathBuf>> {
        let mut paths = Vec::new();
        for input in self.inputs {
            match self.workspace.files.is_folder(input) {
                true => {
                    paths.extend(pictures_in(self.workspace, input, self.warn)?.into_iter().map(|source| source.path))
                }
                false => paths.push(input.clone()),
            }
        }
        self.sources.add(&paths);
        Ok(paths)
    }

    pub fn only_input(&self) -> Result<&Path> {
        match self.inputs {
            [path] if self.workspace.files.is_folder(path) => {
                Err(Error::request("this takes one file, not a folder")).within(path.display())
            }
            [path] => Ok(path),
            all => Err(Error::request("this takes one file").expected(1, all.len())),
        }
    }
}

pub(crate) struct NewFiles {
    pub files: NewContent,
    pub remarks: Vec<String>,
}

pub(crate) enum NewContent {
    /// One file, which gets exactly the name that the user chose.
    One(Vec<u8>),
    /// Several files, each with its extension, which replaces that of the name that the user chose.
    Set(Vec<(&'static str, Vec<u8>)>),
}

/// What an edit changes.
pub(crate) struct Changed {
    /// The file with the pixels or the samples, which need not be the one that the user named.
    pub main: ChangedFile,
    /// A map, cells or a palette.
    pub others: Vec<ChangedFile>,
    pub remarks: Vec<String>,
    /// Whether parts of pictures that were not edited change too.
    pub shows_elsewhere: bool,
}

pub(crate) struct ChangedFile {
    pub file: Input,
    /// The file's new content, before any compression is applied again.
    pub content: Vec<u8>,
}

impl Changed {
    pub fn new(file: &Input, content: Vec<u8>) -> Self {
        Self {
            main: ChangedFile { file: file.clone(), content },
            others: Vec::new(),
            remarks: Vec::new(),
            shows_elsewhere: false,
        }
    }

    pub fn add(&mut self, file: &Input, content: Vec<u8>) {
        self.others.push(ChangedFile { file: file.clone(), content });
    }
}
