//! Puts an edited picture back into the tiles that it was painted from.

use std::collections::{BTreeSet, HashMap};

use parapara_core::phrase;
use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Rgba};

use super::edited::{Comparison, Edited};
use super::paints::{Paints, Want};
use super::shade::{distance, is_opaque};
use crate::graphics::{Colour, Drawing, Piece, Tiles};

/// What an edit changed.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repainted {
    /// The places in [`Tiles::pixels`] that have a new value, in order.
    pub changed: Vec<usize>,
    /// The [parts](Piece::part) in which the picture was edited.
    pub parts: BTreeSet<usize>,
    /// How many pixels got a colour that is only near theirs.
    pub approximated: usize,
    /// The colour that was taken for transparency, if the picture had been flattened onto one.
    pub matte: Option<Colour>,
    /// A colour that fills what was transparent, and was taken for paint.
    pub plate: Option<Colour>,
}

impl Repainted {
    /// The pieces of any drawing of the same tiles that hold a changed pixel.
    pub fn affected<'a>(&'a self, drawing: &'a Drawing) -> impl Iterator<Item = &'a Piece> {
        // Each run of 8 pixels is stored in one stretch.
        let has_change = |piece: &Piece, x: usize, y: usize| {
            let first = piece.address(x, y).min(piece.address(x + 7, y));
            self.changed.get(self.changed.partition_point(|&at| at < first)).is_some_and(|&at| at < first + 8)
        };
        drawing.pieces.iter().filter(move |piece| {
            (0..piece.height).any(|y| (0..piece.width / 8).any(|column| has_change(piece, 8 * column, y)))
        })
    }
}

/// Changes `tiles` so that `drawing` shows the edits in `picture`, given the [placed](crate::graphics::Palette::placed)
/// palette. Pixels that look as they did, and those that lie hidden, keep their values. An error changes nothing.
///
/// An edit to a tile that is shown twice appears in both places; two edits that disagree about it are an error.
pub fn repaint(
    drawing: &Drawing,
    tiles: &mut Tiles,
    palette: &[Option<Colour>],
    picture: &Edited<'_>,
) -> Result<Repainted> {
    apply(drawing, tiles, palette, picture, false)
}

/// As [`repaint`], but a colour that the palette lacks becomes the closest that it has.
pub fn repaint_nearest(
    drawing: &Drawing,
    tiles: &mut Tiles,
    palette: &[Option<Colour>],
    picture: &Edited<'_>,
) -> Result<Repainted> {
    apply(drawing, tiles, palette, picture, true)
}

/// As [`repaint`], with whatever `paints` allow for a colour that the palette lacks.
pub fn repaint_with(
    drawing: &Drawing,
    tiles: &mut Tiles,
    paints: &mut Paints,
    picture: &Edited<'_>,
) -> Result<Repainted> {
    picture.check_size(drawing)?;
    if !paints.free.is_empty() {
        let (old, grid, palette) = (drawing.paint(tiles), Grid::new(drawing), paints.placed().to_vec());
        let comparison = Comparison::new(&old, *picture, &palette);
        paints.has_rows = false;
        for position in (0..old.colours.len()).filter(|&position| comparison.is_edited(position)) {
            let (layers, pixel) = (&grid.layers(position % old.width, position / old.width), picture.pixels[position]);
            let choice = Choice { comparison: &comparison, tiles, layers, pixel };
            let Some(seen) = layers.get(choice.seen()) else { continue };
            let want = choice
                .exact(comparison.own_index(position))
                .map_or(Want::Colour(pixel), |(_, index)| Want::Index(index));
            paints.fit(&[want], seen.piece.first_colour);
        }
    }
    let result = apply(drawing, tiles, paints.placed(), picture, paints.nearest)?;
    paints.approximated += result.approximated;
    Ok(result)
}

/// One of the stored pixels that lie at a position.
pub(super) struct Layer<'a> {
    pub piece: &'a Piece,
    address: usize,
    /// Its place among the piece's pixels, row by row.
    pub inside: usize,
}

impl<'a> Layer<'a> {
    pub fn of(piece: &'a Piece, x: usize, y: usize) -> Self {
        Self { piece, address: piece.address(x, y), inside: y * piece.width + x }
    }
}

