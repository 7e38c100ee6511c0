//! New objects for paint that a cell's own cannot show.

use parapara_core::{Error, Result};

use crate::graphics::import::block::Block;
use crate::graphics::import::cover::{MAX_OBJECTS, cover};
use crate::graphics::import::edited::Edited;
use crate::graphics::import::paints::{Paints, Want};
use crate::graphics::import::shade::{CLEAR, Ink};
use crate::graphics::{Drawing, Object};

/// The objects that show the pixels of `picture` at `positions`, each with its pixels. They are like the `old` ones.
pub(super) fn covering(
    positions: &[usize],
    drawing: &Drawing,
    picture: &Edited<'_>,
    old: &[Object],
    paints: &mut Paints,
) -> Result<Vec<(Object, Vec<u8>)>> {
    let Some(top) = drawing.pieces.first().filter(|_| !positions.is_empty()) else { return Ok(Vec::new()) };
    let priority = drawing.pieces.iter().map(|piece| old[piece.part].priority).min().unwrap_or(0);
    let model = Object { priority, flips: [false; 2], double_or_hidden: false, ..old[top.part] };
    let mut objects = Vec::new();
    for (first, pixels) in by_row(positions.to_vec(), top.first_colour, picture, paints)? {
        let mut frame = Block { width: picture.width, pixels: vec![CLEAR; picture.pixels.len()] };
        pixels.into_iter().for_each(|(position, index)| frame.pixels[position] = index.into());
        let areas = cover(&frame, None)
            .into_iter()
            .flat_map(|([left, top], block)| inside([left, top, block.width, block.height()], &frame));
        for area @ [left, top, width, height] in areas {
            let (x, y) = (drawing.corner[0] + left as i32, drawing.corner[1] + top as i32);
            let too_far = || {
                Error::request("this is too far from the cell's origin for an object")
                    .within(picture.place(top * picture.width + left))
            };
            let (x, y) = (i16::try_from(x).ok().filter(|x| (-256..256).contains(x)).zip(i8::try_from(y).ok()))
                .ok_or_else(too_far)?;
            let palette = if paints.has_rows { paints.row_of(first) } else { model.palette };
            let pixels = frame.part(area, CLEAR).map(|ink| if ink == CLEAR { 0 } else { ink as u8 }).pixels;
            objects.push((Object { x, y, size: [width as u8, height as u8], palette, ..model }, pixels));
        }
    }
    match old.len() + objects.len() {
        count if count > MAX_OBJECTS => {
            Err(Error::over_limit(format!("too many objects: {count} needed, {MAX_OBJECTS} available")))
        }
        _ => Ok(objects),
    }
}

/// Positions with their indices.
type Pixels = Vec<(usize, u8)>;

/// The pixels at `positions` in as few rows as will do, each row by its first colour.
fn by_row(
    mut positions: Vec<usize>,
    own: u16,
    picture: &Edited<'_>,
    paints: &mut Paints,
) -> Result<Vec<(u16, Pixels)>> {
    let mut rows = Vec::new();
    while !positions.is_empty() {
        let wants: Vec<_> = positions.iter().map(|&position| Want::Colour(picture.pixels[position])).collect();
        let fitted = paints.fit(&wants, own);
        let has = |first: u16, position: usize| paints.index_of(first, picture.pixels[position]).is_some();
        let (first, indices) = match fitted {
            Some(fitted) => fitted,
            None if positions.iter().all(|&position| paints.rows(own).any(|first| has(first, position))) => {
                let richest = paints
                    .rows(own)
                    .min_by_key(|&first| positions.iter().filter(|&&position| !has(first, position)).count())
                    .unwrap_or(own);
                positions.sort_by_key(|&position| !has(richest, position));
                let indices: Vec<_> = positions
                    .iter()
                    .map_while(|&position| paints.index_of(richest, picture.pixels[position]))
                    .collect();
                paints.keep(richest, &indices);
                (richest, indices)
            }
            None => {
                paints.approximate(&wants, own).map_err(|(error, at)| error.within(picture.place(positions[at])))?
            }
        };
        rows.push((first, positions.drain(..indices.len()).zip(indices).collect()));
    }
    Ok(rows)
}

/// Objects for `area` that lie inside `frame`, so that the cell is exported no larger than it was painted.
fn inside(area @ [left, top, width, height]: [usize; 4], frame: &Block<Ink>) -> Vec<[usize; 4]> {
    if frame.part(area, CLEAR).pixels.iter().all(|&ink| ink == CLEAR) {
        return Vec::new();
    }
    let is_a_size = Object::SIZES.contains(&[width as u8, height as u8]);
    let halves = match (frame.width.checked_sub(width), frame.height().checked_sub(height)) {
        (Some(most_left), Some(most_top)) if is_a_size => {
            return vec![[left.min(most_left), top.min(most_top), width, height]];
        }
        (room, _) if room.is_none() || (!is_a_size && width > height) => {
            [0, width / 2].map(|step| [left + step, top, width / 2, height])
        }
        _ => [0, height / 2].map(|step| [left, top + step, width, height / 2]),
    };
    halves.into_iter().flat_map(|half| inside(half, frame)).collect()
}
