//! What the user can change about a picture before it is dithered.

use parapara_core::Rgba;

/// Changes to how a [`Reducer`](super::Reducer) draws. The default changes nothing.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Adjustments {
    /// The palette index of the paper. By default the first picture that shows anything decides.
    pub paper: Option<u8>,
    /// Whether pictures are drawings on real paper. By default those that plainly are count as such.
    pub drawing: Option<bool>,
    /// From -100 to 100. It moves the tones between black and white, and leaves those two alone.
    pub brightness: i8,
    /// From -100 to 100.
    pub contrast: i8,
}

/// The factor that an amount of brightness or contrast stands for: from a quarter to four times.
pub(super) fn factor(amount: i8) -> f32 {
    (f32::from(amount) / 50.0).exp2()
}

/// Brightness and contrast, as the new value for each value of a channel.
#[derive(Clone)]
pub(super) struct Curve([u8; 256]);

impl Curve {
    /// `None` if it would change nothing.
    pub fn new(Adjustments { brightness, contrast, .. }: Adjustments) -> Option<Self> {
        let value = |old: usize| {
            let lit = (old as f32 / 255.0).powf(1.0 / factor(brightness));
            (255.0 * (0.5 + (lit - 0.5) * factor(contrast))).round() as u8
        };
        (brightness != 0 || contrast != 0).then(|| Self(std::array::from_fn(value)))
    }

    pub fn apply(&self, pixels: &mut [Rgba]) {
        pixels.as_flattened_mut().iter_mut().for_each(|value| *value = self.0[usize::from(*value)]);
    }
}
