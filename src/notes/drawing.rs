//! Turns pictures into the frames of a DSi note.

use std::str::FromStr;

use parapara_core::{Error, Result};
use parapara_flipnote::ppm::{Frame, HEIGHT, Layer, PALETTE, Paper, Pen, WIDTH};
use parapara_media::import::{Dither, Fit, Reducer};

use super::source::Source;

/// In the order of [`PALETTE`].
const COLOUR_NAMES: [&str; 4] = ["white", "black", "red", "blue"];
const WHITE: u8 = 0;
const BLACK: u8 = 1;
const RED: u8 = 2;
const BLUE: u8 = 3;

/// How pictures become frames.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Look {
    /// What is done with a picture of another shape.
    pub fit: Fit,
    /// How shades are imitated.
    pub dither: Dither,
    /// The colours that may be used.
    pub colours: Colours,
}

/// Some of a note's colours, read from a list such as `black,white`. The default is all.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Colours(Vec<u8>);

impl Default for Colours {
    fn default() -> Self {
        Self(vec![WHITE, BLACK, RED, BLUE])
    }
}

impl FromStr for Colours {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let index = |name: &str| {
            let found = COLOUR_NAMES.iter().position(|known| known.eq_ignore_ascii_case(name.trim()));
            let unknown = || Error::request("a note has no such colour").expected(COLOUR_NAMES.join(", "), name);
            found.map(|index| index as u8).ok_or_else(unknown)
        };
        let mut colours = text.split(',').map(index).collect::<Result<Vec<_>>>()?;
        colours.sort_unstable();
        colours.dedup();
        if colours.len() < 2 || colours[0] > BLACK {
            return Err(Error::request("a note needs white or black for its paper, and another colour"));
        }
        Ok(Self(colours))
    }
}

impl Colours {
    pub(super) fn count(&self) -> usize {
        self.0.len()
    }

    /// Each paper with each choice of pens that one frame can hold.
    fn inks(&self) -> Vec<Vec<u8>> {
        let on_paper = |&paper: &u8| match self.0.iter().copied().filter(|&pen| pen != paper).collect::<Vec<_>>()[..] {
            [a, b, c] => vec![vec![paper, a, b], vec![paper, a, c], vec![paper, b, c]],
            ref pens => vec![[&[paper], pens].concat()],
        };
        self.0.iter().filter(|&&colour| colour <= BLACK).flat_map(on_paper).collect()
    }
}

/// Draws one picture after another, so that what stands still between them does not shimmer.
pub(super) struct Artist(Reducer);

impl Artist {
    pub fn new(look: &Look) -> Self {
        Self(Reducer::new(WIDTH, HEIGHT, &PALETTE, look.colours.inks(), look.fit, look.dither))
    }

    /// Hands over the frames of `source`, `fps` for each of its seconds.
    pub fn draw(
        &mut self,
        source: &Source,
        fps: f64,
        warn: &dyn Fn(&Error),
        mut take: impl FnMut(&Frame) -> Result<()>,
    ) -> Result<()> {
        source.read(fps, (WIDTH, HEIGHT), warn, |picture, frames| {
            let reduced = self.0.reduce(picture)?;
            let frame = frame_of(&reduced.inks, &reduced.pixels);
            (0..frames).try_for_each(|_| take(&frame))
        })
    }
}

/// `inks` are the paper and the pens, and they and `pixels` are entries of the palette.
fn frame_of(inks: &[u8], pixels: &[u8]) -> Frame {
    let mut frame = Frame { paper: if inks[0] == BLACK { Paper::Black } else { Paper::White }, ..Frame::default() };
    for (layer, &ink) in inks[1..].iter().enumerate() {
        frame.pens[layer] = match ink {
            RED => Pen::Red,
            BLUE => Pen::Blue,
            _ => Pen::Inverse,
        };
        frame.layers[layer] = Layer::from_fn(|x, y| pixels[y * WIDTH + x] == ink);
    }
    frame
}
