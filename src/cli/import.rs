//! `parapara import`

use std::path::PathBuf;

use crate::import::{self, Options};
use crate::nitro::graphics::Colour;
use crate::nitro::sound::Encoding;
use crate::{Format, Output};

use super::flags::{CompanionFlags, OutputFlags};
use super::terminal::{inform, reading, warn, wrote};
use super::{Failure, Outcome};

const BACK: &str = "Putting an edit back";
const SOUND: &str = "Waves and streams";
const TEXTURES: &str = "Textures";
const TEXT: &str = "Fonts and messages";
const NEW: &str = "Making new graphics";

/// Put edited pictures, sound and text back into a game, or make new graphics, textures, songs, waves and streams
#[derive(clap::Args)]
#[command(
    group(clap::ArgGroup::new("back").multiple(true).requires("into").args(["cell", "tiles", "cells", "width", "palette_row", "palette_at", "first_tile", "multicells", "animations", "every_use", "offset", "texture", "texture_palette", "text", "redraw", "font_size", "drop_escapes", "in_place", "dry_run"])),
    group(clap::ArgGroup::new("painted").multiple(true).args(["into", "palette"])),
    group(clap::ArgGroup::new("new").multiple(true).conflicts_with("into").args(["palettes", "exact", "transparent", "merge_similar", "fps", "no_loop"])),
    mut_arg("pairings", |arg| arg.help("A file of these choices for each picture, as convert wrote it")),
    mut_arg("bpp", |arg| arg.help("Bits a pixel of new or raw tiles: 4 or 8")),
    after_help = "\
Examples:
  parapara import pictures --into game.nds -o hack.xdelta   Every edit in a folder that convert wrote
  parapara import title.png --into title.nscr -o new/title.nscr
  parapara import hero.png --into game.nds/data/a.narc/12 --cell 3 -o hack.nds
  parapara import photo.jpg -o photo.nscr     Also photo.ncgr and photo.nclr
  parapara import walk.gif -o walk.nanr       Also walk.ncer, walk.ncgr and walk.nclr
  parapara import tune.mid -o tune.sseq
  parapara import flute.wav -o flute.swav --loop-points 1200
  parapara import flute.wav --into game.sdat/waves/BGM.swar --wave 3 -o new.sdat
  parapara import wall.png --into house.nsbmd -o new.nsbmd
  parapara import walls -o walls.nsbtx        A texture of each picture in the folder
  parapara import Sans.ttf --into font.nftr --text äöüß -o new.nftr
  parapara import de.po --into menu.bmg -o new.bmg

With --into, an OUT with the extension of a game or archive is all of that, and .xdelta or .bps is a patch for it.
An OUT named like the screen or cells gets the changed tiles beside it; any other is the tile file or sound alone.
Without --into, OUT's extension says what is made: nscr, ncgr, ncer, nanr, nmar, nsbtx, nftr, bmg, sseq, swav, strm, npf, nbf, or the raw ntfs and ntft."
)]
pub struct Args {
    /// A PNG, JPEG, BMP, GIF or WebP picture; for cells and animations, several, or folders of them; a MIDI file; a WAV, FLAC, MP3 or Ogg recording; messages as JSON, PO or CSV; a font's sheet, or a TTF, OTF or BDF font; or a folder that convert wrote
    #[arg(value_name = "INPUT", required = true)]
    inputs: Vec<PathBuf>,

    #[command(flatten)]
    output: OutputFlags,

    /// What to make, such as nscr or hatena-ntft [default: by OUT's extension]
    #[arg(long, value_name = "FORMAT", conflicts_with = "into")]
    to: Option<Format>,

    /// The file that the input was exported from; the sound to replace; or for a folder, the game
    #[arg(long, value_name = "FILE", help_heading = BACK)]
    into: Option<PathBuf>,

    /// The cell that it shows
    #[arg(long, value_name = "N", help_heading = BACK)]
    cell: Option<usize>,

    /// Take the closest colour for one that the palette lacks
    #[arg(long, requires = "painted", help_heading = BACK)]
    nearest: bool,

    /// Give such a colour to a palette entry that no picture uses
    #[arg(long, alias = "add-colors", requires = "painted", help_heading = BACK)]
    add_colours: bool,

    /// Change each tile wherever it is shown, and leave the map or the cells as they are
    #[arg(long, help_heading = BACK)]
    every_use: bool,

    /// Where the exported cell lies, if its canvas was enlarged [default: wherever it is found]. In a folder, only for those that are not found
    #[arg(long, value_name = "X,Y", value_parser = offset, help_heading = BACK)]
    offset: Option<[usize; 2]>,

    /// Replace the game's own files
    #[arg(long, conflicts_with = "output", help_heading = BACK)]
    in_place: bool,

    /// Say what would change, and write nothing
    #[arg(long, help_heading = BACK)]
    dry_run: bool,

    /// The most palettes [default: 16 at 4 bits a pixel, 1 at 8]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=16), help_heading = NEW)]
    palettes: Option<u8>,

    /// Refuse colours that do not fit, instead of reducing them
    #[arg(long, help_heading = NEW)]
    exact: bool,

    /// The colour that stands for transparency
    #[arg(long, value_name = "RRGGBB", help_heading = NEW)]
    transparent: Option<Colour>,

    /// The most tiles for a screen, or with --into for the tile file [default: 1024]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024), help_heading = NEW)]
    max_tiles: Option<u16>,

    /// Merge a screen's most alike tiles until they fit
    #[arg(long, conflicts_with = "exact", help_heading = NEW)]
    merge_similar: bool,

