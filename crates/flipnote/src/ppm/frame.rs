//! One page of a note, as it is drawn and edited.

use super::{HEIGHT, Layer, WIDTH};

/// The colour behind the layers.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Paper {
    /// White.
    #[default]
    White,
    /// Black.
    Black,
}

/// The colour of a layer's ink.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Pen {
    /// Black on white paper, and white on black.
    #[default]
    Inverse = 1,
    /// Red.
    Red,
    /// Blue.
    Blue,
}

/// One frame. The default is blank white paper, with a black pen over a red one.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Frame {
    /// The colour behind the layers.
    pub paper: Paper,
    /// The colour of each layer.
    pub pens: [Pen; 2],
    /// The drawing. The first layer covers the second.
    pub layers: [Layer; 2],
    /// Which of the three effects start here.
    pub effects: [bool; 3],
}

impl Default for Frame {
    fn default() -> Self {
        Self { paper: Paper::White, pens: [Pen::Inverse, Pen::Red], layers: [Layer::BLANK; 2], effects: [false; 3] }
    }
}

impl Frame {
    pub(super) fn from_stored(header: u8, layers: [Layer; 2], effect_flags: u8) -> Self {
        let [paper, pens @ ..] = colours(header);
        Self {
            paper: [Paper::White, Paper::Black][usize::from(paper)],
            pens: pens.map(|index| [Pen::Inverse, Pen::Inverse, Pen::Red, Pen::Blue][usize::from(index)]),
            layers,
            effects: [1, 2, 4].map(|flag| effect_flags & flag != 0),
        }
    }

    /// The low five bits of the frame's first byte.
    pub(super) fn colour_bits(&self) -> u8 {
        u8::from(self.paper == Paper::White) | (self.pens[0] as u8) << 1 | (self.pens[1] as u8) << 3
    }

    pub(super) fn effect_flags(&self) -> u8 {
        self.effects.iter().rev().fold(0, |flags, &starts| flags << 1 | u8::from(starts))
    }

    /// The entries of [`PALETTE`](super::PALETTE) for the paper and the two pens.
    pub fn colours(&self) -> [u8; 3] {
        colours(self.colour_bits())
    }

    /// One entry of [`PALETTE`](super::PALETTE) for each pixel, row by row.
    pub fn compose(&self, layers_visible: [bool; 2]) -> Vec<u8> {
        let [paper, pens @ ..] = self.colours();
        let top_ink = |x, y| (0..2).find(|&layer| layers_visible[layer] && self.layers[layer].get(x, y));
        (0..WIDTH * HEIGHT).map(|at| top_ink(at % WIDTH, at / WIDTH).map_or(paper, |layer| pens[layer])).collect()
    }
}

/// The palette indices of the paper and of the two pens, from a frame's first byte.
pub(super) fn colours(header: u8) -> [u8; 3] {
    let pen = |bits: u8| if bits & 3 >= 2 { bits & 3 } else { header & 1 };
    [!header & 1, pen(header >> 1), pen(header >> 3)]
}
