//! A painted cell, and what a step of an animation does to it.

use std::f64::consts::TAU;

use parapara_core::{Result, limits};

use super::{Cell, Depth, Drawing, Mapping, Painting, Step, Tiles};

/// A picture with a place.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sprite {
    /// Where its top left corner is, from the origin.
    pub corner: [i32; 2],
    /// Its pixels.
    pub painting: Painting,
}

impl Sprite {
    /// A cell, as [`Drawing::cell`] plans it.
    pub fn of(cell: &Cell, mapping: Mapping, tiles: &Tiles, extended: bool) -> Option<Self> {
        let drawing = Drawing::cell(cell, mapping, tiles, extended)?;
        Some(Self { corner: drawing.corner, painting: drawing.paint(tiles) })
    }

    /// Nothing, over the left, top, width and height in `area`.
    #[doc(hidden)]
    pub fn blank([left, top, width, height]: [i32; 4], depth: Depth) -> Result<Self> {
        let [width, height] = [width, height].map(|side| side.max(1) as usize);
        limits::OUTPUT_PIXELS.check(width as u64 * height as u64)?;
        let painting = Painting { width, height, depth, colours: vec![0; width * height], lacks_tiles: false };
        Ok(Self { corner: [left, top], painting })
    }

    /// Its left, top, width and height.
    pub fn area(&self) -> [i32; 4] {
        [self.corner[0], self.corner[1], self.painting.width as i32, self.painting.height as i32]
    }

    /// The smallest area that holds all of `areas`.
    #[doc(hidden)]
    pub fn enclosing(areas: impl IntoIterator<Item = [i32; 4]>) -> Option<[i32; 4]> {
        areas.into_iter().reduce(|a, b| {
            let [left, top] = [0, 1].map(|axis| a[axis].min(b[axis]));
            let [right, bottom] = [0, 1].map(|axis| (a[axis] + a[axis + 2]).max(b[axis] + b[axis + 2]));
            [left, top, right - left, bottom - top]
        })
    }

    /// Copies `other` to its place. What lies outside is left out.
    #[doc(hidden)]
    pub fn put(&mut self, other: &Self) {
        let ([left, top, width, height], from) = (self.area(), other.area());
        let columns = left.max(from[0])..(left + width).min(from[0] + from[2]);
        for y in (top.max(from[1])..(top + height).min(from[1] + from[3])).filter(|_| !columns.is_empty()) {
            let start = |[left, top, width, _]: [i32; 4]| ((y - top) * width + columns.start - left) as usize;
            self.painting.colours[start([left, top, width, height])..][..columns.len()]
                .copy_from_slice(&other.painting.colours[start(from)..][..columns.len()]);
        }
        self.painting.lacks_tiles |= other.painting.lacks_tiles;
    }

    /// The colour at a place, unless it is transparent there.
    #[doc(hidden)]
    pub fn ink_at(&self, place: [i32; 2]) -> Option<u16> {
        let colour = self.painting.colours[self.position_of(place)?];
        (usize::from(colour) & (self.painting.depth.colours() - 1) != 0).then_some(colour)
    }

    /// Which of its pixels lies at a place.
    #[doc(hidden)]
    pub fn position_of(&self, [x, y]: [i32; 2]) -> Option<usize> {
        let [left, top, width, height] = self.area();
        ((left..left + width).contains(&x) && (top..top + height).contains(&y))
            .then(|| ((y - top) * width + x - left) as usize)
    }

    /// Without its transparent margins; `None` if that leaves nothing, and no tile is missing.
    #[doc(hidden)]
    pub fn trimmed(self) -> Option<Self> {
        let [left, top, width, height] = self.area();
        let places = (top..top + height).flat_map(|y| (left..left + width).map(move |x| [x, y]));
        let inked = places.filter(|&place| self.ink_at(place).is_some()).map(|[x, y]| [x, y, 1, 1]);
        let Some(area) = Self::enclosing(inked) else { return self.painting.lacks_tiles.then_some(self) };
        let mut trimmed = Self::blank(area, self.painting.depth).ok()?;
        trimmed.put(&self);
        Some(trimmed)
    }

    /// As `step` shows it: scaled, turned and moved, with the nearest pixel taken. `None` at a scale of 0.
    pub fn posed(&self, step: &Step) -> Result<Option<Self>> {
        let Some(area) = posed_area(self.area(), step) else { return Ok(None) };
        let (mut posed, pose) = (Self::blank(area, self.painting.depth)?, Pose::of(step));
        posed.painting.lacks_tiles = self.painting.lacks_tiles;
        for (row, y) in posed.painting.colours.chunks_mut(posed.painting.width).zip(area[1]..) {
            for (colour, x) in row.iter_mut().zip(area[0]..) {
                let place = pose.undo([x, y].map(|at| f64::from(at) + 0.5)).map(|at| at.floor() as i32);
                *colour = self.position_of(place).map_or(0, |position| self.painting.colours[position]);
            }
        }
        Ok(Some(posed))
    }
}

/// What `area` covers in `step`.
pub(super) fn posed_area(area: [i32; 4], step: &Step) -> Option<[i32; 4]> {
    (!step.scale.contains(&0)).then(|| Pose::bounds(Pose::of(step).corners(area)))
}

pub(super) struct Pose {
    scale: [f64; 2],
    sine: f64,
    cosine: f64,
    offset: [f64; 2],
}

impl Pose {
    /// Where the corners of an area go.
    pub fn corners(&self, [left, top, width, height]: [i32; 4]) -> [[f64; 2]; 4] {
        let corners = [[left, top], [left + width, top], [left, top + height], [left + width, top + height]];
        corners.map(|corner| self.apply(corner.map(f64::from)))
    }

    /// The whole pixels around `corners`.
    pub fn bounds(corners: [[f64; 2]; 4]) -> [i32; 4] {
        // Far past the limit on pixels, and far from overflowing.
        const FAR: f64 = (1 << 28) as f64;
        const ROUNDING: f64 = 1e-6;
        let [[left, right], [top, bottom]] = [0, 1].map(|axis| {
            let (least, most) = corners.iter().fold((FAR, -FAR), |(a, b), at| (a.min(at[axis]), b.max(at[axis])));
            [(least + ROUNDING).floor(), (most - ROUNDING).ceil()].map(|edge| edge.clamp(-FAR, FAR) as i32)
        });
        [left, top, right - left, bottom - top]
    }

    pub fn of(step: &Step) -> Self {
        let (sine, cosine) = (f64::from(step.angle) / 65536.0 * TAU).sin_cos();
        Self {
            scale: step.scale.map(|scale| f64::from(scale) / 4096.0),
            sine,
            cosine,
            offset: step.offset.map(f64::from),
        }
    }

    pub fn apply(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let (x, y) = (x * self.scale[0], y * self.scale[1]);
        [x * self.cosine - y * self.sine + self.offset[0], x * self.sine + y * self.cosine + self.offset[1]]
    }

    pub fn undo(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let (x, y) = (x - self.offset[0], y - self.offset[1]);
        [(x * self.cosine + y * self.sine) / self.scale[0], (y * self.cosine - x * self.sine) / self.scale[1]]
    }
}
