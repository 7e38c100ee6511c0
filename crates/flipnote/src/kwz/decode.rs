//! Decodes frames into layers, and paints layers as palette indices.

use std::ops::Range;

use parapara_core::{Result, Within};

use super::frame_info::{FrameInfo, FrameTable};
use super::layer::{self, COLUMNS, TILES, Tiles};
use super::{HEIGHT, PALETTE};
use crate::playback::{Decoder, PaintOptions, SPREAD};

pub(super) const LAYER_NAMES: [&str; 3] = ["layer A", "layer B", "layer C"];

/// The paper, and each layer's pen that shows with its colour, from the farthest to the nearest.
#[derive(Debug, Clone, PartialEq, Eq)]
struct Inks {
    paper: u8,
    pens: Vec<(usize, usize, u8)>,
}

/// The three bits of each pixel's index, as planes.
fn planes_of(colour: u8) -> [u64; 3] {
    [0, 1, 2].map(|bit| u64::from(colour >> bit & 1).wrapping_neg())
}

impl Inks {
    fn of(info: &FrameInfo, look: &PaintOptions) -> Self {
        let is_colour = |colour: &u8| usize::from(*colour) < PALETTE.len();
        let mut layers = [2, 1, 0];
        layers.sort_by_key(|&layer| std::cmp::Reverse(info.depths[layer]));
        let pens = layers
            .into_iter()
            .filter(|&layer| look.layers_visible[layer])
            .flat_map(|layer| [0, 1].map(|pen| (layer, pen, info.pens(layer)[pen])));
        let paper = look.paper.or(Some(info.paper()).filter(is_colour)).unwrap_or(0);
        Self { paper, pens: pens.filter(|(.., colour)| is_colour(colour)).collect() }
    }
}

pub(super) struct FrameDecoder<'a> {
    table: &'a FrameTable<'a>,
    pub layers: Box<[Tiles; 3]>,
    info: FrameInfo,
    /// The tiles that have changed since they were painted, and the inks of that time.
    changed: [bool; TILES],
    painted: Option<Inks>,
}

impl<'a> FrameDecoder<'a> {
    pub fn new(table: &'a FrameTable<'a>) -> Self {
        Self {
            table,
            layers: Box::new([[[0; 2]; TILES]; 3]),
            info: FrameInfo::default(),
            changed: [false; TILES],
            painted: None,
        }
    }

    pub fn decode_layer(&mut self, frame: usize, layer: usize) -> Result<()> {
        let decoded = self.table.layer(frame, layer);
        let decoded = decoded
            .and_then(|(bytes, offset)| layer::decode(bytes, offset, &mut self.layers[layer], &mut self.changed));
        decoded.map(drop).within(LAYER_NAMES[layer])
    }
}

impl Decoder for FrameDecoder<'_> {
    /// A layer that is marked as whole could still keep tiles, so only playing from the start is sure to be right.
    fn is_key(&self, _: usize) -> bool {
        false
    }

    fn clear(&mut self) {
        self.layers.as_flattened_mut().fill([0; 2]);
        self.changed.fill(true);
    }

    fn decode(&mut self, index: usize) -> Result<(i32, i32)> {
        self.info = self.table.infos[index];
        (0..3).try_for_each(|layer| self.decode_layer(index, layer)).map(|()| (0, 0))
    }

    fn paint(&mut self, look: &PaintOptions, pixels: &mut [u8]) -> Range<usize> {
        let inks = Inks::of(&self.info, look);
        if self.painted.as_ref() != Some(&inks) {
            self.changed.fill(true);
        }
        let pens: Vec<_> =
            inks.pens.iter().map(|&(layer, pen, colour)| (&self.layers[layer], pen, planes_of(colour))).collect();
        let (lines, mut rows) = (pixels.as_chunks_mut::<8>().0.as_chunks_mut::<COLUMNS>().0, (HEIGHT, 0));
        let bands = lines.as_chunks_mut::<8>().0.iter_mut().zip(self.changed.as_chunks_mut::<COLUMNS>().0);
        for (band, (lines, changed)) in bands.enumerate() {
            let mut columns = changed.iter().rev().fold(0_u64, |columns, &is| columns << 1 | u64::from(is));
            if columns != 0 {
                (*changed, rows) = ([false; COLUMNS], (rows.0.min(8 * band), 8 * band + 8));
            }
            while columns != 0 {
                let column = columns.trailing_zeros() as usize % COLUMNS;
                columns &= columns - 1;
                let planes = pens.iter().fold(planes_of(inks.paper), |under, (layer, pen, colour)| {
                    let ink = layer[band * COLUMNS + column][pen % 2];
                    [0, 1, 2].map(|bit| under[bit] ^ (under[bit] ^ colour[bit]) & ink)
                });
                let [low, middle, high] = planes.map(u64::to_le_bytes);
                for (row, line) in lines.iter_mut().enumerate() {
                    let [low, middle, high] = [low, middle, high].map(|plane| SPREAD[usize::from(plane[row])]);
                    line[column] = (low + 2 * middle + 4 * high).to_le_bytes();
                }
            }
        }
        self.painted = Some(inks);
        rows.0.min(rows.1)..rows.1
    }
}
