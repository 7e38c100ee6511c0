//! Which hues a palette can show. The others become grey, since dots of the wrong hue look worse than none.

use parapara_core::Rgba;

use super::mixture::is_neutral;

/// Two inks whose hues are at most so many degrees apart mix to every hue between them.
const WIDEST_MIX: f32 = 140.0;
/// Beside an ink, colour fades to grey between these distances in degrees. Skin keeps some red, and yellow gets none.
const FADE: [f32; 2] = [22.0, 48.0];

/// The hues of the coloured inks, in degrees.
#[derive(Clone)]
pub(super) struct Hues(Vec<f32>);

impl Hues {
    pub fn of(inks: impl Iterator<Item = Rgba>) -> Self {
        Self(inks.filter(|&ink| !is_neutral(ink)).map(|ink| hue([0, 1, 2].map(|at| f32::from(ink[at])))).collect())
    }

    /// How much is kept of a colour, from 0 to 1. It is given as blue less brightness, and red less brightness.
    pub fn kept(&self, blue: f32, red: f32) -> f32 {
        let wanted = hue([red, -(77.0 * red + 29.0 * blue) / 150.0, blue]);
        let nearest =
            |way: f32| self.0.iter().map(|ink| (way * (ink - wanted)).rem_euclid(360.0)).fold(360.0, f32::min);
        let (ahead, behind) = (nearest(1.0), nearest(-1.0));
        if ahead + behind <= WIDEST_MIX {
            return 1.0;
        }
        ((FADE[1] - ahead.min(behind)) / (FADE[1] - FADE[0])).clamp(0.0, 1.0)
    }
}

/// Red is at 0 degrees, green at 120 and blue at 240.
fn hue([red, green, blue]: [f32; 3]) -> f32 {
    (3f32.sqrt() * (green - blue)).atan2(2.0 * red - green - blue).to_degrees()
}
