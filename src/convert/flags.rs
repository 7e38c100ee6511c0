//! Finds the flags that had no effect on a run.
//!
//! Whatever acts on a flag says so with [`Delivery::uses`](super::Delivery::uses). A flag that was given and that
//! nothing used gets a warning, so a forgotten call shows at once, and never as silence.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use parapara_core::Error;

use super::{Companions, Options, SoundOptions};
use crate::Inputs;
use crate::card::Filter;

/// A choice that applies to only some inputs or formats.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Flag {
    Scale,
    Loops,
    NoTags,
    Frames,
    Layer,
    Thumbnail,
    Track,
    Salvage,
    Crop,
    RawSound,
    Name,
    /// Any of those that choose notes.
    Filter,
    Share,
    MinSeconds,
    Canvas,
    Loudness,
    /// `--sort` and `--reverse`.
    Order,
    Palette,
    Tiles,
    Cells,
    Depth,
    Width,
    Height,
    Cell,
    Animation,
    Sheet,
    Opaque,
    Parts,
    Sequence,
    Wave,
    Effects,
    Seconds,
    Fade,
    Stems,
    Tracks,
    Interpolate,
    Bank,
    Waves,
    From,
}

/// The flags that a run has used so far, on any thread.
#[derive(Default)]
pub(super) struct UsedFlags(AtomicU64);

impl UsedFlags {
    pub fn add(&self, flags: &[Flag]) {
        self.0.fetch_or(flags.iter().fold(0, |bits, &flag| bits | 1 << flag as u32), Relaxed);
    }

    /// One warning for each flag that was given and not used.
    pub fn warnings(&self, inputs: &Inputs, options: &Options) -> Vec<Error> {
        if inputs.list.is_some() || !inputs.paths.iter().all(|path| path.is_dir()) {
            self.add(&[Flag::From]);
        }
        let used = self.0.load(Relaxed);
        let from = (Flag::From, inputs.format.is_some(), "--from", "files that are named, and not those in a folder");
        let rows = [general(options), filters(&options.filter), graphics(&options.companions), sound(&options.sound)];
        let unused = rows.into_iter().flatten().chain([from]).filter(|row| row.1 && used >> row.0 as u32 & 1 == 0);
        unused.map(|(_, _, name, scope)| Error::request(format!("{name} had no effect: it is for {scope}"))).collect()
    }
}

/// A flag, whether it was given, its name, and what it is for.
///
/// The functions below take their options apart with no `..`, so a new field does not compile until it has a row.
type Row = (Flag, bool, &'static str, &'static str);

fn general(options: &Options) -> Vec<Row> {
    let Options {
        // These always act, or are not flags, or have their rows below.
        to: _,
        only: _,
        join: _,
        hidden_layers: _,
        one_file: _,
        filter: _,
        companions: _,
        sound: _,
        scale,
        loops,
        no_tags,
        frames,
        layer,
        thumbnail,
        track,
        salvage,
        crop,
        sound_as_stored,
        name,
        share,
        min_length,
        canvas,
        loudness,
        sort,
        reverse,
        height,
        cell,
        animation,
        sheet,
        opaque,
        parts,
    } = options;
    vec![
        (Flag::Scale, scale.is_some(), "--scale", "pictures and videos"),
        (Flag::Loops, loops.is_some(), "--loops", "notes, animations and songs"),
        (Flag::NoTags, *no_tags, "--no-tags", "the pictures, videos and sound of notes, and the sound of songs"),
        (Flag::Frames, frames.is_some(), "--frames", "notes"),
        (Flag::Layer, layer.is_some(), "--layer", "the pictures and videos of notes"),
        (Flag::Thumbnail, *thumbnail, "--thumbnail", "notes"),
        (Flag::Track, track.is_some(), "--track", "notes; a song has --tracks"),
        (Flag::Salvage, *salvage, "--salvage", "notes"),
        (Flag::Crop, *crop, "--crop", "the frames of DSi Library notes and of folder icons"),
        (Flag::RawSound, *sound_as_stored, "--raw-sound", "the sound of DSi Library notes"),
        (Flag::Name, name.is_some(), "--name", "notes that each get a result of their own"),
        (Flag::Share, *share, "--share", "videos, GIF, APNG and sound, but not stems"),
        (Flag::MinSeconds, min_length.is_some(), "--min-seconds", "videos, GIF, APNG and the whole mix of a note"),
        (Flag::Canvas, canvas.is_some(), "--canvas", "the frames of notes and animations"),
        (Flag::Loudness, loudness.is_some(), "--loudness", "results with sound, but not stems"),
        (Flag::Order, !sort.is_empty(), "--sort", "--join"),
        (Flag::Order, *reverse, "--reverse", "--join"),
        (Flag::Height, height.is_some(), "--height", "Hatena's pictures"),
        (Flag::Cell, cell.is_some(), "--cell", "the cells of an NCER"),
        (Flag::Animation, animation.is_some(), "--animation", "the animations of an NANR"),
        (Flag::Sheet, *sheet, "--sheet", "the cells of an NCER and the animations of an NANR"),
        (Flag::Opaque, *opaque, "--opaque", "DS tiles, screens, cells and animations"),
        (Flag::Parts, *parts, "--parts", "DS graphics in a folder or an archive"),
    ]
}

fn filters(filter: &Filter) -> Vec<Row> {
    let Filter { authors, ids, since, until, stickers, folders } = filter;
    let given = [
        (!authors.is_empty(), "--author"),
        (!ids.is_empty(), "--id"),
        (since.is_some(), "--since"),
        (until.is_some(), "--until"),
        (!stickers.is_empty(), "--sticker"),
        (!folders.is_empty(), "--folder"),
    ];
    given.map(|(is_given, name)| (Flag::Filter, is_given, name, "choosing among notes")).into()
}

fn graphics(companions: &Companions) -> Vec<Row> {
    let Companions { palette, tiles, cells, depth, width } = companions;
    vec![
        (Flag::Palette, palette.is_some(), "--palette", "DS tiles, screens, cells and animations"),
        (Flag::Tiles, tiles.is_some(), "--tiles", "DS screens, cells and animations"),
        (Flag::Cells, cells.is_some(), "--cells", "DS tiles and animations"),
        (Flag::Depth, depth.is_some(), "--bpp", "raw tiles and screens"),
        (Flag::Width, width.is_some(), "--width", "sheets of tiles, raw screens and Hatena's pictures"),
    ]
}

fn sound(options: &SoundOptions) -> Vec<Row> {
    let SoundOptions { sequence, wave, effects, length, fade, stems, tracks, interpolation, bank, waves } = options;
    vec![
        (Flag::Sequence, sequence.is_some(), "--sequence", "sound archives and sequence archives"),
        (Flag::Wave, wave.is_some(), "--wave", "wave archives"),
        (Flag::Effects, *effects, "--effects", "the songs of a sound archive"),
        (Flag::Seconds, length.is_some(), "--seconds", "DS songs"),
        (Flag::Fade, fade.is_some(), "--fade", "the sound of DS songs"),
        (Flag::Stems, *stems, "--stems", "the sound of DS songs; a note has --track"),
        (Flag::Tracks, !tracks.is_empty(), "--tracks", "DS songs; a note has --track"),
        (Flag::Interpolate, *interpolation != Default::default(), "--interpolate", "the sound of DS songs"),
        (Flag::Bank, bank.is_some(), "--bank", "sequences that are converted by themselves"),
        (Flag::Waves, !waves.is_empty(), "--waves", "a bank that is converted by itself or named with --bank"),
    ]
}
