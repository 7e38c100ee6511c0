//! The way of a picture that is not in the inks' own colours: steadied, toned, and then drawn as dots.

use std::borrow::Cow;

use parapara_core::Rgba;

use super::adjust::{Adjustments, Curve, factor};
use super::choose::{Chooser, Scene};
use super::diffuse::Diffuser;
use super::dither::{self, Dither, Dots, FIRM};
use super::fit::Placement;
use super::mixture::{Key, key, without_colour};
use super::pencil::{Page, may_be_a_page};
use super::planes::{Denoiser, FRACTION, split};
use super::strokes::{self, Mark, Sheet, Strokes};
use super::tone::Tone;

/// Even paper of at least this brightness is a computer's or a scanner's, whose light needs no evening.
const CLEAN_PAPER: i16 = 232 << FRACTION;

/// A way to draw a frame. The later ones take less of a console's memory.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shading {
    /// With the dither and the inks that were asked for.
    Usual,
    /// In black and white.
    Grey,
    /// In the nearest ink, with no tones.
    Flat,
}

/// What a picture was taken for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reading {
    /// Anything but the two below.
    Picture,
    /// A drawing on paper, whose light was evened out.
    Drawing,
    /// The same on lined or squared paper, whose lines were taken out.
    RuledDrawing,
}

#[derive(Clone)]
pub(super) struct Shader {
    pub dither: Dither,
    adjustments: Adjustments,
    curve: Option<Curve>,
    denoiser: Denoiser,
    tone: Tone,
    strokes: Strokes,
    diffuser: Diffuser,
    /// The latest picture, in rows of `width`.
    keys: Vec<Key>,
    width: usize,
    /// The latest picture, if it is a drawing on paper.
    page: Option<Page>,
    /// Whether the scene has been found to be no drawing. It is not looked at again until it changes much.
    is_no_page: bool,
    /// The strokes of any other picture on plain paper, and that paper's colour.
    sheet: Option<(Vec<Mark>, [i16; 3])>,
}

impl Shader {
    pub fn new(dither: Dither, adjustments: Adjustments) -> Self {
        let (denoiser, tone, strokes, diffuser, keys, width, page, is_no_page, sheet) = Default::default();
        let curve = Curve::new(adjustments);
        Self { dither, adjustments, curve, denoiser, tone, strokes, diffuser, keys, width, page, is_no_page, sheet }
    }

    /// Whether the adjustments leave a picture in the inks' own colours as it is.
    pub fn keeps_inks(&self) -> bool {
        self.adjustments.contrast >= 0
    }

    /// Makes the next picture the first.
    pub fn forget(&mut self) {
        self.denoiser.forget();
    }

    pub fn reading(&self) -> Reading {
        match &self.page {
            Some(page) if page.was_ruled => Reading::RuledDrawing,
            Some(_) => Reading::Drawing,
            None => Reading::Picture,
        }
    }

