//! Draws sources one after another.

use parapara_core::{Error, Result};
use parapara_flipnote::AnyFrame;
use parapara_flipnote::ppm::Thrift;

use super::{NoteInLayers, PictureSource, Sampler};
use crate::model::{Drawn, FrameMaker};

/// Is told how many seconds the next picture lasts, and may have it drawn. One that is not wanted is then not decoded.
pub(crate) type Take<'a, F> = dyn FnMut(f64, &mut FrameMaker<F>, &mut Draw<'_, F>) -> Result<()> + 'a;
pub(crate) type Draw<'a, F> = dyn FnMut(&mut FrameMaker<F>) -> Result<Drawn<F>> + 'a;

/// The part of the sources that is still to be taken, in seconds.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Window {
    pub skip: f64,
    pub left: f64,
}

impl Window {
    pub const ALL: Self = Self { skip: 0.0, left: f64::INFINITY };
    /// Less than this is the error of adding up floating-point numbers.
    const NOTHING: f64 = 1e-5;

    /// Passes `seconds` of the sources, and says how many of them are taken.
    pub fn cut(&mut self, seconds: f64) -> f64 {
        let skipped = self.skip.min(seconds);
        let taken = self.left.min(seconds - skipped);
        (self.skip, self.left) = (self.skip - skipped, self.left - taken);
        if taken < Self::NOTHING { 0.0 } else { taken }
    }

    pub fn is_over(self) -> bool {
        self.left < Self::NOTHING
    }
}

/// What the sources of one note share while they are read.
pub(crate) struct Reel<'a, F> {
    pub maker: &'a mut FrameMaker<F>,
    /// Pictures a second, for video and for stills.
    pub fps: f64,
    pub window: Window,
    /// Whether there is only one source. It may then hide layers, and video can be skipped without being decoded.
    pub is_alone: bool,
    pub note_in_layers: Option<NoteInLayers>,
    pub warn: &'a dyn Fn(&Error),
}

impl<'a, F: AnyFrame> Reel<'a, F> {
    pub fn new(maker: &'a mut FrameMaker<F>, fps: f64, warn: &'a dyn Fn(&Error)) -> Self {
        Self { maker, fps, window: Window::ALL, is_alone: false, note_in_layers: None, warn }
    }

    /// Passes a picture of `seconds`, and says how many of them are taken. A sliver at the window's start is not, since a
    /// source's first picture always gets a whole frame.
    pub(super) fn cut(&mut self, seconds: f64) -> f64 {
        if self.window.skip > 0.0 && (0.0..(0.5 / self.fps).min(seconds / 2.0)).contains(&(seconds - self.window.skip))
        {
            self.window.skip = seconds;
        }
        self.window.cut(seconds)
    }

    /// Offers `take` the part of a picture of `seconds` that lies in the window.
    pub(super) fn offer(&mut self, seconds: f64, take: &mut Take<'_, F>, draw: &mut Draw<'_, F>) -> Result<()> {
        let (is_inside, taken) = (self.window.skip == 0.0 && !self.window.is_over(), self.cut(seconds));
        // A picture of no duration is offered too, since an animation may have no others.
        if taken > 0.0 || (is_inside && seconds == 0.0) { take(taken, self.maker, draw) } else { Ok(()) }
    }

    /// Calls `take` with each frame of `source` at the reel's rate, spared by `thrift`.
    pub fn draw(
        &mut self,
        source: &PictureSource,
        thrift: &mut Thrift,
        mut take: impl FnMut(&Drawn<F>) -> Result<()>,
    ) -> Result<()> {
        let mut sampler = Sampler::new(self.fps);
        source.read(self, &mut |seconds, maker, draw| match sampler.frames_for(seconds) {
            0 => Ok(()),
            frames => {
                let drawn = draw(maker)?.spared(thrift);
                (0..frames).try_for_each(|_| take(&drawn))
            }
        })
    }
}
