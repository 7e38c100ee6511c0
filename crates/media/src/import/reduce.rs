//! Full-colour frames in, a few inks out.

use std::fmt;

use parapara_core::limits::OUTPUT_PIXELS;
use parapara_core::{Error, Result, Rgba};

use super::choose::Chooser;
use super::dither::{Dots, FIRM};
use super::exact::{CLEAR, Drawing};
use super::fit::{Placement, Size};
use super::shade::{Reading, Shader, Shading};
use super::transparency::{has_light_outline, is_opaque};
use super::{Adjustments, Bitmap, Dither, Fit};

/// A frame in one set of inks.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reduced {
    /// The set that was chosen, paper first.
    pub inks: Vec<u8>,
    /// One palette index for each pixel of the canvas, row by row. Each is in `inks`.
    pub pixels: Vec<u8>,
    /// For each pixel, how much it matters that it has this ink, from 0 to 3. It is empty if all must stay as they are.
    #[doc(hidden)]
    pub firmness: Vec<u8>,
    /// What the picture was taken for.
    #[doc(hidden)]
    pub reading: Reading,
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
    inks: Vec<Vec<u8>>,
    chooser: Result<Chooser>,
    /// The size of the latest pictures, and their place.
    placed: Option<(Size, Placement)>,
    shader: Shader,
    /// The place of the latest picture, if that was dithered.
    dithered: Option<Placement>,
}

impl Reducer {
    /// Each of `inks` is an allowed set of 1 to 8 indices into `palette`, paper first. Earlier sets win ties, and
    /// transparent pictures go on the first one's paper, unless they are drawn in white. [`Reducer::reduce`] reports arguments that are unusable.
    pub fn new(width: usize, height: usize, palette: &[Rgba], inks: Vec<Vec<u8>>, fit: Fit, dither: Dither) -> Self {
        let chooser = match (width as u64).saturating_mul(height as u64) {
            0 => Err(Error::request(format!("the canvas is empty ({width}x{height})"))),
            area => OUTPUT_PIXELS.check(area).and_then(|()| Chooser::new(inks.clone(), palette)),
        };
        let (canvas, palette, shader) =
            ([width, height], palette.to_vec(), Shader::new(dither, Adjustments::default()));
        Self { canvas, palette, fit, inks, chooser, placed: None, shader, dithered: None }
    }

    /// A reducer that starts afresh with these adjustments.
    #[doc(hidden)]
    #[must_use]
    pub fn adjusted(mut self, adjustments: Adjustments) -> Self {
        self.inks.retain(|set| adjustments.paper.is_none_or(|paper| set.first() == Some(&paper)));
        let ([width, height], dither) = (self.canvas, self.shader.dither);
        Self {
            shader: Shader::new(dither, adjustments),
            ..Self::new(width, height, &self.palette, self.inks, self.fit, dither)
        }
    }

    /// Reduces the next frame, which may have any size.
    pub fn reduce(&mut self, picture: &Bitmap) -> Result<Reduced> {
        let Bitmap { width, height, pixels } = picture;
        if pixels.is_empty() || width.checked_mul(*height) != Some(pixels.len()) {
            return Err(Error::request("the picture is empty, or its pixels do not match its size")
                .expected(format_args!("{width}x{height} pixels"), pixels.len()));
        }
        let (size, is_opaque, chooser) = ([*width, *height], is_opaque(picture), usable(&mut self.chooser)?);
        if !is_opaque && chooser.paper().is_none() && !picture.is_clear() {
            chooser.settle_behind(has_light_outline(picture));
        }
        let is_usable = |drawing: &Drawing| self.inks.iter().any(|set| drawing.fits(set));
        let drawing =
            self.shader.keeps_inks().then(|| Drawing::read(picture, &self.palette)).flatten().filter(is_usable);
        let placement = self.place(size, drawing.as_ref());
        let (chooser, bare) = (usable(&mut self.chooser)?, !is_opaque || placement.size() != self.canvas);
        if let Some(drawing) = drawing.filter(|drawing| placement.keeps(1) || placement.keeps(drawing.enlargement())) {
            chooser.choose_exact(&drawing, bare);
            self.shader.forget();
            self.dithered = None;
            let paper = chooser.set()[0];
            let mut pixels = placement.sample(&drawing.pixels, *width);
            pixels.iter_mut().for_each(|ink| *ink = if *ink == CLEAR { paper } else { *ink });
            let (inks, pixels) = (chooser.set().to_vec(), on_canvas(self.canvas, &placement, pixels, paper));
            return Ok(Reduced { inks, pixels, firmness: Vec::new(), reading: Reading::Picture });
        }
        let backdrop = (!is_opaque).then(|| self.palette[usize::from(chooser.backdrop())]);
        self.shader.take(placement.average(picture, backdrop), &placement, bare, chooser);
        self.dithered = Some(placement);
        self.shaded(Shading::Usual).ok_or_else(|| Error::request("there is no set of inks to choose"))
    }

    /// The latest frame again, with another shading. `None` if it was not dithered, or the inks do not allow that.
    #[doc(hidden)]
    pub fn shaded(&mut self, shading: Shading) -> Option<Reduced> {
        let (placement, chooser) = (self.dithered.as_ref()?, self.chooser.as_mut().ok()?);
        let (inks, (pixels, firmness)): (_, Dots) = self.shader.draw(shading, chooser, &self.palette)?;
        let pixels = on_canvas(self.canvas, placement, pixels, inks[0]);
        let firmness = on_canvas(self.canvas, placement, firmness, FIRM);
        Some(Reduced { inks, pixels, firmness, reading: self.shader.reading() })
    }

    /// The first picture of a size that shows anything settles the place of those that follow, lest the scale jump.
    fn place(&mut self, size: Size, drawing: Option<&Drawing>) -> Placement {
        if let Some((_, placement)) = self.placed.as_ref().filter(|placed| placed.0 == size) {
            return placement.clone();
        }
        let blank = drawing.is_some_and(Drawing::is_blank);
        let placement = Placement::new(size, self.canvas, self.fit, drawing.is_some() && !blank);
        self.placed = (!blank).then(|| (size, placement.clone()));
        self.shader.forget();
        placement
    }
}

/// Puts the rows of `shown` in their place, with `bar` around them.
fn on_canvas([width, height]: Size, Placement { across, down }: &Placement, shown: Vec<u8>, bar: u8) -> Vec<u8> {
    if shown.len() == width * height {
        return shown;
    }
    let mut pixels = vec![bar; width * height];
    for (row, shown) in pixels.chunks_exact_mut(width).skip(down.to.start).zip(shown.chunks(across.to.len())) {
        row[across.to.clone()].copy_from_slice(shown);
    }
    pixels
}

fn usable(chooser: &mut Result<Chooser>) -> Result<&mut Chooser> {
    chooser.as_mut().map_err(|error| error.clone())
}

impl fmt::Debug for Reducer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { canvas, fit, shader, .. } = self;
        f.debug_struct("Reducer")
            .field("canvas", canvas)
            .field("fit", fit)
            .field("dither", &shader.dither)
            .finish_non_exhaustive()
    }
}
