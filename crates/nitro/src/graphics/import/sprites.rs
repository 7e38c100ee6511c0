//! A series of pictures as cells and an animation.

use std::collections::HashMap;

use parapara_core::{Error, Result, limits};

use super::block::{Block, Store};
use super::cover::{MAX_OBJECTS, cover};
use super::options::{Artwork, Made, Options};
use super::paints::Paints;
use super::palettes::{Indexed, PaletteSpace, fit};
use super::shade::{CLEAR, Ink};
use crate::graphics::{
    Animations, Cell, Cells, Depth, Element, Labels, Mapping, Object, PlayMode, Sequence, Step, Tiles,
};

/// What an object's position can reach.
const LARGEST: [usize; 2] = [512, 256];
/// What an object's tile number can name.
const UNITS: usize = 1024;

/// Gathers frames. The origin of each cell is the middle of its frame, and equal frames are one cell.
#[derive(Debug, Clone)]
pub struct Sprites {
    options: Options,
    cells: HashMap<Block<Ink>, u16>,
    pixels: u64,
    steps: Vec<Step>,
}

/// For each cell, its objects' places from its origin; and the pixels of all of them in that order.
type Layout = (Vec<Vec<[i16; 2]>>, Vec<Block<Ink>>);

impl Sprites {
    /// No frames yet.
    pub fn new(options: &Options) -> Self {
        Self { options: *options, cells: HashMap::new(), pixels: 0, steps: Vec::new() }
    }

    /// Adds a frame that lasts `duration` sixtieths of a second.
    pub fn add(&mut self, frame: &Artwork<'_>, duration: usize) -> Result<()> {
        if frame.width > LARGEST[0] || frame.height > LARGEST[1] {
            return Err(Error::over_limit("the frame is too large for a cell")
                .expected("at most 512x256", format_args!("{}x{}", frame.width, frame.height)));
        }
        let longest = usize::from(u16::MAX);
        let steps = duration.div_ceil(longest).max(1);
        if self.steps.len() + steps > longest {
            return Err(Error::over_limit(format!("the animation is too long: {longest} frames are available")));
        }
        let (inks, next) = (frame.inks(&self.options)?, self.cells.len() as u16);
        if !self.cells.contains_key(&inks) {
            limits::OUTPUT_PIXELS.check(self.pixels + inks.pixels.len() as u64)?;
            self.pixels += inks.pixels.len() as u64;
        }
        let cell = *self.cells.entry(inks).or_insert(next);
        self.steps.extend((0..steps).map(|step| Step::new(cell, (duration - step * longest).min(longest) as u16)));
        Ok(())
    }

    /// The tiles, the cells, and one animation called `name`.
    pub fn finish(self, name: &str, mode: PlayMode) -> Result<(Made, Cells, Animations)> {
        self.finish_with(name, mode, None)
    }

    /// As [`Sprites::finish`], but with `paints` instead of a new palette.
    #[doc(hidden)]
    pub fn finish_with(
        self,
        name: &str,
        mode: PlayMode,
        paints: Option<&mut Paints>,
    ) -> Result<(Made, Cells, Animations)> {
        if self.steps.is_empty() {
            return Err(Error::request("an animation needs at least one frame"));
        }
        let mut frames: Vec<_> = self.cells.iter().collect();
        frames.sort_unstable_by_key(|&(_, number)| number);
        let frames: Vec<_> = frames.into_iter().map(|(frame, _)| frame).collect();
        let (places, blocks) = lay_out(&frames, None)?;
        let attempt = |space: PaletteSpace| match space.exactly(&blocks, "object") {
            Ok(indexed) => Ok((places.clone(), indexed)),
            // Smaller objects may each keep to one palette, if no tile stands in the way.
            Err(_) => {
                let tiles: Vec<_> = blocks.iter().flat_map(|block| block.tiles(CLEAR)).collect();
                space.exactly(&tiles, "tile")?;
                let (places, blocks) = lay_out(&frames, Some(space.size()))?;
                Ok((places, space.exactly(&blocks, "object")?))
            }
        };
        let reduce = |space: PaletteSpace| Ok((places.clone(), space.approximately(&blocks)));
        let (places, indexed) = match paints {
            None => fit(&PaletteSpace::choices(&self.options, 16)?, &self.options, attempt, reduce)?,
            Some(paints) => {
                // If some object fits no row, each tile may.
                let is_exact = |blocks: &[Block<Ink>]| {
                    Indexed::with(&mut paints.clone(), blocks).is_ok_and(|indexed| indexed.is_exact)
                };
                let small = lay_out(&frames, Some(0)).ok().filter(|(_, small)| !is_exact(&blocks) && is_exact(small));
                let (places, blocks) = small.unwrap_or((places, blocks));
                (places, Indexed::with(paints, &blocks).map_err(|(error, _)| error)?)
            }
        };
        let (made, cells) = assemble(&places, indexed)?;
        let sequence =
            Sequence { mode, element: Element::Cell, loop_start: 0, multi_cell: false, user: None, frames: self.steps };
        let labels = Some(Labels { names: vec![name.into()], extra: Some(0) });
        Ok((made, cells, Animations { animations: vec![sequence], labels, ..Animations::default() }))
    }
}