    /// Frames a second, for pictures with no timing of their own [default: 12]
    #[arg(long, value_name = "N", help_heading = NEW)]
    fps: Option<f64>,

    /// Play the animation once, instead of looping
    #[arg(long, help_heading = NEW)]
    no_loop: bool,

    /// pcm8, pcm16 or adpcm [default: that of the replaced sound, or adpcm]
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = SOUND)]
    encoding: Option<Encoding>,

    /// Samples a second [default: the recording's own]
    #[arg(long, value_name = "HZ", value_parser = clap::value_parser!(u32).range(256..=65535), help_heading = SOUND)]
    rate: Option<u32>,

    /// The recording's samples that repeat, without END itself [default: a WAV's own loop]
    #[arg(long = "loop-points", value_name = "START[-END]", value_parser = repeat, help_heading = SOUND)]
    repeat: Option<(usize, Option<usize>)>,

    /// The wave of the archive to replace, from 0; one past the last adds a wave
    #[arg(long, value_name = "N", requires = "into", help_heading = SOUND)]
    wave: Option<usize>,

    /// The texture that the picture shows [default: by the picture's name]
    #[arg(long, value_name = "NAME", help_heading = TEXTURES)]
    texture: Option<String>,

    /// The palette that it was exported with
    #[arg(long, value_name = "NAME", help_heading = TEXTURES)]
    texture_palette: Option<String>,

    /// palette4, palette16, palette256, a3i5, a5i3, tex4x4 or direct [default: the old one, or the smallest that is exact]
    #[arg(long, value_name = "NAME", help_heading = TEXTURES)]
    texture_format: Option<import::TexelFormat>,

    /// The most colours for the palette of a tex4x4 texture [default: by its size]
    #[arg(long, alias = "colors", value_name = "N", value_parser = clap::value_parser!(u16).range(2..=32768), help_heading = TEXTURES)]
    colours: Option<u16>,

    /// The characters to add from a TTF, OTF or BDF font [default for BDF: all]
    #[arg(long, allow_hyphen_values = true, help_heading = TEXT)]
    text: Option<String>,

    /// Also replace those of them that the font has
    #[arg(long, requires = "text", help_heading = TEXT)]
    redraw: bool,

    /// The size of a TTF or OTF font [default: that of the font's own letters]
    #[arg(long, value_name = "PIXELS", help_heading = TEXT)]
    font_size: Option<f32>,

    /// The game's font, to warn of missing glyphs and of lines that are wider than any old one
    #[arg(long, value_name = "NFTR", requires = "into", help_heading = TEXT)]
    font: Option<PathBuf>,

    /// Let a translation lack escape sequences that its source has
    #[arg(long, help_heading = TEXT)]
    drop_escapes: bool,

    #[command(flatten)]
    companions: CompanionFlags,
}

fn encoding(name: &str) -> Result<Encoding, &'static str> {
    serde_json::from_value(name.to_lowercase().into()).map_err(|_| "expected pcm8, pcm16 or adpcm")
}

fn offset(text: &str) -> Result<[usize; 2], &'static str> {
    let numbers = text.split_once(',').and_then(|(x, y)| Some([x.trim().parse().ok()?, y.trim().parse().ok()?]));
    numbers.ok_or("expected two numbers of pixels, such as 8,0")
}

fn repeat(text: &str) -> Result<(usize, Option<usize>), &'static str> {
    let sample = |text: &str| text.trim().parse().map_err(|_| "expected samples, such as 1200 or 1200-4800");
    let (start, end) = text.split_once('-').unwrap_or((text, ""));
    Ok((sample(start)?, (!end.is_empty()).then(|| sample(end)).transpose()?))
}

impl Args {
    pub(super) fn load(self) -> Result<(Vec<PathBuf>, Output, Options), Failure> {
        let mut options = Options::default();
        options.to = self.to;
        (options.into, options.cell, options.nearest) = (self.into, self.cell, self.nearest);
        (options.companions, options.fps, options.once) = (self.companions.into(), self.fps, self.no_loop);
        (options.add_colours, options.every_use, options.offset) = (self.add_colours, self.every_use, self.offset);
        (options.in_place, options.dry_run) = (self.in_place, self.dry_run);
        (options.texture, options.texture_palette) = (self.texture, self.texture_palette);
        (options.texture_format, options.most_colours) = (self.texture_format, self.colours.map(usize::from));
        (options.text, options.redraw, options.font_size) = (self.text, self.redraw, self.font_size);
        (options.font, options.drop_escapes) = (self.font, self.drop_escapes);
        let graphics = &mut options.graphics;
        (graphics.depth, graphics.palettes) = (options.companions.depth, self.palettes.map(usize::from));
        (graphics.exact, graphics.transparent) = (self.exact, self.transparent);
        (graphics.most_tiles, graphics.merge_similar) = (self.max_tiles.map(usize::from), self.merge_similar);
        let recording = &mut options.recording;
        (recording.encoding, recording.rate) = (self.encoding, self.rate);
        (recording.repeat, recording.wave) = (self.repeat, self.wave);
        Ok((self.inputs, self.output.binary()?, options))
    }
}

pub fn run(args: Args) -> Outcome {
    let (inputs, output, options) = args.load()?;
    inputs.iter().chain(&options.into).for_each(reading);
    let imported = import::run(&inputs, &output, &options, warn)?;
    imported.remarks.iter().for_each(inform);
    for path in &imported.files {
        if options.dry_run { inform(format_args!("would write {}", path.display())) } else { wrote(path) }
    }
    Ok(())
}
