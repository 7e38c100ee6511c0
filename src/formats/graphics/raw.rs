//! Palettes, tiles and screens with no header, which are known only by their names.

use parapara_core::{Error, Result};
use parapara_nitro::graphics::{ColourMode, Depth, Screen, Tiles};

use super::{Graphics, entry};
use crate::formats::Entry;
use crate::model::{Companions, Probe};

pub(in crate::formats) const NTFP: Entry = Entry {
    handler: RAW,
    ..entry("ntfp", "raw DS palette", &["ntfp", "nbfp"], |probe| is_named(probe, &[".ntfp", ".nbfp", "_ncl.bin"]))
};
/// This entry alone decides that a file named `.ntft` is tile data.
pub(in crate::formats) const NTFT: Entry = Entry {
    handler: RAW,
    ..entry("ntft", "raw DS tile sheet", &["ntft", "nbfc"], |probe| is_named(probe, &[".ntft", ".nbfc", "_ncg.bin"]))
};
pub(in crate::formats) const NTFS: Entry = Entry {
    handler: RAW,
    ..entry("ntfs", "raw DS screen", &["ntfs", "nbfs"], |probe| is_named(probe, &[".ntfs", ".nbfs", "_nsc.bin"]))
};

const RAW: &Graphics = &Graphics { is_raw: true };
/// That of the console's screens.
const USUAL_WIDTH: usize = 256;

fn is_named(probe: &Probe<'_>, endings: &[&str]) -> bool {
    let name = probe.name.trim_end_matches(".lz");
    !probe.head.is_empty() && endings.iter().any(|ending| name.ends_with(ending))
}

pub(super) fn tiles(data: &[u8], choices: &Companions) -> Tiles {
    Tiles::from_raw(data, choices.depth.unwrap_or_else(|| likely_depth(data)))
}

/// A pixel tends to equal the one below it, which lies 4 bytes on at 4 bits a pixel and 8 bytes on at 8.
fn likely_depth(data: &[u8]) -> Depth {
    let repeats = |distance| data.iter().zip(data.iter().skip(distance)).filter(|(a, b)| a == b).count();
    if data.len().is_multiple_of(64) && repeats(8) > repeats(4) { Depth::Eight } else { Depth::Four }
}

pub(super) fn screen(data: &[u8], choices: &Companions) -> Result<Screen> {
    let width = choices.columns()?.map_or(USUAL_WIDTH, |columns| 8 * columns);
    let mode = if choices.depth == Some(Depth::Eight) { ColourMode::Single } else { ColourMode::Sixteens };
    let width = u16::try_from(width).map_err(|_| Error::request("too wide").expected("at most 65528", width))?;
    Ok(Screen::from_raw(data, width, mode))
}