fn lay_out(frames: &[&Block<Ink>], colours: Option<usize>) -> Result<Layout> {
    let mut layout = Layout::default();
    for frame in frames {
        let (places, blocks): (Vec<_>, Vec<_>) = cover(frame, colours).into_iter().unzip();
        if places.len() > MAX_OBJECTS {
            let problem = format!("too many objects in one frame: {} needed, {MAX_OBJECTS} available", places.len());
            return Err(Error::over_limit(problem));
        }
        let origin = [frame.width / 2, frame.height() / 2];
        layout.0.push(places.iter().map(|place| [0, 1].map(|axis| place[axis] as i16 - origin[axis] as i16)).collect());
        layout.1.extend(blocks);
    }
    Ok(layout)
}

fn assemble(places: &[Vec<[i16; 2]>], Indexed { palette, blocks, is_exact }: Indexed) -> Result<(Made, Cells)> {
    let (mut store, depth) = (Store::new(), palette.depth);
    let uses: Vec<_> = blocks.iter().map(|(palette, block)| (*palette, store.add(block))).collect();
    let length = |block: &Block<u8>, mapping: Mapping| block.pixels.len().div_ceil(depth.pixels_in(mapping.unit()));
    let units = |mapping: Mapping| store.blocks.iter().map(|block| length(block, mapping)).sum::<usize>();
    let mapping = Mapping::ALL[..4].iter().copied().find(|&mapping| units(mapping) <= UNITS).ok_or_else(|| {
        let [needed, available] = [units(Mapping::Units256), UNITS].map(|units| depth.pixels_in(256 * units) / 64);
        Error::over_limit(format!("too many tiles: {needed} needed, {available} available"))
    })?;
    let (mut pixels, mut starts, unit) = (Vec::new(), Vec::new(), depth.pixels_in(mapping.unit()));
    for block in &store.blocks {
        starts.push((pixels.len() / unit) as u16);
        pixels.extend(block.tiles(0).into_iter().flat_map(|tile| tile.pixels));
        pixels.resize(pixels.len().next_multiple_of(unit), 0);
    }
    let mut uses = uses.into_iter();
    let object = |(&[x, y], (palette, (number, flips))): (&[i16; 2], (u8, (usize, _)))| Object {
        x,
        y: y as i8,
        size: [store.blocks[number].width as u8, store.blocks[number].height() as u8],
        tile: starts[number],
        palette,
        flips,
        eight_bit: depth == Depth::Eight,
        ..Object::default()
    };
    let cells = places.iter().map(|places| cell_of(places.iter().zip(&mut uses).map(object).collect())).collect();
    let mut tiles = Tiles::new(depth, pixels);
    tiles.mapping = mapping.for_tiles();
    Ok((Made { palette, tiles, is_exact }, Cells::new(mapping, cells)))
}

fn cell_of(objects: Vec<Object>) -> Cell {
    Cell { attributes: hints_of(&objects), objects, ..Cell::default() }
}

/// A cell's attributes: the radius and the hints of flips that games read.
pub(super) fn hints_of(objects: &[Object]) -> u16 {
    let reach = |start: i32, length: i32| f64::from(start.abs().max((start + length).abs()));
    let radii = objects.iter().map(Object::area).map(|[x, y, width, height]| reach(x, width).hypot(reach(y, height)));
    let radius = ((radii.fold(0.0, f64::max) / 4.0).ceil() as u16).min(63);
    let hints = objects.iter().map(|&Object { flips: [across, down], .. }| {
        u16::from(across) << 8 | u16::from(down) << 9 | u16::from(across && down) << 10
    });
    hints.fold(radius, |all, hint| all | hint)
}
