//! Turns pictures into the frames of a note.

use std::marker::PhantomData;
use std::str::FromStr;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within};
use parapara_flipnote::{AnyFrame, Ink};
use parapara_media::import::{Bitmap, Dither, Fit, Reducer};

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
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Colours(Option<Vec<Ink>>);

impl FromStr for Colours {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut colours = text.split(',').map(str::parse).collect::<Result<Vec<Ink>>>()?;
        colours.sort_unstable();
        colours.dedup();
        if colours.len() < 2 {
            return Err(Error::request("a note needs a colour for its paper, and another"));
        }
        Ok(Self(Some(colours)))
    }
}

impl Colours {
    pub(crate) fn are_two(&self) -> bool {
        self.0.as_ref().is_some_and(|colours| colours.len() == 2)
    }

    /// Every set of colours that one frame can hold, as palette indices: the paper first, and then the pens.
    fn inks<F: AnyFrame>(&self) -> Result<Vec<Vec<u8>>> {
        let index = |ink: &Ink| F::palette_index(*ink).map(|index| index as u8);
        let colours = self.0.as_deref().unwrap_or(F::INKS).iter().map(index).collect::<Result<Vec<_>>>()?;
        let on_paper = |&paper: &u8| match colours.iter().copied().filter(|&pen| pen != paper).collect::<Vec<_>>()[..] {
            [a, b, c] if F::LAYERS * F::PENS == 2 => vec![vec![paper, a, b], vec![paper, a, c], vec![paper, b, c]],
            ref pens => vec![[&[paper], pens].concat()],
        };
        let sets: Vec<_> = colours.iter().filter(|&&ink| usize::from(ink) < F::PAPERS).flat_map(on_paper).collect();
        if sets.is_empty() {
            return Err(Error::request("a DSi note needs white or black for its paper"));
        }
        Ok(sets)
    }
}

/// Turns a sequence of pictures into frames. It remembers the previous picture, so that the dithering of areas that
/// stand still does not flicker.
pub(crate) struct FrameMaker<F>(Reducer, PhantomData<F>);

impl<F: AnyFrame> FrameMaker<F> {
    pub fn new(look: &Look) -> Result<Self> {
        let inks = look.colours.inks::<F>().about(Setting::Colours)?;
        Ok(Self(Reducer::new(F::WIDTH, F::HEIGHT, F::PALETTE, inks, look.fit, look.dither), PhantomData))
    }

    pub fn frame_of(&mut self, picture: &Bitmap) -> Result<F> {
        let (reduced, mut frame) = (self.0.reduce(picture)?, F::default());
        frame.set_paper(F::INKS[usize::from(reduced.inks[0])])?;
        for (layer, inks) in reduced.inks[1..].chunks(F::PENS).enumerate() {
            let mut pens = [0; 256];
            for (pen, &ink) in inks.iter().enumerate() {
                frame.set_pen(layer, pen, F::INKS[usize::from(ink)])?;
                pens[usize::from(ink)] = pen as u8 + 1;
            }
            let pixels = &reduced.pixels[..];
            frame.layers_mut()[layer] = F::layer_from(|x, y| pens[usize::from(pixels[y * F::WIDTH + x])]);
        }
        Ok(frame)
    }
}
