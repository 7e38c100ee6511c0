//! Finds a cell's old picture in one whose canvas was enlarged.

use std::cmp::Reverse;

use crate::graphics::import::edited::Edited;
use crate::graphics::import::shade::{CLEAR, Ink, ink_of};
use crate::graphics::{Colour, Painting};

/// What an object's position can reach, with the largest object.
const LARGEST: [usize; 2] = [512 + 64, 256 + 64];
/// Every place is tried on so many pixels, and the best so many places on all.
const SAMPLED: usize = 128;
const FINALISTS: usize = 64;

/// Where the top left corner of `old` lies in `picture`; `None` unless most of what it shows is there.
pub fn locate(old: &Painting, palette: &[Option<Colour>], picture: &Edited<'_>) -> Option<[usize; 2]> {
    let room = [picture.width.checked_sub(old.width)?, picture.height.checked_sub(old.height)?];
    if room == [0; 2] {
        return Some(room);
    }
    let inks: Vec<Ink> = picture.pixels.iter().copied().map(ink_of).collect();
    if picture.width > LARGEST[0] || picture.height > LARGEST[1] || is_enlarged(old, picture, &inks) {
        return None;
    }
    let old_inks = old.rgba(palette, false).into_iter().map(ink_of).enumerate();
    let all: Vec<_> = old_inks.map(|(at, ink)| (at / old.width * picture.width + at % old.width, ink)).collect();
    let shown: Vec<_> = all.iter().copied().filter(|&(_, ink)| ink != CLEAR).collect();
    let sample: Vec<_> = shown.iter().copied().step_by((shown.len() / SAMPLED) | 1).collect();
    let equal = |pixels: &[(usize, Ink)], [x, y]: [usize; 2]| {
        pixels.iter().filter(|&&(at, ink)| inks[at + y * picture.width + x] == ink).count()
    };
    // Editors enlarge a canvas about its middle, unless they are told otherwise.
    let off_centre = |[x, y]: [usize; 2]| x.abs_diff(room[0] / 2) + y.abs_diff(room[1] / 2);
    let mut places: Vec<_> = (0..=room[1]).flat_map(|y| (0..=room[0]).map(move |x| [x, y])).collect();
    places.sort_by_cached_key(|&place| (Reverse(equal(&sample, place)), off_centre(place)));
    let best = places.into_iter().take(FINALISTS).min_by_key(|&place| Reverse(equal(&all, place)))?;
    (2 * equal(&shown, best) > shown.len()).then_some(best)
}

/// Whether `picture` is a multiple of the size of `old`, and mostly made of blocks of that many pixels.
fn is_enlarged(old: &Painting, picture: &Edited<'_>, inks: &[Ink]) -> bool {
    let scale = picture.width / old.width;
    let corner = |at: usize| at / picture.width / scale * scale * picture.width + at % picture.width / scale * scale;
    let shown = |inks: &[Ink]| inks.iter().filter(|&&ink| ink != CLEAR).count();
    let old_shown =
        old.colours.iter().filter(|&&number| !usize::from(number).is_multiple_of(old.depth.colours())).count();
    [picture.width, picture.height] == [scale * old.width, scale * old.height]
        && 10 * (0..inks.len()).filter(|&at| inks[at] != inks[corner(at)]).count() < shown(inks)
        && 4 * shown(inks) > 3 * scale * scale * old_shown
}
