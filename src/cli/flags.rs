//! Flags that several commands share, so that one idea has one name.

use std::io::{self, IsTerminal};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use crate::convert::Companions;
use crate::flipnote::PublicKey;
use crate::nitro::graphics::Depth;
use crate::notes::{self, Finish};
use crate::{Error, Format, Input, Inputs, Output};

use super::Failure;
use super::terminal::reading;

#[derive(clap::Args)]
pub(super) struct InputFlags {
    /// Files, or folders to walk; - is standard input
    #[arg(value_name = "PATH", required_unless_present = "files_from")]
    paths: Vec<PathBuf>,

    /// Take more paths from a list, one on each line; - is standard input
    #[arg(long, value_name = "LIST")]
    files_from: Option<PathBuf>,

    /// Read the named files as this format, whatever they look like
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
}

impl From<InputFlags> for Inputs {
    fn from(flags: InputFlags) -> Self {
        let mut inputs = Self::new(flags.paths);
        inputs.list = flags.files_from;
        inputs.format = flags.from;
        inputs
    }
}

#[derive(clap::Args)]
pub struct OneInput {
    /// The file; - is standard input
    #[arg(value_name = "FILE")]
    path: PathBuf,

    /// Read it as this format, whatever it looks like
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
}

impl OneInput {
    pub fn open(&self) -> crate::Result<Input> {
        self.open_with(|path| Input::open(path))
    }

    /// Opens the file as the format that `--from` states, or else with `detect`.
    pub fn open_with(&self, detect: fn(&Path) -> crate::Result<Input>) -> crate::Result<Input> {
        reading(&self.path);
        self.from.map_or_else(|| detect(&self.path), |format| Input::open_as(&self.path, format))
    }
}

#[derive(clap::Args)]
pub(super) struct OutputFlags {
    /// The file or folder to write; - is standard output [default: the current folder]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Replace files that exist
    #[arg(short, long)]
    force: bool,
}

impl From<OutputFlags> for Output {
    fn from(flags: OutputFlags) -> Self {
        let mut output = Self::default();
        output.path = flags.output;
        output.replace = flags.force;
        output
    }
}

impl OutputFlags {
    /// The output for a binary result. Standard output is refused if it is a terminal.
    pub fn binary(self) -> Result<Output, Failure> {
        let output = Output::from(self);
        if output.is_standard_output() && io::stdout().is_terminal() {
            return Err(Failure::Usage(Error::request("-o - would print binary data here; pipe it, or name a file")));
        }
        Ok(output)
    }
}

#[derive(clap::Args)]
pub struct FinishFlags {
    /// Sign a note with this RSA private key, PEM or DER
    #[arg(long, value_name = "FILE", help_heading = "Saving a note")]
    key: Option<PathBuf>,

    /// Write a note even if it holds more than a console does
    #[arg(long, help_heading = "Saving a note")]
    ignore_limits: bool,
}

impl FinishFlags {
    /// Reads the key, and adds its file to those that `output` must not replace.
    pub fn load(&self, output: &mut Output) -> crate::Result<Finish> {
        self.key.iter().for_each(reading);
        output.keep.extend(self.key.clone());
        let mut finish = Finish::default();
        finish.key = self.key.as_deref().map(notes::read_private_key).transpose()?;
        finish.ignore_limits = self.ignore_limits;
        Ok(finish)
    }
}

#[derive(clap::Args)]
pub struct VerifyFlags {
    /// Verify signatures with this RSA key, PEM or DER, instead of the console's
    #[arg(long, value_name = "FILE", alias = "public-key")]
    key: Option<PathBuf>,
}

impl VerifyFlags {
    pub fn load(&self) -> crate::Result<Option<PublicKey>> {
        self.key.iter().for_each(reading);
        self.key.as_deref().map(notes::read_public_key).transpose()
    }
}

#[derive(clap::Args)]
pub(super) struct CompanionFlags {
    /// The palette, an NCLR or raw [default: the best beside the input]
    #[arg(long, value_name = "FILE", help_heading = "DS graphics")]
    palette: Option<PathBuf>,

    /// The tiles, an NCGR or raw [default: the best beside the input]
    #[arg(long, value_name = "FILE", help_heading = "DS graphics")]
    tiles: Option<PathBuf>,

    /// The cells, an NCER [default: the best beside the input]
    #[arg(long, value_name = "FILE", help_heading = "DS graphics")]
    cells: Option<PathBuf>,

    /// The multi-cells of an NMAR, an NMCR [default: the best beside the input]
    #[arg(long, value_name = "FILE", help_heading = "DS graphics")]
    multicells: Option<PathBuf>,

    /// What the parts of multi-cells play, an NANR [default: the best beside the input]
    #[arg(long, value_name = "FILE", help_heading = "DS graphics")]
    animations: Option<PathBuf>,

    /// Bits a pixel of raw tiles: 4 or 8
    #[arg(long, value_name = "N", value_parser = depth, help_heading = "DS graphics")]
    bpp: Option<Depth>,

    /// Width of a tile sheet or of a raw screen
    #[arg(long, value_name = "PIXELS", help_heading = "DS graphics")]
    width: Option<usize>,

    /// The row of the palette that a sheet is drawn with, from 0 [default: the best, or 0 with --palette]
    #[arg(long, value_name = "N", help_heading = "DS graphics")]
    palette_row: Option<usize>,

    /// The row at which the game loads a short palette [default: the best]
    #[arg(long, value_name = "ROW", help_heading = "DS graphics")]
    palette_at: Option<usize>,

    /// The number that a screen gives to the first of its tiles [default: the best]
    #[arg(long, value_name = "N", help_heading = "DS graphics")]
    first_tile: Option<usize>,

    /// A file of these choices for each picture; convert adds its own, and creates it if need be
    #[arg(long, value_name = "FILE", help_heading = "DS graphics")]
    pairings: Option<PathBuf>,
}

impl From<CompanionFlags> for Companions {
    fn from(flags: CompanionFlags) -> Self {
        let mut companions = Self::default();
        companions.palette = flags.palette;
        companions.tiles = flags.tiles;
        companions.cells = flags.cells;
        companions.multicells = flags.multicells;
        companions.animations = flags.animations;
        companions.depth = flags.bpp;
        companions.width = flags.width;
        companions.palette_row = flags.palette_row;
        companions.palette_at = flags.palette_at;
        companions.first_tile = flags.first_tile;
        companions.pairings = flags.pairings;
        companions
    }
}

fn depth(text: &str) -> Result<Depth, &'static str> {
    text.parse::<u8>().ok().and_then(|bits| bits.try_into().ok()).ok_or("expected 4 or 8")
}

/// Reads `A-B`, `A-`, `-B` or `A`.
pub fn frame_range(text: &str) -> Result<RangeInclusive<usize>, String> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let number = |part: &str, open: usize| if part.trim().is_empty() { Ok(open) } else { part.trim().parse() };
    match (number(first, 0), number(last, usize::MAX)) {
        (Ok(first), Ok(last)) if first <= last && !text.is_empty() => Ok(first..=last),
        (Ok(_), Ok(_)) => Err("the range is empty".into()),
        _ => Err("expected frames counted from 0, such as 10-20, 10- or 10".into()),
    }
}
