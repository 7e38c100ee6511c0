//! Finds a 2x2 pattern of cells in a reference picture.
//!
//! Coloured edges cost over 100 bits a quarter as levels. The same few patterns occur all over a drawing, though, and a
//! vector to one of them costs about 20.

use super::picture::CellPicture;
use super::tile::Tile;

/// Four cells of three bits.
type Pattern = u16;

const PATTERNS: usize = 1 << 12;
/// Any place in the same band of rows or the next is within a vector's reach.
const BAND_ROWS: usize = 64;
/// How many places in a row are compared at once.
const SPAN: usize = 16;
const NEARBY_ROWS: [isize; 14] = [-1, 1, -2, 2, -3, 3, -4, 4, -5, 5, -6, 6, -7, 7];
/// In the last column, where no pattern starts.
const NONE: Pattern = Pattern::MAX;

/// Both tables are filled only when a picture needs them.
#[derive(Debug, Default)]
pub(super) struct PatternIndex {
    width: usize,
    height: usize,
    /// The pattern that starts at each cell, with [`SPAN`] to spare.
    patterns: Vec<Pattern>,
    patterns_current: bool,
    /// For each band and pattern, somewhere that it was seen. Entries may be stale, and are verified.
    sightings: Vec<u32>,
    bands_current: Vec<bool>,
}

fn pattern_of(quarter: Tile) -> Pattern {
    (quarter & 7 | quarter >> 1 & 0o70 | quarter >> 10 & 0o700 | quarter >> 11 & 0o7000) as Pattern
}

impl PatternIndex {
    pub fn forget(&mut self) {
        self.patterns_current = false;
    }

    /// `picture` must be the same until [`Self::forget`] is called.
    #[inline]
    pub fn prepare(&mut self, picture: &CellPicture) {
        if !self.patterns_current {
            self.fill(picture);
        }
    }

    fn fill(&mut self, picture: &CellPicture) {
        (self.width, self.height) = (picture.grid.columns * 4, picture.grid.rows * 4 - 1);
        let (width, cells) = (self.width, &picture.cells);
        self.patterns.resize(width * self.height + SPAN, NONE);
        let corners = cells.iter().zip(&cells[1..]).zip(cells[width..].iter().zip(&cells[width + 1..]));
        for (pattern, ((a, b), (c, d))) in self.patterns.iter_mut().zip(corners) {
            *pattern = Pattern::from(a & 7 | (b & 7) << 3) | Pattern::from(c & 7 | (d & 7) << 3) << 6;
        }
        self.patterns.iter_mut().skip(width - 1).step_by(width).for_each(|pattern| *pattern = NONE);
        let bands = self.height.div_ceil(BAND_ROWS);
        self.sightings.resize(bands * PATTERNS, 0);
        self.bands_current.clear();
        self.bands_current.resize(bands, false);
        self.patterns_current = true;
    }

    /// The cells of the quarter that starts at `(x, y)`, if it lies inside the picture.
    #[inline]
    pub fn quarter_at(&self, (x, y): (isize, isize)) -> Option<Tile> {
        let inside = (x as usize) < self.width - 1 && (y as usize) < self.height;
        let pattern = Tile::from(*inside.then(|| &self.patterns[y as usize * self.width + x as usize])?);
        Some(pattern & 7 | (pattern & 0o70) << 1 | (pattern & 0o700) << 10 | (pattern & 0o7000) << 11)
    }

    /// A place near `(x, y)` that holds `quarter`. The same row or column is tried first: a zero costs one bit, and any
    /// other part of a vector eleven or more.
    #[inline]
    pub fn find_near(&self, quarter: Tile, (x, y): (isize, isize)) -> Option<(isize, isize)> {
        let wanted = pattern_of(quarter);
        let (x, y) = (x.clamp(0, self.width as isize - 1) as usize, y.clamp(0, self.height as isize - 1) as usize);
        let start = x.saturating_sub(SPAN / 2).min(self.width.saturating_sub(SPAN));
        let in_row = |y: usize| {
            let span: &[Pattern; SPAN] = self.patterns[y * self.width + start..].first_chunk()?;
            let cost = |offset: usize| (offset as i16 - (x - start) as i16).abs() * SPAN as i16 + offset as i16;
            let best = (0..SPAN).map(|offset| if span[offset] == wanted { cost(offset) } else { i16::MAX }).min()?;
            let found = start + best as usize % SPAN;
            (best < i16::MAX && found < self.width).then_some((found as isize, y as isize))
        };
        let rows = || NEARBY_ROWS.iter().filter_map(|&down| y.checked_add_signed(down).filter(|&y| y < self.height));
        in_row(y)
            .or_else(|| rows().find(|y| self.patterns[y * self.width + x] == wanted).map(|y| (x as isize, y as isize)))
            .or_else(|| rows().find_map(in_row))
    }

    /// Any place that holds `quarter`, within a vector's vertical reach of row `y`.
    pub fn find_far(&mut self, quarter: Tile, y: usize) -> Option<(isize, isize)> {
        let (wanted, band) = (pattern_of(quarter), y / BAND_ROWS);
        let bands = self.bands_current.len();
        [band, band.wrapping_sub(1), band + 1].into_iter().filter(|&band| band < bands).find_map(|band| {
            let place =
                self.sighting(band, wanted).or_else(|| self.survey(band).then(|| self.sighting(band, wanted))?)?;
            Some(((place % self.width) as isize, (place / self.width) as isize))
        })
    }

    fn sighting(&self, band: usize, wanted: Pattern) -> Option<usize> {
        let place = band * BAND_ROWS * self.width + self.sightings[band * PATTERNS + usize::from(wanted)] as usize;
        (self.patterns[place] == wanted).then_some(place)
    }

    /// Tells whether there was anything new to learn.
    fn survey(&mut self, band: usize) -> bool {
        if std::mem::replace(&mut self.bands_current[band], true) {
            return false;
        }
        let sightings = &mut self.sightings[band * PATTERNS..][..PATTERNS];
        let patterns = self.patterns[band * BAND_ROWS * self.width..].iter().take(BAND_ROWS * self.width);
        for (place, &pattern) in patterns.enumerate() {
            sightings[usize::from(pattern) % PATTERNS] = place as u32;
        }
        true
    }
}
