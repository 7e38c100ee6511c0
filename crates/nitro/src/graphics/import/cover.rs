//! Covers what a frame shows with few objects and few tiles.
//!
//! The frame is cut into squares of the largest object's size, and each square by the best series of straight cuts.

use std::collections::HashMap;

use super::block::Block;
use super::palettes::count;
use super::shade::{CLEAR, Ink};
use crate::graphics::Object;

/// The console's.
pub(super) const MAX_OBJECTS: usize = 128;
/// The empty tiles that are worth storing to save one object.
const OBJECT_COST: usize = 8;

/// Left, top, width and height.
type Area = [usize; 4];

/// Each object's place in the frame, and its pixels. None has more than `colours`, unless one tile does.
pub(super) fn cover(frame: &Block<Ink>, colours: Option<usize>) -> Vec<([usize; 2], Block<Ink>)> {
    let shown = (0..frame.pixels.len()).filter(|&at| frame.pixels[at] != CLEAR);
    let (Some(first), Some(left)) = (shown.clone().next(), shown.map(|at| at % frame.width).min()) else {
        return Vec::new();
    };
    let with_cost = |object_cost: usize| {
        let mut objects = Vec::new();
        for top in (first / frame.width..frame.height()).step_by(64) {
            for left in (left..frame.width).step_by(64) {
                let pixels = frame.part([left, top, 64, 64], CLEAR);
                let tiles =
                    pixels.tiles(CLEAR).iter().map(|tile| count(tile).iter().map(|it| it.0).collect()).collect();
                let mut square = Square { tiles, colours, object_cost, plans: HashMap::new() };
                for area in square.plan([0, 0, 8, 8]).1 {
                    let (part, [width, height]) = (area.map(|tiles| 8 * tiles), size_for(area));
                    let object = pixels.part(part, CLEAR).part([0, 0, width, height], CLEAR);
                    objects.push(([left + part[0], top + part[1]], object));
                }
            }
        }
        objects
    };
    Some(with_cost(OBJECT_COST)).filter(|objects| objects.len() <= MAX_OBJECTS).unwrap_or_else(|| with_cost(1000))
}

/// In pixels, the smallest object that holds an area of tiles.
fn size_for([_, _, width, height]: Area) -> [usize; 2] {
    let sizes = Object::SIZES.into_iter().map(|size| size.map(usize::from));
    sizes.filter(|size| size[0] >= 8 * width && size[1] >= 8 * height).min_by_key(|[w, h]| w * h).unwrap_or([64; 2])
}

struct Square {
    /// The colours of each of its 8x8 tiles.
    tiles: Vec<Vec<Ink>>,
    colours: Option<usize>,
    object_cost: usize,
    plans: HashMap<Area, (usize, Vec<Area>)>,
}

impl Square {
    fn filled(&self, [left, top, width, height]: Area) -> impl Iterator<Item = [usize; 2]> {
        let places = (top..top + height).flat_map(move |y| (left..left + width).map(move |x| [x, y]));
        places.filter(|[x, y]| !self.tiles[8 * y + x].is_empty())
    }

    fn fits_one_palette(&self, area: Area) -> bool {
        self.colours.filter(|_| area[2] * area[3] > 1).is_none_or(|most| {
            let mut seen = Vec::new();
            self.filled(area).flat_map(|[x, y]| &self.tiles[8 * y + x]).all(|ink| {
                seen.extend((!seen.contains(ink)).then_some(*ink));
                seen.len() <= most
            })
        })
    }

    /// The cheapest objects for an area, and their cost.
    fn plan(&mut self, asked: Area) -> (usize, Vec<Area>) {
        if let Some(plan) = self.plans.get(&asked) {
            return plan.clone();
        }
        let edges = self.filled(asked).map(|[x, y]| [x, y, x + 1, y + 1]);
        let edges = edges.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])]);
        let Some([left, top, right, bottom]) = edges else { return (0, Vec::new()) };
        let area @ [_, _, width, height] = [left, top, right - left, bottom - top];
        let tiles = size_for(area).iter().product::<usize>() / 64;
        let mut best = (if self.fits_one_palette(area) { self.object_cost + tiles } else { usize::MAX }, vec![area]);
        let across = (1..width).map(|cut| [[left, top, cut, height], [left + cut, top, width - cut, height]]);
        let down = (1..height).map(|cut| [[left, top, width, cut], [left, top + cut, width, height - cut]]);
        // Two objects cannot do better than this.
        let floor = 2 * self.object_cost + self.filled(area).count();
        for halves in across.chain(down) {
            if best.0 <= floor {
                break;
            }
            let [first, second] = halves.map(|half| self.plan(half));
            if first.0 + second.0 < best.0 {
                best = (first.0 + second.0, [first.1, second.1].concat());
            }
        }
        self.plans.insert(asked, best.clone());
        best
    }
}
