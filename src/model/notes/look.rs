//! The choices of how pictures become frames.

use std::ops::RangeInclusive;
use std::str::FromStr;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, phrase};
use parapara_flipnote::{AnyFrame, Ink};
use parapara_media::import::{Adjustments, Dither, Fit, Reducer};

const AMOUNTS: RangeInclusive<i8> = -100..=100;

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
    /// The colour of the paper, which shows beside a picture and through it. By default the first picture decides.
    pub paper: Option<Ink>,
    /// Whether the pictures are photographs or scans of drawings. By default those that plainly are count as such.
    pub drawing: Option<bool>,
    /// From -100 to 100. Black and white stay as they are.
    pub brightness: i8,
    /// From -100 to 100.
    pub contrast: i8,
}

impl Look {
    /// Reads a value for [`Look::brightness`] or [`Look::contrast`].
    #[doc(hidden)]
    pub fn parse_amount(text: &str) -> Result<i8> {
        text.trim().trim_end_matches('%').parse().map_or_else(|_| Err(not_an_amount(text)), checked_amount)
    }

    pub(super) fn reducer<F: AnyFrame>(&self) -> Result<Reducer> {
        let inks = self.colours.inks::<F>().about(Setting::Colours)?;
        let adjustments = Adjustments {
            paper: self.paper.map(|paper| paper_index::<F>(paper, &inks)).transpose().about(Setting::Paper)?,
            drawing: self.drawing,
            brightness: checked_amount(self.brightness).about(Setting::Brightness)?,
            contrast: checked_amount(self.contrast).about(Setting::Contrast)?,
        };
        Ok(Reducer::new(F::WIDTH, F::HEIGHT, F::PALETTE, inks, self.fit, self.dither).adjusted(adjustments))
    }
}

fn not_an_amount(found: impl std::fmt::Display) -> Error {
    Error::request("not an amount")
        .expected(format!("a whole number from {} to {}", AMOUNTS.start(), AMOUNTS.end()), found)
}

fn checked_amount(amount: i8) -> Result<i8> {
    AMOUNTS.contains(&amount).then_some(amount).ok_or_else(|| not_an_amount(amount))
}

fn paper_index<F: AnyFrame>(paper: Ink, sets: &[Vec<u8>]) -> Result<u8> {
    F::default().set_paper(paper)?;
    let index = F::palette_index(paper)? as u8;
    let missing = || Error::request(phrase!("{} is not among the {}", paper.to_string(), Setting::Colours));
    sets.iter().any(|set| set[0] == index).then_some(index).ok_or_else(missing)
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