    /// Takes in the next picture, which has been scaled to its `placement`, and has `chooser` pick its inks. It may
    /// leave some paper `bare`.
    pub fn take(&mut self, mut pixels: Cow<'_, [Rgba]>, placement: &Placement, bare: bool, chooser: &mut Chooser) {
        if let Some(curve) = &self.curve {
            curve.apply(pixels.to_mut());
        }
        let new = self.denoiser.update(&pixels, self.strokes.on_paper);
        let grey = self.denoiser.is_grey();
        if grey {
            self.denoiser.drop_colour();
        }
        let (width, shrinkage) = (placement.size()[0], placement.shrinkage());
        let draws_strokes = matches!(self.dither, Dither::Auto | Dither::Threshold);
        let plain_paper = draws_strokes.then(|| self.strokes.paper(&self.denoiser.held, new)).flatten();
        self.width = width;
        self.page = self.page(new, draws_strokes && plain_paper.is_none_or(|paper| paper[0] < CLEAN_PAPER));
        if let Some(page) = &mut self.page {
            // A drawing's paper is as light or dark as it was, unless the user has asked for another.
            if chooser.paper().is_none() {
                chooser.settle_behind(page.is_dark);
            }
            page.set_dark(if self.adjustments.paper.is_some() { chooser.has_dark_paper() } else { page.is_dark });
        }

        let planes = self.page.as_ref().map_or(&self.denoiser.held, |page| &page.planes);
        let plain_paper = plain_paper.filter(|_| self.page.is_none() && shrinkage > 1.0);
        self.sheet = plain_paper.map(|paper| (Sheet { planes, width, paper, shrinkage }.marks(), paper));
        let [luma, blue, red] = planes;
        let is_toned = self.dither == Dither::Auto && self.page.is_none();
        let luma = if is_toned { self.tone.apply(planes, width, new) } else { luma };
        self.keys.clear();
        self.keys.extend(luma.iter().zip(blue).zip(red).map(|((&luma, &blue), &red)| key(luma, blue, red)));
        if chooser.choose(&Scene { keys: &self.keys, new, grey, bare }) || new {
            self.diffuser.forget();
        }
    }

    /// The latest picture as a drawing on paper, if it is said to be one, or if we `may_guess` and it plainly is.
    fn page(&mut self, is_new_scene: bool, may_guess: bool) -> Option<Page> {
        // The held picture is of no use here: a pencil line can be fainter than the noise that it hides.
        let (planes, sensitivity) = (&self.denoiser.latest, 1.0 / factor(self.adjustments.brightness).sqrt());
        let read = || Page::read(planes, self.width, sensitivity, self.page.as_ref().filter(|_| !is_new_scene));
        if let Some(is_one) = self.adjustments.drawing {
            return is_one.then(read);
        }
        let was_one = self.page.is_some() && !is_new_scene;
        let is_open = may_guess && (!self.is_no_page || self.denoiser.has_changed_much);
        let page = (was_one || (is_open && may_be_a_page(planes))).then(read);
        self.is_no_page = page.as_ref().is_none_or(|page| !page.is_blank());
        page.filter(|page| page.is_plain(was_one))
    }

    /// The latest picture's inks, paper first, and its dots.
    pub fn draw(&mut self, shading: Shading, chooser: &mut Chooser, palette: &[Rgba]) -> Option<(Vec<u8>, Dots)> {
        let (inks, mixer, keys): (_, _, Cow<'_, [Key]>) = if shading == Shading::Grey {
            let (inks, mixer) = chooser.grey()?;
            (inks.to_vec(), mixer, self.keys.iter().copied().map(without_colour).collect())
        } else {
            (chooser.set().to_vec(), chooser.mixer(), self.keys.as_slice().into())
        };
        let mut dots = match (shading, self.dither) {
            (Shading::Flat, _) | (_, Dither::Threshold) => dither::threshold(&keys, self.width, mixer),
            (_, Dither::Auto | Dither::Ordered) => dither::ordered(&keys, self.width, mixer),
            // The diffuser remembers only one version of each frame.
            (Shading::Grey, Dither::Diffusion) => return None,
            // No dot is firm: each one's error has gone to its neighbours.
            (_, Dither::Diffusion) => (self.diffuser.diffuse(&keys, self.width, mixer), vec![FIRM - 1; keys.len()]),
        };
        if let Some(page) = &self.page {
            let paper = split([if page.is_dark { 0 } else { 255 }; 4]);
            strokes::redraw((&page.marks, &page.planes, paper), &mut dots, mixer, palette);
            if let Some(paper) = self.adjustments.paper {
                let bare = dots.0.iter_mut().zip(&page.marks).filter(|(_, mark)| **mark == Mark::Paper);
                bare.for_each(|(pixel, _)| *pixel = paper);
            }
        } else if let Some((marks, paper)) = &self.sheet {
            strokes::redraw((marks, &self.denoiser.held, *paper), &mut dots, mixer, palette);
        }
        Some((inks, dots))
    }
}
