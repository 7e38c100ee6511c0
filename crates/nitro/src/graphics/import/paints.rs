//! A game's own palette, as paint for an edit or for new graphics.

use parapara_core::wording::Setting;
use parapara_core::{Error, Rgba, phrase};

use super::shade::distance;
use crate::graphics::{Colour, Depth};

/// What one pixel of a tile or an object is to be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Want {
    /// This index of its present palette row; 0 is transparent.
    Index(u8),
    Colour(Rgba),
}

/// The colours that can be painted with, and what may be done about one that is missing.
#[derive(Debug, Clone)]
pub struct Paints {
    placed: Vec<Option<Colour>>,
    /// The colours of one row.
    size: usize,
    /// Whether a tile or an object can choose its row.
    pub(super) has_rows: bool,
    /// For each colour number, whether it may be given a new colour.
    pub free: Vec<bool>,
    /// Whether a missing colour becomes the closest one.
    pub nearest: bool,
    /// The entries that were given new colours.
    pub added: Vec<(u16, Colour)>,
    /// How many pixels got a colour that is only near theirs.
    pub approximated: usize,
}

/// Pixels as they are stored, and the number of their row's first colour.
pub(super) type Fitted = (u16, Vec<u8>);

impl Paints {
    /// `placed` is a [placed](crate::graphics::Palette::placed) palette.
    pub fn new(placed: Vec<Option<Colour>>, depth: Depth) -> Self {
        Self {
            placed,
            size: depth.colours(),
            has_rows: true,
            free: Vec::new(),
            nearest: false,
            added: Vec::new(),
            approximated: 0,
        }
    }

    /// The palette with the colours that were added.
    pub fn placed(&self) -> &[Option<Colour>] {
        &self.placed
    }

    /// The depth of the tiles that it is for.
    pub fn depth(&self) -> Depth {
        if self.size == 16 { Depth::Four } else { Depth::Eight }
    }

    /// The number that a map or an object gives to the row that starts with colour `first`.
    pub(super) fn row_of(&self, first: u16) -> u8 {
        (usize::from(first) / self.size) as u8
    }

    /// The first colours of the rows that can be used, with `own` first.
    pub(super) fn rows(&self, own: u16) -> impl Iterator<Item = u16> + use<> {
        let present = self
            .placed
            .chunks(self.size)
            .take(16)
            .enumerate()
            .filter(|(_, row)| self.has_rows && row.iter().any(Option::is_some));
        let others: Vec<u16> = present.map(|(row, _)| (row * self.size) as u16).filter(|&first| first != own).collect();
        std::iter::once(own).chain(others)
    }

    pub(super) fn is_present(&self, first: u16) -> bool {
        self.colours(first).next().is_some()
    }

    /// The visible colours of a row, with their indices.
    fn colours(&self, first: u16) -> impl Iterator<Item = (u8, Colour)> {
        let row = self.placed.iter().skip(first.into()).take(self.size).enumerate().skip(1);
        row.filter_map(|(index, colour)| Some((index as u8, Colour(colour.as_ref()?.0 & 0x7FFF))))
    }

    pub(super) fn index_of(&self, first: u16, pixel: Rgba) -> Option<u8> {
        let wanted = Colour::from_rgba(pixel);
        self.colours(first).find(|&(_, colour)| colour == wanted).map(|(index, _)| index)
    }

    /// The index that is closest to `pixel`, and how far off it is. A row that is absent has its greys.
    fn closest(&self, first: u16, pixel: Rgba) -> (u8, u32) {
        let greys = (1..self.size).map(|index| (index as u8, [(index * 255 / (self.size - 1)) as u8; 4]));
        let shades = self
            .colours(first)
            .map(|(index, colour)| (index, colour.to_rgba()))
            .chain(greys.filter(|_| !self.is_present(first)));
        shades
            .map(|(index, shade)| (index, distance(shade, pixel)))
            .min_by_key(|&(_, away)| away)
            .unwrap_or((1, u32::MAX))
    }

    /// `wants` for the row `first` instead of `own`; `None` if some pixel's present colour is unknown.
    fn moved(&self, wants: &[Want], own: u16, first: u16) -> Option<Vec<Want>> {
        let moved = |&want: &Want| match want {
            Want::Index(index @ 1..) if first != own => {
                Some(Want::Colour((*self.placed.get(usize::from(own + u16::from(index)))?)?.to_rgba()))
            }
            _ => Some(want),
        };
        wants.iter().map(moved).collect()
    }

    fn in_row(&self, wants: &[Want], own: u16, first: u16) -> Option<Fitted> {
        let index = |want: Want| match want {
            Want::Index(index) => Some(index),
            Want::Colour(pixel) => self.index_of(first, pixel),
        };
        Some((first, self.moved(wants, own, first)?.into_iter().map(index).collect::<Option<_>>()?))
    }

    /// In the first row that has every colour, or else in the one that needs the fewest of its free entries for them.
    pub(super) fn fit(&mut self, wants: &[Want], own: u16) -> Option<Fitted> {
        let fitted = self.rows(own).find_map(|first| self.in_row(wants, own, first));
        let (first, indices) =
            fitted.or_else(|| self.add_colours(wants, own).and_then(|first| self.in_row(wants, own, first)))?;
        self.keep(first, &indices);
        Some((first, indices))
    }

