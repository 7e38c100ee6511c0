//! The edited pictures of cells: one to a file, or many on a sheet with its atlas.

use std::path::Path;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, phrase};
use parapara_nitro::graphics::import::redraw::{CellEdit, locate};
use parapara_nitro::graphics::{Cells, Sprite, Tiles};

use super::{atlas, shared_tiles};
use crate::formats::graphics::companions::PictureFiles;
use crate::model::{Import, Input, Still};

pub(in crate::formats::graphics) struct CellPicture {
    pub cell: usize,
    /// Where its top left corner is, from the cell's origin.
    pub corner: [i32; 2],
    pub still: Still,
    pub name: String,
    /// Where the old picture lies in it, if that had to be searched for.
    pub found_at: Option<[usize; 2]>,
    pub is_one_of_several: bool,
}

impl CellPicture {
    pub fn edit(&self) -> CellEdit<'_> {
        CellEdit { cell: self.cell, corner: self.corner, picture: self.still.edited(), name: &self.name }
    }
}

pub(super) fn open(
    request: &Import<'_>,
    found: &PictureFiles,
    bank: &Cells,
    tiles: &Tiles,
    target: &Input,
) -> Result<Vec<CellPicture>> {
    if let [path] = request.inputs
        && request.numbers == [None]
        && let Some(pictures) = atlas::open(request, path, found, bank, tiles)?
    {
        return Ok(pictures);
    }
    if request.inputs.len() != request.numbers.len() {
        request.only_input()?;
    }
    let palette = found.palette.as_ref().map(|(_, palette)| palette.placed()).unwrap_or_default();
    let picture = |(path, &number): (&std::path::PathBuf, &Option<usize>)| {
        let still = Still::open(request.workspace, path, request.warn)?;
        let cell = cell_number(bank, number).within(target.path().display())?;
        let old = Sprite::of(&bank.cells[cell], bank.mapping, tiles, shared_tiles::is_extended(found));
        let old =
            old.ok_or_else(|| Error::request(format!("cell {cell} has no objects"))).within(target.path().display())?;
        let given = request.options.offset;
        let is_searched = given.is_none() || request.is_from_folder;
        let located = is_searched.then(|| locate(&old.painting, &palette, &still.edited())).flatten();
        let offset = located.or(given);
        let offset = offset.filter(|&[x, y]| {
            x.saturating_add(old.painting.width) <= still.bitmap.width
                && y.saturating_add(old.painting.height) <= still.bitmap.height
        });
        let offset = offset.ok_or_else(|| wrong_size(&old, &still, path))?;
        let is_grown = (still.bitmap.width, still.bitmap.height) != (old.painting.width, old.painting.height);
        let found_at = located.filter(|_| is_grown);
        let (corner, name) = ([0, 1].map(|axis| old.corner[axis] - offset[axis] as i32), path.display().to_string());
        Ok(CellPicture { cell, corner, still, name, found_at, is_one_of_several: request.inputs.len() > 1 })
    };
    request.inputs.iter().zip(request.numbers).map(picture).collect()
}

fn wrong_size(old: &Sprite, still: &Still, path: &Path) -> Error {
    let (old, new) = (&old.painting, still.edited());
    let error = new.wrong_size(old.width, old.height);
    let advice =
        phrase!("if its canvas was enlarged, {} X,Y says where the old one's top left corner lies", Setting::Offset);
    let could_hold_it = new.width >= old.width && new.height >= old.height;
    if could_hold_it { error.advising(advice) } else { error }.within(path.display())
}

fn cell_number(cells: &Cells, chosen: Option<usize>) -> Result<usize> {
    match (chosen, cells.cells.len()) {
        (_, 0) => Err(Error::request("it has no cells")),
        (None, 1) => Ok(0),
        (None, count) => {
            Err(Error::request(format!("it has {count} cells")).advising(phrase!("say which with {} N", Setting::Cell)))
        }
        (Some(number), count) if number < count => Ok(number),
        (Some(number), count) => Err(Error::request("no such cell").expected(format!("0 to {}", count - 1), number)),
    }
}
