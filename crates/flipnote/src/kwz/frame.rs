//! One page of a 3DS note, as it is drawn and edited.

use std::fmt;
use std::sync::{Arc, LazyLock};

use super::frame_info::FrameInfo;
use super::layer::{COLUMNS, TILES, Tiles};
use super::{HEIGHT, WIDTH};

/// The colour of the paper or of a pen, in the order of [`PALETTE`](super::PALETTE).
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "the colours are named for what they are")]
pub enum Colour {
    White,
    Black,
    Red,
    Yellow,
    Green,
    Blue,
    /// Such paper is shown white, and such a pen not at all.
    None,
}

impl Colour {
    /// All, in stored order.
    pub const ALL: [Self; 7] = [Self::White, Self::Black, Self::Red, Self::Yellow, Self::Green, Self::Blue, Self::None];

    fn from_stored(stored: u8) -> Self {
        Self::ALL.get(usize::from(stored)).copied().unwrap_or(Self::None)
    }
}

/// For each pixel 0 if it is clear, or 1 or 2 for the layer's pens. Copies share their memory.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Layer(pub(super) Arc<Tiles>);

impl Default for Layer {
    fn default() -> Self {
        static BLANK: LazyLock<Layer> = LazyLock::new(|| Layer(Arc::new([[0; 2]; TILES])));
        BLANK.clone()
    }
}

impl fmt::Debug for Layer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, second] = [0, 1].map(|pen| self.0.iter().map(|tile| tile[pen].count_ones()).sum::<u32>());
        write!(f, "Layer({first} and {second} pixels)")
    }
}

/// A pixel's tile, and its bit there.
#[inline(always)]
fn place_of(x: usize, y: usize) -> (usize, usize) {
    (y / 8 * COLUMNS + x / 8, y % 8 * 8 + x % 8)
}

impl Layer {
    /// A layer whose pixels are `pen(x, y)`; all but 1 and 2 is clear. It is asked row by row, from the top left.
    pub fn from_fn(mut pen: impl FnMut(usize, usize) -> u8) -> Self {
        let mut tiles = [[0; 2]; TILES];
        for y in 0..HEIGHT {
            for x in 0..WIDTH {
                if let pen @ 1..=2 = pen(x, y) {
                    let (tile, bit) = place_of(x, y);
                    tiles[tile][usize::from(pen - 1)] |= 1 << bit;
                }
            }
        }
        if tiles == *Self::default().0 { Self::default() } else { Self(Arc::new(tiles)) }
    }

    /// A DSi's layer in the second pen, with its corner at `left` and `top`.
    #[doc(hidden)]
    pub fn from_dsi(layer: &crate::ppm::Layer, [left, top]: [usize; 2]) -> Self {
        Self::from_fn(|x, y| 2 * u8::from(layer.get(x.wrapping_sub(left), y.wrapping_sub(top))))
    }

    /// A pixel. Outside the picture all is clear.
    #[inline(always)]
    pub fn get(&self, x: usize, y: usize) -> u8 {
        if x >= WIDTH || y >= HEIGHT {
            return 0;
        }
        let (tile, bit) = place_of(x, y);
        (self.0[tile][0] >> bit & 1 | (self.0[tile][1] >> bit & 1) << 1) as u8
    }
}

/// One frame. The default is blank white paper, with the six colours spread over the layers' pens.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Frame {
    /// The colour behind the layers.
    pub paper: Colour,
    /// The two colours of each layer.
    pub pens: [[Colour; 2]; 3],
    /// The drawing: layers A, B and C.
    pub layers: [Layer; 3],
    /// How far back each layer lies, from 0 to 6. At equal depth the earlier layer covers the later.
    pub depths: [u8; 3],
    /// Which of the four effects start here.
    pub effects: [bool; 4],
}

impl Default for Frame {
    fn default() -> Self {
        let pens = [[Colour::White, Colour::Black], [Colour::Blue, Colour::Red], [Colour::Yellow, Colour::Green]];
        Self { paper: Colour::White, pens, layers: Default::default(), depths: [0; 3], effects: [false; 4] }
    }
}

impl Frame {
    pub(super) fn from_stored(info: &FrameInfo, layers: [Layer; 3]) -> Self {
        Self {
            paper: Colour::from_stored(info.paper()),
            pens: [0, 1, 2].map(|layer| info.pens(layer).map(Colour::from_stored)),
            layers,
            depths: info.depths,
            effects: [1, 2, 4, 8].map(|flag| info.effects & flag != 0),
        }
    }

    /// `info` with this frame's colours, depths and effects. Bits of unknown meaning stay.
    pub(super) fn describe(&self, mut info: FrameInfo) -> FrameInfo {
        let pens = self.pens.into_iter().flatten().zip((8..).step_by(4));
        for (colour, shift) in pens.chain([(self.paper, 0)]) {
            if Colour::from_stored((info.flags >> shift) as u8 & 0xF) != colour {
                info.flags = info.flags & !(0xF << shift) | (colour as u32) << shift;
            }
        }
        let effects = self.effects.iter().rev().fold(0, |flags, &starts| flags << 1 | u8::from(starts));
        FrameInfo { depths: self.depths, effects: info.effects & 0xF0 | effects, ..info }
    }

    /// One entry of [`PALETTE`](super::PALETTE) for each pixel, row by row.
    pub fn compose(&self, layers_visible: [bool; 3]) -> Vec<u8> {
        let mut order: Vec<usize> = (0..3).filter(|&layer| layers_visible[layer]).collect();
        order.sort_by_key(|&layer| self.depths[layer]);
        let paper = if self.paper == Colour::None { Colour::White } else { self.paper };
        let ink = |layer: usize, at: usize| {
            let pen = self.layers[layer].get(at % WIDTH, at / WIDTH).checked_sub(1)?;
            Some(self.pens[layer][usize::from(pen)]).filter(|&colour| colour != Colour::None)
        };
        (0..WIDTH * HEIGHT).map(|at| order.iter().find_map(|&layer| ink(layer, at)).unwrap_or(paper) as u8).collect()
    }
}
