//! Turns pictures into the frames of a note.

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, phrase};
use parapara_flipnote::ppm::{Firmness, Thrift};
use parapara_flipnote::{AnyFrame, Ink};
use parapara_media::import::{Bitmap, Reading, Reduced, Reducer, Shading};

use super::Look;
use crate::text::counted;

/// A frame as its picture asks for it, before anything is spared for the memory meter.
#[derive(Clone)]
pub(crate) struct Drawn<F> {
    pub frame: F,
    /// `None` if every pixel must stay as it is.
    pub firmness: Option<Box<Firmness>>,
    /// Its picture is transparent all over, and so says nothing about the paper.
    pub is_clear: bool,
}

impl<F: AnyFrame> Drawn<F> {
    /// The frame to store after those that `thrift` has seen.
    pub fn spared(&self, thrift: &mut Thrift) -> Self {
        let mut frame = self.frame.clone();
        thrift.spare(&mut frame, self.firmness.as_deref());
        Self { frame, firmness: None, is_clear: self.is_clear }
    }

    fn of(reduced: &Reduced, is_clear: bool) -> Result<Self> {
        let mut frame = F::default();
        frame.set_paper(F::INKS[usize::from(reduced.inks[0])])?;
        for (layer, inks) in reduced.inks[1..].chunks(F::PENS).enumerate() {
            for (pen, &ink) in inks.iter().enumerate() {
                frame.set_pen(layer, pen, F::INKS[usize::from(ink)])?;
            }
            let (first, last) = (inks[0], inks[inks.len() - 1]);
            let pen = |ink| if ink == first { 1 } else { 2 * u8::from(ink == last) };
            frame.layers_mut()[layer] = F::layer_of(&reduced.pixels, pen);
        }
        Ok(Self { frame, firmness: Firmness::new(&reduced.firmness), is_clear })
    }
}

/// Turns a sequence of pictures into frames. It remembers the previous picture, so that the dithering of areas that
/// stand still does not flicker, and it counts what the user is to be told of.
pub(crate) struct FrameMaker<F> {
    reducer: Reducer,
    /// The frames of the note that the pictures were exported from, if that is known.
    pub original: Vec<F>,
    /// The choices that were made, of which a note in layers can obey none.
    pub look: Look,
    tally: Tally,
    was_dithered: bool,
}

#[derive(Default)]
struct Tally {
    pictures: usize,
    drawings: usize,
    ruled: usize,
    /// Pictures on nothing that are drawn in the paper's colour.
    vanished: usize,
    /// The one colour of every frame so far, if they have only one.
    plain: Option<Ink>,
}

impl Tally {
    fn count(&mut self, plain: Option<Ink>) {
        self.plain = plain.filter(|_| self.pictures == 0 || plain == self.plain);
        self.pictures += 1;
    }
}

impl<F: AnyFrame> FrameMaker<F> {
    pub fn new(look: &Look) -> Result<Self> {
        let (reducer, look) = (look.reducer::<F>()?, look.clone());
        Ok(Self { reducer, original: Vec::new(), look, tally: Tally::default(), was_dithered: false })
    }

    pub fn draw(&mut self, picture: &Bitmap) -> Result<Drawn<F>> {
        let reduced = self.reducer.reduce(picture)?;
        let is_plain = reduced.pixels[1..] == reduced.pixels[..reduced.pixels.len() - 1];
        let is_clear = is_plain && picture.is_clear();
        let is_bare = is_plain && reduced.pixels[0] == reduced.inks[0];
        self.tally.count(is_plain.then(|| F::INKS[usize::from(reduced.pixels[0])]));
        self.tally.vanished += usize::from(is_bare && !is_clear && picture.pixels.iter().any(|pixel| pixel[3] == 0));
        self.tally.drawings += usize::from(reduced.reading != Reading::Picture);
        self.tally.ruled += usize::from(reduced.reading == Reading::RuledDrawing);
        self.was_dithered = !reduced.firmness.is_empty();
        Drawn::of(&reduced, is_clear)
    }

    /// Takes a frame that needs no drawing.
    pub fn keep(&mut self, frame: F) -> Drawn<F> {
        self.tally.count(frame.layers().iter().all(|layer| *layer == F::Layer::default()).then(|| frame.paper()));
        self.was_dithered = false;
        Drawn { frame, firmness: None, is_clear: false }
    }

    /// The latest picture with another shading, if that makes a difference.
    pub fn shaded(&mut self, shading: Shading) -> Result<Option<Drawn<F>>> {
        let reduced = self.was_dithered.then(|| self.reducer.shaded(shading)).flatten();
        reduced.map(|reduced| Drawn::of(&reduced, false)).transpose()
    }

    /// Warns of what was guessed or lost in all the pictures.
    pub fn report(&self, warn: &dyn Fn(&Error)) {
        let Tally { pictures, drawings, ruled, vanished, plain } = self.tally;
        let some = |count| match pictures {
            1 => "the picture".into(),
            _ if count == pictures => "every picture".into(),
            _ => format!("{count} of {}", counted(pictures, "picture")),
        };
        if drawings > 0 && self.look.drawing.is_none() {
            let guess = format!("{} looked like a drawing on paper, so the paper was cleaned", some(drawings));
            warn(&Error::request(guess).advising(phrase!("{} keeps the tones", Setting::NoDrawing)));
        }
        if ruled > 0 {
            warn(&Error::request(format!("the paper's ruled lines were taken out of {}", some(ruled))));
        }
        if vanished > 0 {
            let loss = format!("the result is blank for {}, which is drawn in the paper's colour", some(vanished));
            warn(&Error::request(loss).advising(phrase!("choose another {}", Setting::Paper)));
        } else if let Some(colour) = plain {
            let advice = phrase!("try another {}, {} or {}", Setting::Brightness, Setting::Contrast, Setting::Dither);
            warn(&Error::request(format!("the result is blank: it is {colour} all over")).advising(advice));
        }
    }
}