    /// Notes that these colours are now in use.
    pub(super) fn keep(&mut self, first: u16, indices: &[u8]) {
        for &index in indices {
            self.free.get_mut(usize::from(first) + usize::from(index)).into_iter().for_each(|is_free| *is_free = false);
        }
    }

    /// Gives the row that has been given the colours.
    fn add_colours(&mut self, wants: &[Want], own: u16) -> Option<u16> {
        let plan = |first: u16| {
            let colours = self
                .moved(wants, own, first)?
                .into_iter()
                .filter_map(|want| if let Want::Colour(pixel) = want { Some(pixel) } else { None });
            let (present, mut missing): (Vec<_>, Vec<_>) =
                colours.partition(|&pixel| self.index_of(first, pixel).is_some());
            let needed: Vec<_> = present.into_iter().filter_map(|pixel| self.index_of(first, pixel)).collect();
            let is_free = |&(index, _): &(u8, Colour)| {
                self.free.get(usize::from(first) + usize::from(index)) == Some(&true) && !needed.contains(&index)
            };
            let mut free: Vec<_> = self.colours(first).filter(is_free).collect();
            // An entry that repeats another is filler. Any other may be for something that the game's code draws.
            free.sort_by_key(|&(index, colour)| {
                (self.colours(first).filter(|other| other.1 == colour).count() < 2, !index)
            });
            missing.sort_unstable_by_key(|&pixel| Colour::from_rgba(pixel).0);
            missing.dedup_by_key(|pixel| Colour::from_rgba(*pixel));
            let entries = free
                .iter()
                .zip(&missing)
                .map(|(&(index, _), &pixel)| (first + u16::from(index), Colour::from_rgba(pixel)));
            (missing.len() <= free.len()).then(|| (first, entries.collect::<Vec<_>>()))
        };
        let (first, entries) = self
            .rows(own)
            .filter(|_| self.free.contains(&true))
            .filter_map(plan)
            .min_by_key(|(_, entries)| entries.len())?;
        entries.iter().for_each(|&(number, colour)| self.placed[usize::from(number)] = Some(colour));
        self.added.extend(entries);
        Some(first)
    }

    /// As closely as can be, in a row that has all the colours that are to stay. If that was not allowed, it gives an error
    /// and the pixel that it is about.
    pub(super) fn approximate(&mut self, wants: &[Want], own: u16) -> Result<Fitted, (Error, usize)> {
        if !self.nearest {
            return Err(self.missing(wants, own));
        }
        let in_row = |first: u16| {
            let index = |(&want, moved): (&Want, Want)| match (want, moved) {
                (Want::Colour(pixel), _) => {
                    Some(self.index_of(first, pixel).map_or_else(|| self.closest(first, pixel), |index| (index, 0)))
                }
                (_, Want::Colour(pixel)) => Some((self.index_of(first, pixel)?, 0)),
                (_, Want::Index(index)) => Some((index, 0)),
            };
            Some((first, wants.iter().zip(self.moved(wants, own, first)?).map(index).collect::<Option<Vec<_>>>()?))
        };
        let best = self
            .rows(own)
            .filter_map(in_row)
            .min_by_key(|(_, pixels)| pixels.iter().map(|&(_, away)| u64::from(away)).sum::<u64>());
        let (first, pixels) = best.expect("its own row has the colours that are to stay");
        self.approximated += pixels.iter().filter(|&&(_, away)| away > 0).count();
        let indices: Vec<u8> = pixels.into_iter().map(|(index, _)| index).collect();
        self.keep(first, &indices);
        Ok((first, indices))
    }

    fn missing(&self, wants: &[Want], own: u16) -> (Error, usize) {
        let lacking = wants
            .iter()
            .enumerate()
            .filter_map(|(at, &want)| if let Want::Colour(pixel) = want { Some((at, pixel)) } else { None });
        let lacking: Vec<_> = lacking.filter(|&(_, pixel)| self.index_of(own, pixel).is_none()).collect();
        let is_elsewhere = |pixel: Rgba| self.rows(own).any(|first| self.index_of(first, pixel).is_some());
        let (at, pixel) =
            lacking.iter().find(|&&(_, pixel)| !is_elsewhere(pixel)).or(lacking.first()).copied().unwrap_or_default();
        let closest = self
            .placed
            .get(usize::from(own) + usize::from(self.closest(own, pixel).0))
            .copied()
            .flatten()
            .unwrap_or_default();
        let mut problem = format!(
            "the colour {} is not in palette {}, whose closest is {closest}",
            Colour::from_rgba(pixel),
            self.row_of(own)
        );
        if is_elsewhere(pixel) {
            problem += ", and no other palette has all the colours of that tile";
        }
        let advice = match self.free.is_empty() {
            true => phrase!("paint with that, or add {} or {}", Setting::Nearest, Setting::AddColours),
            false => phrase!("too few entries are free for it, so paint with that or add {}", Setting::Nearest),
        };
        (Error::request(problem).advising(advice), at)
    }
}