fn apply(
    drawing: &Drawing,
    tiles: &mut Tiles,
    palette: &[Option<Colour>],
    picture: &Edited<'_>,
    nearest: bool,
) -> Result<Repainted> {
    let (width, height) = (drawing.width, drawing.height);
    picture.check_size(drawing)?;
    let (old, grid) = (drawing.paint(tiles), Grid::new(drawing));
    let comparison = Comparison::new(&old, *picture, palette);
    let place = |position: usize| picture.place(position);
    let mut result = Repainted { matte: comparison.matte, plate: comparison.plate, ..Repainted::default() };
    let mut edits: HashMap<usize, (u8, usize)> = HashMap::new();
    for position in (0..width * height).filter(|&position| comparison.is_edited(position)) {
        let mut layers = grid.layers(position % width, position / width);
        let is_outside = layers.is_empty();
        layers.retain(|layer| layer.address < tiles.pixels.len());
        if layers.is_empty() {
            let problem =
                if is_outside { "it lies outside every object and tile" } else { "its tile is not in the file" };
            return Err(Error::request(format!("this pixel cannot be painted: {problem}")).within(place(position)));
        }
        let choice = Choice { comparison: &comparison, tiles, layers: &layers, pixel: picture.pixels[position] };
        let (level, index) = match choice.exact(comparison.own_index(position)) {
            Some(found) => found,
            None if nearest => {
                result.approximated += 1;
                choice.nearest()
            }
            None => return Err(choice.missing().within(place(position))),
        };
        // Whatever lies above has to let it through.
        for (above, layer) in layers[..=level].iter().enumerate() {
            let value = if above == level { index } else { 0 };
            if above < level && tiles.pixels[layer.address] == 0 {
                continue;
            }
            let (earlier, other) = *edits.entry(layer.address).or_insert((value, position));
            if earlier != value {
                let problem =
                    format!("this edit and the one at {} disagree about a tile that they share", place(other));
                return Err(Error::request(problem)
                    .advising("make them alike, or edit only one")
                    .within(place(position)));
            }
            result.parts.insert(layer.piece.part);
        }
    }
    for (address, (value, _)) in edits {
        if std::mem::replace(&mut tiles.pixels[address], value) != value {
            result.changed.push(address);
        }
    }
    result.changed.sort_unstable();
    Ok(result)
}

/// For each square of 8x8, the pieces that touch it, from the top down.
pub(super) struct Grid<'a> {
    columns: usize,
    squares: Vec<Vec<&'a Piece>>,
}

impl<'a> Grid<'a> {
    pub fn new(drawing: &'a Drawing) -> Self {
        let columns = drawing.width.div_ceil(8);
        let mut squares = vec![Vec::new(); columns * drawing.height.div_ceil(8)];
        for piece in &drawing.pieces {
            for row in piece.top / 8..(piece.top + piece.height).div_ceil(8) {
                for column in piece.left / 8..(piece.left + piece.width).div_ceil(8) {
                    squares[row * columns + column].push(piece);
                }
            }
        }
        Self { columns, squares }
    }

    pub fn layers(&self, x: usize, y: usize) -> Vec<Layer<'a>> {
        let layer = |&piece: &&'a Piece| {
            let (x, y) = (x.checked_sub(piece.left)?, y.checked_sub(piece.top)?);
            (x < piece.width && y < piece.height).then(|| Layer::of(piece, x, y))
        };
        self.squares[y / 8 * self.columns + x / 8].iter().filter_map(layer).collect()
    }
}

/// Finds the layer and the index that show a pixel.
pub(super) struct Choice<'a> {
    pub comparison: &'a Comparison<'a>,
    pub tiles: &'a Tiles,
    pub layers: &'a [Layer<'a>],
    pub pixel: Rgba,
}

impl Choice<'_> {
    /// The layer that is seen now, or else the top one.
    pub fn seen(&self) -> usize {
        self.layers
            .iter()
            .position(|layer| self.tiles.pixels.get(layer.address).is_some_and(|&pixel| pixel != 0))
            .unwrap_or(0)
    }

    fn number(&self, (level, index): (usize, u8)) -> u16 {
        self.layers[level].piece.first_colour + u16::from(index)
    }

    /// Every visible colour of every layer, those of the layer that is seen first.
    fn candidates(&self) -> impl Iterator<Item = (usize, u8)> {
        let (seen, last) = (self.seen(), (self.tiles.depth.colours() - 1) as u8);
        let levels = std::iter::once(seen).chain((0..self.layers.len()).filter(move |&level| level != seen));
        levels.flat_map(move |level| (1..=last).map(move |index| (level, index)))
    }

    pub fn exact(&self, own: Option<u8>) -> Option<(usize, u8)> {
        let cleared = (self.layers.len() - 1, 0);
        let may_clear = self.comparison.may_be_hole(self.number((self.seen(), 0)), self.pixel);
        if !is_opaque(self.pixel) || (may_clear && own == Some(0)) {
            return Some(cleared);
        }
        let own = own.filter(|&index| index != 0).map(|index| (self.seen(), index));
        let mut candidates = own.into_iter().chain(self.candidates());
        candidates.find(|&it| self.comparison.shows(self.number(it), self.pixel)).or(may_clear.then_some(cleared))
    }

    fn nearest(&self) -> (usize, u8) {
        let away = |&candidate: &(usize, u8)| distance(self.comparison.shade(self.number(candidate)), self.pixel);
        self.candidates().min_by_key(away).unwrap_or((0, 1))
    }

    fn missing(&self) -> Error {
        let palette = usize::from(self.number((self.seen(), 0))) / self.tiles.depth.colours();
        let closest = Colour::from_rgba(self.comparison.shade(self.number(self.nearest())));
        let colour = Colour::from_rgba(self.pixel);
        Error::request(format!("the colour {colour} is not in palette {palette}, whose closest is {closest}"))
            .advising(phrase!("paint with that, or add {}", Setting::Nearest))
    }
}
