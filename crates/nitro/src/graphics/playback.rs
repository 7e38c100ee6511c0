//! Plays a sequence of cells on one steady canvas.

use std::borrow::Borrow;
use std::collections::{BTreeSet, HashMap};

use parapara_core::{Animation, AnimationInfo, Error, Frame, Result, Rgba, TICKS_PER_SECOND, limits};

use super::sprite::posed_area;
use super::{Cells, Colour, Painting, Palette, PlayMode, Sequence, Sprite, Step, Tiles};

impl Sequence {
    /// The steps of one play, in the order shown. Those that last no time are left out, unless all do.
    pub fn shown(&self) -> Vec<Step> {
        let mut steps: Vec<Step> = self.frames.iter().copied().filter(|step| step.duration > 0).collect();
        if steps.is_empty() {
            steps.extend(self.frames.first().map(|&step| Step { duration: 1, ..step }));
        }
        // The step at a turning point is shown once.
        let first_back = match self.mode {
            PlayMode::Once | PlayMode::Loop => return steps,
            PlayMode::ThereAndBack => 0,
            PlayMode::ThereAndBackLoop => 1,
        };
        let back: Vec<Step> =
            (first_back + self.intro()..steps.len().saturating_sub(1)).rev().map(|at| steps[at]).collect();
        [steps, back].concat()
    }

    /// How many of the steps that are [shown](Self::shown) come before its loop, and so play only once.
    pub fn intro(&self) -> usize {
        let (before, looped) = self.frames.split_at(self.frames.len().min(self.loop_start.into()));
        let count = |steps: &[Step]| steps.iter().filter(|step| step.duration > 0).count();
        if self.loops() && count(looped) > 0 { count(before) } else { 0 }
    }

    /// Whether it starts again at its end.
    pub fn loops(&self) -> bool {
        matches!(self.mode, PlayMode::Loop | PlayMode::ThereAndBackLoop)
    }
}

/// One sequence as an [`Animation`]. Its canvas holds every step, and a cell that the bank lacks is blank.
#[derive(Debug, Clone)]
pub struct Playback<'a> {
    cells: &'a Cells,
    tiles: &'a Tiles,
    extended: bool,
    steps: Vec<Step>,
    area: [i32; 4],
    /// For each colour number, its entry in the animation's palette.
    entries: Vec<u8>,
    lacks: [bool; 2],
    info: AnimationInfo,
    pixels: Vec<u8>,
}

impl<'a> Playback<'a> {
    /// `None` if the sequence never shows an object. With `opaque`, the background is the palette's first colour.
    pub fn new(
        sequence: &Sequence,
        cells: &'a Cells,
        tiles: &'a Tiles,
        palette: &Palette,
        opaque: bool,
    ) -> Result<Option<Self>> {
        if sequence.multi_cell {
            return Err(Error::unsupported("it animates the multi-cells of an NMCR, and not cells"));
        }
        let (steps, placed, extended) = (sequence.shown(), palette.placed(), palette.extended);
        let cell = |number: u16| cells.cells.get(usize::from(number));
        let areas = steps.iter().filter_map(|step| posed_area(cell(step.cell)?.area()?, step));
        let Some(area) = Sprite::enclosing(areas) else { return Ok(None) };
        let canvas = Sprite::blank(area, tiles.depth)?.painting;
        limits::SPRITE_PIXELS.check(canvas.colours.len() as u64 * steps.len() as u64)?;

        let (numbers, mut lacks): (BTreeSet<u16>, _) = (steps.iter().map(|step| step.cell).collect(), [false; 2]);
        let sprites = numbers.into_iter().filter_map(|at| Sprite::of(cell(at)?, cells.mapping, tiles, extended));
        let sprites = sprites.inspect(|Sprite { painting, .. }| {
            lacks = [lacks[0] || painting.lacks_tiles, lacks[1] || painting.lacks_colours(&placed)];
        });
        let (palette, entries) = colours_of(&canvas, sprites, &placed, opaque);
        let durations = steps.iter().map(|step| u32::from(step.duration) * (TICKS_PER_SECOND / 60)).collect();
        let info =
            AnimationInfo { width: canvas.width, height: canvas.height, palette, durations, looping: sequence.loops() };
        limits::OUTPUT_SECONDS.check(info.ticks() / u64::from(TICKS_PER_SECOND))?;
        Ok(Some(Self { cells, tiles, extended, steps, area, entries, lacks, info, pixels: Vec::new() }))
    }

    /// Whether it asks for pixels that the tiles lack.
    pub fn lacks_tiles(&self) -> bool {
        self.lacks[0]
    }

    /// Whether it shows a colour that the palette lacks.
    pub fn lacks_colours(&self) -> bool {
        self.lacks[1]
    }
}

/// The palette of an animation of `sprites` on `canvas`, and the entry in it of each colour number.
pub(super) fn colours_of(
    canvas: &Painting,
    sprites: impl Iterator<Item = impl Borrow<Sprite>>,
    placed: &[Option<Colour>],
    opaque: bool,
) -> (Vec<Rgba>, Vec<u8>) {
    let mut used = vec![false; 4096];
    sprites.for_each(|sprite| {
        sprite.borrow().painting.colours.iter().for_each(|&number| used[usize::from(number)] = true)
    });
    let shade = |number: usize| {
        let is_clear = !used[number] || number.is_multiple_of(canvas.depth.colours());
        canvas.shade(if is_clear { 0 } else { number as u16 }, placed, opaque)
    };
    gather(&(0..used.len()).map(shade).collect::<Vec<_>>())
}

/// The distinct colours, and which of them each of `shades` is. Past 256, which only extended palettes reach, the
/// nearest stands in.
fn gather(shades: &[Rgba]) -> (Vec<Rgba>, Vec<u8>) {
    let (mut palette, mut known) = (Vec::<Rgba>::new(), HashMap::new());
    let mut entry = |shade: Rgba| {
        if palette.len() < 256 {
            palette.push(shade);
            return palette.len() - 1;
        }
        let distance = |other: Rgba| (0..3).map(|at| u32::from(shade[at].abs_diff(other[at])).pow(2)).sum::<u32>();
        (1..palette.len()).min_by_key(|&at| distance(palette[at])).unwrap_or(0)
    };
    let entries = shades.iter().map(|&shade| *known.entry(shade).or_insert_with(|| entry(shade) as u8)).collect();
    (palette, entries)
}

impl Animation for Playback<'_> {
    fn info(&self) -> &AnimationInfo {
        &self.info
    }

    fn frame(&mut self, index: usize) -> Result<Frame<'_>> {
        let (step, mut canvas) = (&self.steps[index], Sprite::blank(self.area, self.tiles.depth)?);
        let cell = self.cells.cells.get(usize::from(step.cell));
        if let Some(sprite) = cell.and_then(|cell| Sprite::of(cell, self.cells.mapping, self.tiles, self.extended)) {
            sprite.posed(step)?.iter().for_each(|posed| canvas.put(posed));
        }
        self.pixels = canvas.painting.colours.iter().map(|&number| self.entries[usize::from(number)]).collect();
        Ok(Frame { pixels: &self.pixels, changed_rows: 0..self.info.height, shift: (0, 0) })
    }
}
