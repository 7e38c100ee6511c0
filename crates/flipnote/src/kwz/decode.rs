//! Decodes frames into layers, and paints layers as palette indices.

use std::ops::Range;

use parapara_core::{Result, Within};

use super::frame_info::{FrameInfo, FrameTable};
use super::layer::{self, COLUMNS, TILES, Tiles};
use super::{HEIGHT, PALETTE, WIDTH};
use crate::playback::{Decoder, Look, SPREAD};

pub(super) const LAYER_NAMES: [&str; 3] = ["layer A", "layer B", "layer C"];

/// The paper, and each layer's pen that shows with its colour, from the farthest to the nearest.
#[derive(Debug, Clone, PartialEq, Eq)]
struct Inks {
    paper: u8,
    pens: Vec<(usize, usize, u8)>,
}

impl Inks {
    fn of(info: &FrameInfo, look: &Look) -> Self {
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

    fn paint(&mut self, look: &Look, pixels: &mut [u8]) -> Range<usize> {
        let inks = Inks::of(&self.info, look);
        if self.painted.as_ref() != Some(&inks) {
            self.changed.fill(true);
        }
        let (lines, mut rows) = (pixels.as_chunks_mut::<8>().0, (HEIGHT, 0));
        for place in (0..TILES).filter(|&place| std::mem::take(&mut self.changed[place])) {
            // The three bits of each pixel's index, as planes.
            let mut planes = [0, 1, 2].map(|bit| if inks.paper >> bit & 1 == 1 { u64::MAX } else { 0 });
            for &(layer, pen, colour) in &inks.pens {
                let ink = self.layers[layer][place][pen];
                planes =
                    [0, 1, 2].map(|bit| if colour >> bit & 1 == 1 { planes[bit] | ink } else { planes[bit] & !ink });
            }
            let top = place / COLUMNS * 8;
            for row in 0..8 {
                let spread = |bit: usize| SPREAD[usize::from((planes[bit] >> (8 * row)) as u8)] << bit;
                lines[(top + row) * WIDTH / 8 + place % COLUMNS] = (spread(0) | spread(1) | spread(2)).to_le_bytes();
            }
            rows = (rows.0.min(top), top + 8);
        }
        self.painted = Some(inks);
        rows.0.min(rows.1)..rows.1
    }
}
