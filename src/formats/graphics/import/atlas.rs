//! A sprite sheet, cut into the pictures of its cells by the JSON beside it.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::Path;

use parapara_core::{Error, Result, Within, limits};
use parapara_nitro::graphics::{Cells, Sprite, Step, Tiles};
use serde::Deserialize;
use serde_json::Value;

use super::cell_pictures::CellPicture;
use super::shared_tiles;
use crate::formats::graphics::companions::PictureFiles;
use crate::formats::graphics::convert::named_steps;
use crate::model::{Import, Still};
use crate::text::{encoding, json};

#[derive(Clone, Copy, Deserialize)]
struct Rectangle {
    x: u16,
    y: u16,
    w: u16,
    h: u16,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Frame {
    #[serde(default)]
    filename: String,
    frame: Rectangle,
    #[serde(default)]
    rotated: bool,
    sprite_source_size: Rectangle,
}

/// The frames, which Aseprite writes as a list or by their names, and the cells' origin on the canvas that they share.
fn parse(text: &str) -> Result<(Vec<Frame>, [i32; 2])> {
    let mut document: Value = json::parse(text)?;
    let slice = document["meta"]["slices"].as_array().into_iter().flatten().find(|slice| slice["name"] == "origin");
    let key = slice.map(|slice| &slice["keys"][0]).ok_or_else(|| Error::malformed("it has no slice `origin`"))?;
    let origin = ["x", "y"].map(|axis| {
        ["bounds", "pivot"]
            .map(|part| key[part][axis].as_i64().unwrap_or(0).clamp(-1 << 20, 1 << 20) as i32)
            .iter()
            .sum()
    });
    let frame =
        |value: Value| Frame::deserialize(value).map_err(|error| Error::malformed(error.to_string()).within("frames"));
    let frames: Result<_> = match document.get_mut("frames").map(Value::take) {
        Some(Value::Array(list)) => list.into_iter().map(frame).collect(),
        Some(Value::Object(named)) => {
            named.into_iter().map(|(filename, value)| Ok(Frame { filename, ..frame(value)? })).collect()
        }
        _ => Err(Error::malformed("it has no frames")),
    };
    Ok((frames?, origin))
}

/// The pictures of the cells that were edited on the sheet `path`; `None` if no atlas lies beside it.
pub(super) fn open(
    request: &Import<'_>,
    path: &Path,
    found: &PictureFiles,
    bank: &Cells,
    tiles: &Tiles,
) -> Result<Option<Vec<CellPicture>>> {
    let atlas = path.with_extension("json");
    let Ok(blob) = request.workspace.open_blob(&atlas) else { return Ok(None) };
    request.sources.add([&atlas]);
    let (frames, origin) =
        blob.bytes(limits::TEXT_BYTES).and_then(|bytes| parse(&encoding::decode(&bytes)?)).within(atlas.display())?;
    let steps = named_steps(bank, found.animations.as_ref().map(|(_, animations)| animations));
    let by_name = |frame: &Frame| steps.iter().find(|(name, _)| *name == frame.filename).map(|&(_, step)| step);
    // An editor that exports the sheet again names the frames after its own file.
    let in_order = || Some(steps.iter().map(|&(_, step)| step).collect()).filter(|_| steps.len() == frames.len());
    let other_file = || {
        Error::request("its frames are not those of this file")
            .advising("name the NCER or NANR that the sheet was made from")
    };
    let steps: Vec<Step> = frames
        .iter()
        .map(by_name)
        .collect::<Option<_>>()
        .or_else(in_order)
        .ok_or_else(other_file)
        .within(atlas.display())?;

    let sheet = Still::open(request.workspace, path, request.warn)?;
    let palette = found.palette.as_ref().map(|(_, palette)| palette.placed()).unwrap_or_default();
    let mut pictures = BTreeMap::<usize, CellPicture>::new();
    for (frame, step) in frames.iter().zip(steps) {
        let name = format!("{}: {}", path.display(), frame.filename);
        let plain = bank
            .cells
            .get(usize::from(step.cell))
            .and_then(|cell| Sprite::of(cell, bank.mapping, tiles, shared_tiles::is_extended(found)));
        let posed = plain.as_ref().map(|plain| plain.posed(&Step { offset: [0; 2], ..step })).transpose()?.flatten();
        let corner = [frame.sprite_source_size.x, frame.sprite_source_size.y];
        let [left, top] = [0, 1].map(|axis| i32::from(corner[axis]) - origin[axis] - i32::from(step.offset[axis]));
        let drawn = [left, top, frame.frame.w.into(), frame.frame.h.into()];
        let canvas = Sprite::enclosing(posed.iter().map(Sprite::area).chain([drawn])).unwrap_or(drawn);
        let mut old = Sprite::blank(canvas, tiles.depth)?;
        posed.iter().for_each(|posed| old.put(posed));
        let Rectangle { x, y, w, h } = frame.frame;
        let place = [left - canvas[0], top - canvas[1]].map(|offset| offset as usize);
        let still = sheet
            .part([x, y, w, h].map(usize::from), place, [old.painting.width, old.painting.height])
            .filter(|_| !frame.rotated);
        let still = still.ok_or_else(|| Error::request("it is rotated, or lies outside the sheet")).within(&name)?;
        if !still.edited().differs_from(&old.painting, &palette) {
            continue;
        }
        if plain.is_none() || (step.angle, step.scale) != (0, Step::new(0, 0).scale) {
            return Err(Error::request("an empty, turned or scaled frame cannot be edited")
                .advising(format!("edit cell {} itself", step.cell)))
            .within(name);
        }
        let new = CellPicture {
            cell: step.cell.into(),
            corner: old.corner,
            still,
            name,
            found_at: None,
            is_one_of_several: true,
        };
        match pictures.entry(new.cell) {
            Entry::Vacant(place) => _ = place.insert(new),
            Entry::Occupied(same)
                if (same.get().corner, &same.get().still.bitmap.pixels) == (new.corner, &new.still.bitmap.pixels) => {}
            Entry::Occupied(other) => {
                return Err(Error::request(format!(
                    "it shows the same cell as {}, and is edited differently",
                    other.get().name
                )))
                .within(new.name);
            }
        }
    }
    check_nothing_between(&sheet, &frames).within(path.display())?;
    Ok(Some(pictures.into_values().collect()))
}

/// Paint that lies in no frame would be lost.
fn check_nothing_between(sheet: &Still, frames: &[Frame]) -> Result<()> {
    let (width, pixels) = (sheet.bitmap.width, &sheet.bitmap.pixels);
    let mut is_between = vec![true; pixels.len()];
    for &Frame { frame: Rectangle { x, y, w, h }, .. } in frames {
        is_between
            .chunks_mut(width)
            .skip(y.into())
            .take(h.into())
            .for_each(|row| row[x.into()..][..w.into()].fill(false));
    }
    let between = || (0..pixels.len()).filter(|&at| is_between[at]);
    // A flattened sheet has its backdrop there.
    let backdrop = between().next().map(|at| pixels[at]).filter(|_| pixels.iter().all(|pixel| pixel[3] >= 0x80));
    match between().find(|&at| pixels[at][3] >= 0x80 && Some(pixels[at]) != backdrop) {
        Some(at) => Err(Error::request("this pixel lies in no frame")
            .advising("to make a frame larger, enlarge it in the atlas too")
            .within(format_args!("x {}, y {}", at % width, at / width))),
        None => Ok(()),
    }
}
