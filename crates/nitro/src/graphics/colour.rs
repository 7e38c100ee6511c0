//! The console's 15-bit colours.

use std::fmt;
use std::str::FromStr;

use parapara_core::{Error, Result, Rgba};
use serde::{Deserialize, Serialize};

/// A colour as stored: red in bits 0 to 4, then green and blue. Bit 15 means nothing, but some files set it.
///
/// As text it is `#RRGGBB`, with a `*` after it if bit 15 is set.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Colour(pub u16);

const SPARE_BIT: u16 = 0x8000;

impl Colour {
    /// The colour that keeps the top 5 bits of each channel, which undoes every usual way of widening them.
    pub fn from_rgba([red, green, blue, _]: Rgba) -> Self {
        Self(u16::from(red >> 3) | u16::from(green >> 3) << 5 | u16::from(blue >> 3) << 10)
    }

    /// Opaque, with each channel widened so that 31 becomes 255.
    pub fn to_rgba(self) -> Rgba {
        let [red, green, blue] = [0, 5, 10].map(|shift| (self.0 >> shift & 31) as u8).map(|v| v << 3 | v >> 2);
        [red, green, blue, 0xFF]
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue, _] = self.to_rgba();
        write!(f, "#{red:02X}{green:02X}{blue:02X}{}", if self.0 & SPARE_BIT == 0 { "" } else { "*" })
    }
}

impl FromStr for Colour {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let digits = text.trim().trim_start_matches('#');
        let (digits, spare) = digits.strip_suffix('*').map_or((digits, 0), |digits| (digits, SPARE_BIT));
        match u32::from_str_radix(digits, 16) {
            Ok(rgb) if digits.len() == 6 && !digits.starts_with('+') => {
                Ok(Self(Self::from_rgba((rgb << 8).to_be_bytes()).0 | spare))
            }
            _ => Err(Error::request("not a colour").expected("#RRGGBB", format!("{text:?}"))),
        }
    }
}

impl TryFrom<String> for Colour {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

impl From<Colour> for String {
    fn from(colour: Colour) -> Self {
        colour.to_string()
    }
}

#[test]
fn every_colour_survives_being_text() {
    assert_eq!(Colour(0x801F).to_string(), "#FF0000*");
    assert!((0..=u16::MAX).map(Colour).all(|colour| colour.to_string().parse() == Ok(colour)));
}
