//! An edited multi-cell, put back into the cells of its parts; and new figures.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::Path;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Rgba, Within, phrase};
use parapara_media::import::Bitmap;
use parapara_nitro::graphics::figure::{Clock, MultiCell, MultiCells, Node};
use parapara_nitro::graphics::{Animations, Colour, Element, Labels, Sequence, Sprite, Step};

use super::companions;
use super::convert::Stage;
use crate::formats::graphics::import::cell_pictures::CellPicture;
use crate::formats::graphics::import::{new, put_back};
use crate::model::{Changed, GraphicsOptions, Import, Input, NewContent, NewFiles, Still};

/// Each cell that is edited so far, with its new pixels.
type EditedCells = BTreeMap<usize, (Sprite, Vec<Rgba>)>;

/// What the console can tell of a pixel.
fn look(pixel: Rgba) -> Option<Colour> {
    (pixel[3] >= 0x80).then(|| Colour::from_rgba(pixel))
}

/// How many pixels from a place the nearest ink of `sprite` is. All that is further than 16 counts the same.
fn distance_to_ink(sprite: &Sprite, [x, y]: [i32; 2]) -> i32 {
    let has_ink =
        |reach: &i32| (-reach..=*reach).any(|dy| (-reach..=*reach).any(|dx| sprite.ink_at([x + dx, y + dy]).is_some()));
    (0..=16).find(has_ink).unwrap_or(i32::MAX)
}

/// Paints each pixel that differs from the multi-cell `number` into the part that shows there.
fn distribute(
    request: &Import<'_>,
    stage: &Stage<'_>,
    number: usize,
    path: &Path,
    cells: &mut EditedCells,
) -> Result<()> {
    let (play, old) =
        stage.still(number)?.ok_or_else(|| Error::request(format!("multi-cell {number} shows nothing")))?;
    let (still, posture, width) =
        (Still::open(request.workspace, path, request.warn)?, &play.postures[0], old.painting.width);
    still.check_size(width, old.painting.height).within(path.display())?;
    let mut parts = Vec::new();
    for part in posture.parts.iter().filter(|part| !part.step.scale.contains(&0)) {
        let sprite = stage.painter.sprite(stage.cells, part.step.cell.into())?;
        parts.extend(sprite.map(|sprite| (part, sprite, posture.locator(part))));
    }
    let (before, mut spreads) = (stage.painter.rgba(&old.painting), false);
    for (at, (&pixel, _)) in
        still.bitmap.pixels.iter().zip(&before).enumerate().filter(|(_, (new, old))| look(**new) != look(**old))
    {
        let place = [old.corner[0] + (at % width) as i32, old.corner[1] + (at / width) as i32];
        let under = parts.iter().filter_map(|(part, sprite, locate)| {
            let own = locate(place);
            Some((*part, sprite, own, sprite.position_of(own)?))
        });
        // Erasing goes through all parts. Paint lands on the top one, or else on the one whose ink is nearest.
        let hit: Vec<_> = match look(pixel) {
            None => under.filter(|(_, sprite, own, _)| sprite.ink_at(*own).is_some()).collect(),
            Some(_) => under.min_by_key(|(_, sprite, own, _)| distance_to_ink(sprite, *own)).into_iter().collect(),
        };
        if hit.is_empty() {
            let error = Error::request(format!(
                "the paint at x {}, y {} lies outside all of its parts",
                at % width,
                at / width
            ));
            return Err(error.advising("to enlarge a part, edit its cell in the NCER")).within(path.display());
        }
        for (part, sprite, _, position) in hit {
            let is_repeated = posture.parts.iter().filter(|other| other.step.cell == part.step.cell).count() > 1;
            spreads |= is_repeated || part.step.angle != 0 || part.step.scale.map(i32::unsigned_abs) != [4096; 2];
            let (_, pixels) = match cells.entry(part.step.cell.into()) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => entry.insert((sprite.clone(), stage.painter.rgba(&sprite.painting))),
            };
            pixels[position] = pixel;
        }
    }
    if spreads {
        let warning = Error::request(
            "it is painted on a part that is turned, scaled or shown twice, so the result differs from it",
        );
        (request.warn)(&warning.advising("the cells of the NCER can be edited exactly").within(path.display()));
    }
    Ok(())
}

pub(super) fn put_back(request: &Import<'_>, target: &Input) -> Result<Changed> {
    let found =
        companions::find(request.workspace, target, &request.options.companions).within(target.path().display())?;
    request.sources.add(found.paths());
    let (options, mut cells) = (GraphicsOptions::default(), EditedCells::new());
    let stage = Stage::new(&found, &options, 1).within(target.path().display())?;
    if request.inputs.len() != request.numbers.len() {
        request.only_input()?;
    }
    for (path, number) in request.inputs.iter().zip(request.numbers) {
        let unsaid = || {
            Error::request(format!("it has {} multi-cells", stage.count))
                .advising(phrase!("say which with {} N", Setting::Cell))
        };
        let number = number.or((stage.count == 1).then_some(0)).ok_or_else(unsaid).within(target.path().display())?;
        distribute(request, &stage, number, path, &mut cells)?;
    }
    let picture = |(cell, (old, pixels)): (usize, (Sprite, Vec<Rgba>))| CellPicture {
        cell,
        corner: old.corner,
        still: Bitmap { width: old.painting.width, height: old.painting.height, pixels }.into(),
        name: format!("{}, in cell {cell}", request.inputs[0].display()),
        found_at: None,
        is_one_of_several: true,
    };
    let pictures = cells.into_iter().map(picture).collect();
    put_back::with_files(request, target, found.parts.clone(), &found.describe(target), Some(pictures))
}

/// A figure of one part, which plays the pictures.
pub(super) fn make(request: &Import<'_>) -> Result<NewFiles> {
    let mut made = new::sprites(request, true)?;
    let NewContent::Set(files) = &mut made.files else { return Ok(made) };
    let part = Animations::parse(&files[0].1)?;
    let (mut bank, mut plays) = (MultiCells::default(), Animations::default());
    bank.multicells
        .push(MultiCell { nodes: vec![Node { animation: 0, x: 0, y: 0, clock: Clock::Continue, hidden: false }] });
    let whole = |own: &Sequence| {
        let frames = own.frames.iter().map(|step| Step::new(0, step.duration)).collect();
        Sequence { element: Element::Cell, multi_cell: true, frames, ..own.clone() }
    };
    plays.animations = part.animations.iter().map(whole).collect();
    plays.labels = part.labels.map(|labels| Labels { extra: None, ..labels });
    files.splice(..0, [("nmar", plays.to_nmar()?), ("nmcr", bank.to_bytes()?)]);
    Ok(made)
}
