//! Full-colour frames in, a few inks out.

use std::fmt;

use parapara_core::limits::OUTPUT_PIXELS;
use parapara_core::{Error, Result, Rgba};

use super::choose::{Chooser, Scene};
use super::dither::{self, Diffuser};
use super::exact::{CLEAR, Drawing};
use super::fit::{Placement, Size};
use super::mixture::{Key, key};
use super::planes::Denoiser;
use super::strokes::{Sheet, Strokes};
use super::tone::Tone;
use super::{Bitmap, Dither, Fit};

/// A frame in one set of inks.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reduced {
    /// The set that was chosen, paper first.
    pub inks: Vec<u8>,
    /// One palette index for each pixel of the canvas, row by row. Each is in `inks`.
    pub pixels: Vec<u8>,
}

/// Fits the frames of one animation to a canvas, and draws each in one of some sets of inks.
///
/// It remembers the frames before, so that what stands still in the source stands still in the result. A picture that
/// is already in one set's colours is not dithered.
#[derive(Clone)]
pub struct Reducer {
    canvas: Size,
    palette: Vec<Rgba>,
    fit: Fit,
    dither: Dither,
    chooser: Result<Chooser>,
    /// The size of the latest pictures, and their place.
    placed: Option<(Size, Placement)>,
    denoiser: Denoiser,
    tone: Tone,
    strokes: Strokes,
    diffuser: Diffuser,
    keys: Vec<Key>,
}

impl Reducer {
    /// Each of `inks` is an allowed set of 1 to 8 indices into `palette`, paper first. Earlier sets win ties, and
    /// transparent pictures go on the first one's paper. [`Reducer::reduce`] reports arguments that are unusable.
    pub fn new(width: usize, height: usize, palette: &[Rgba], inks: Vec<Vec<u8>>, fit: Fit, dither: Dither) -> Self {
        let chooser = match (width as u64).saturating_mul(height as u64) {
            0 => Err(Error::request(format!("the canvas is empty ({width}x{height})"))),
            area => OUTPUT_PIXELS.check(area).and_then(|()| Chooser::new(inks, palette)),
        };
        let (denoiser, tone, strokes, diffuser, keys) = Default::default();
        let (canvas, palette) = ([width, height], palette.to_vec());
        Self { canvas, palette, fit, dither, chooser, placed: None, denoiser, tone, strokes, diffuser, keys }
    }

    /// Reduces the next frame, which may have any size.
    pub fn reduce(&mut self, picture: &Bitmap) -> Result<Reduced> {
        let Bitmap { width, height, pixels } = picture;
        if pixels.is_empty() || width.checked_mul(*height) != Some(pixels.len()) {
            return Err(Error::request("the picture is empty, or its pixels do not match its size")
                .expected(format_args!("{width}x{height} pixels"), pixels.len()));
        }
        let chooser = usable(&mut self.chooser)?;
        let drawing = Drawing::read(picture, &self.palette).filter(|drawing| chooser.choose_exact(drawing));
        let placement = self.place([*width, *height], drawing.as_ref());
        let shown = match drawing {
            Some(drawing) if placement.keeps(1) || placement.keeps(drawing.enlargement()) => {
                self.denoiser.forget();
                placement.sample(&drawing.pixels, *width)
            }
            _ => self.dithered(picture, &placement)?,
        };

        let inks = usable(&mut self.chooser)?.set().to_vec();
        let (paper, Placement { across, down }) = (inks[0], placement);
        let mut pixels = vec![paper; self.canvas[0] * self.canvas[1]];
        for (row, shown) in
            pixels.chunks_exact_mut(self.canvas[0]).skip(down.to.start).zip(shown.chunks(across.to.len()))
        {
            for (pixel, &ink) in row[across.to.clone()].iter_mut().zip(shown) {
                *pixel = if ink == CLEAR { paper } else { ink };
            }
        }
        Ok(Reduced { inks, pixels })
    }

    /// The first picture of a size that shows anything settles the place of those that follow, lest the scale jump.
    fn place(&mut self, size: Size, drawing: Option<&Drawing>) -> Placement {
        if let Some((_, placement)) = self.placed.as_ref().filter(|placed| placed.0 == size) {
            return placement.clone();
        }
        let blank = drawing.is_some_and(Drawing::is_blank);
        let placement = Placement::new(size, self.canvas, self.fit, drawing.is_some() && !blank);
        self.placed = (!blank).then(|| (size, placement.clone()));
        self.denoiser.forget();
        placement
    }

    fn dithered(&mut self, picture: &Bitmap, placement: &Placement) -> Result<Vec<u8>> {
        let chooser = usable(&mut self.chooser)?;
        let laid = picture.pixels.iter().fold(u32::MAX, |all, &pixel| all & u32::from_le_bytes(pixel)) >> 24 != 255;
        let backdrop = laid.then(|| self.palette[usize::from(chooser.backdrop())]);
        let new = self.denoiser.update(&placement.average(picture, backdrop));
        let grey = self.denoiser.is_grey();
        if grey {
            self.denoiser.drop_colour();
        }

        let ([width, _], [luma, blue, red]) = (placement.size(), &self.denoiser.held);
        let luma = if self.dither == Dither::Auto { self.tone.apply(&self.denoiser.held, width, new) } else { luma };
        self.keys.clear();
        self.keys.extend(luma.iter().zip(blue).zip(red).map(|((&luma, &blue), &red)| key(luma, blue, red)));

        if chooser.choose(&Scene { keys: &self.keys, new, grey, laid }) || new {
            self.diffuser.forget();
        }
        let mut pixels = match self.dither {
            Dither::Auto | Dither::Ordered => dither::ordered(&self.keys, width, chooser.mixer()),
            Dither::Threshold => dither::threshold(&self.keys, chooser.mixer()),
            Dither::Diffusion => self.diffuser.diffuse(&self.keys, width, chooser.mixer()),
        };
        let (planes, shrinkage) = (&self.denoiser.held, placement.shrinkage());
        if shrinkage > 1.0
            && matches!(self.dither, Dither::Auto | Dither::Threshold)
            && let Some(paper) = self.strokes.paper(planes, new)
        {
            Sheet { planes, width, paper, shrinkage }.redraw(&mut pixels, chooser.mixer(), &self.palette);
        }
        Ok(pixels)
    }
}

fn usable(chooser: &mut Result<Chooser>) -> Result<&mut Chooser> {
    chooser.as_mut().map_err(|error| error.clone())
}

impl fmt::Debug for Reducer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { canvas, fit, dither, .. } = self;
        f.debug_struct("Reducer")
            .field("canvas", canvas)
            .field("fit", fit)
            .field("dither", dither)
            .finish_non_exhaustive()
    }
}
