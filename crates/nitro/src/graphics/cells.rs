//! Sprites that are put together from objects: NCER.

use parapara_core::{Error, Result, Within, limits};
use serde::{Deserialize, Serialize};

use super::{Labels, Object};
use crate::framing::{Block, Put, Shape, count16, is_default, one_of};
use crate::{Framing, Residue};

const SHAPE: Shape<3> = Shape { magics: &[b"RECN"], blocks: [b"KBEC", b"LBAL", b"TXEU"], data_size_at: None };
const TABLE_START: usize = 0x18;
const OBJECT: usize = 6;

/// How an object's tile number leads to its pixels.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mapping {
    /// An object's tiles follow one another, and its number counts in 32 bytes.
    #[default]
    #[serde(rename = "1d-32")]
    Units32,
    /// In 64 bytes.
    #[serde(rename = "1d-64")]
    Units64,
    /// In 128 bytes.
    #[serde(rename = "1d-128")]
    Units128,
    /// In 256 bytes.
    #[serde(rename = "1d-256")]
    Units256,
    /// An object is a rectangle of the sheet.
    #[serde(rename = "2d")]
    Sheet,
}

impl Mapping {
    /// All, by their stored numbers.
    pub const ALL: [Self; 5] = [Self::Units32, Self::Units64, Self::Units128, Self::Units256, Self::Sheet];

    /// The bytes in which tile numbers count.
    #[doc(hidden)]
    pub fn unit(self) -> usize {
        32 << (self as usize % 4)
    }

    /// The same mapping, as [`Tiles::mapping`](super::Tiles::mapping) states it.
    #[doc(hidden)]
    pub fn for_tiles(self) -> u32 {
        if self == Self::Sheet { 0 } else { (self as u32) << 20 | 0x10 }
    }
}

/// One sprite. Either all cells of a file have bounds, a transfer or a user value, or none has.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cell {
    /// The bounding radius and hints of flips, which drawing does not use.
    #[serde(default)]
    pub attributes: u16,
    /// The largest x and y, then the least. Drawing does not use them.
    #[serde(default, skip_serializing_if = "is_default")]
    pub bounds: Option<[i16; 4]>,
    /// The offset and size, in bytes, of the pixels that the game copies to video memory for it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub transfer: Option<[u32; 2]>,
    /// A value for the game's own use.
    #[serde(default, skip_serializing_if = "is_default")]
    pub user: Option<u32>,
    /// The first is on top.
    pub objects: Vec<Object>,
}

/// A bank of sprites.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Cells {
    /// How tile numbers count.
    #[serde(deserialize_with = "crate::any_case::deserialize")]
    pub mapping: Mapping,
    /// The sprites.
    pub cells: Vec<Cell>,
    /// The names, if the file has any.
    #[serde(default)]
    pub labels: Option<Labels>,
    /// Whether the objects are not filled up to a multiple of 4 bytes.
    #[serde(default, skip_serializing_if = "is_default")]
    unpadded: bool,
    /// The rest of the file.
    #[serde(default)]
    pub framing: Framing,
}

impl Cells {
    /// New cells.
    pub fn new(mapping: Mapping, cells: Vec<Cell>) -> Self {
        let labels = Some(Labels { names: Vec::new(), extra: Some((mapping == Mapping::Sheet).into()) });
        Self { mapping, cells, labels, ..Self::default() }
    }

    /// Whether a file that starts with `head` is an NCER.
    pub fn recognises(head: &[u8]) -> bool {
        SHAPE.recognises(head)
    }

    /// Reads an NCER.
    pub fn parse(data: &[u8]) -> Result<Self> {
        let (framing, block, [_, names, extra]) = SHAPE.read(data)?;
        let reader = &mut block.at(0);
        let (count, has_bounds) = (usize::from(reader.u16("cell count")?), reader.u16("cell kind")? & 1 != 0);
        let table = reader.size("cells' offset")?;
        let (offset, code) = (reader.position(), reader.size("mapping")?);
        let mapping = one_of(&Mapping::ALL, code, "mapping", offset, "0 to 4")?;
        let (transfers, _, users) =
            (reader.size("transfers' offset")?, reader.u32("padding")?, reader.size("user offset")?);
        let entry = if has_bounds { 16 } else { 8 };
        block.at(table).bytes(entry * count, "cells")?;
        // Cells could share their objects, so that a small file stood for billions.
        let mut room = limits::OBJECT_SHARING.most as usize * block.size();
        let mut read = |index: usize| {
            let mut cell = read_cell(block, table + entry * index, has_bounds, table + entry * count, &mut room)?;
            if transfers != 0 {
                let first = block.at_sum(&[transfers, 4]).size("transfers' offset")?;
                let reader = &mut block.at_sum(&[transfers, first, 8 * index]);
                cell.transfer = Some([reader.u32("transfer")?, reader.u32("transfer")?]);
            }
            if users != 0 {
                let pointer = block.at_sum(&[users, 16 + 4 * index]).size("user value's offset")?;
                cell.user = Some(block.at_sum(&[users, 8, pointer]).u32("user value")?);
            }
            Ok::<_, Error>(cell)
        };
        let cells = (0..count).map(|index| read(index).within(format_args!("cell {index}"))).collect::<Result<_>>()?;
        let unpadded = ![block.size(), transfers, users].iter().all(|offset| offset.is_multiple_of(4));
        let mut bank = Self { mapping, cells, labels: Labels::read(names, extra), unpadded, framing };
        bank.framing.residue = Residue::between(&bank.to_bytes()?, data);
        Ok(bank)
    }

    /// The NCER. A cell that lacks the bounds, transfer or user value that others have gets its box, or zeros.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let (count, any) = (self.cells.len(), |has: fn(&Cell) -> bool| self.cells.iter().any(has));
        let has_bounds = any(|cell| cell.bounds.is_some());
        let (mut body, mut objects) = (Vec::new(), Vec::new());
        body.put16(count16(count, "cells")?);
        body.put16(has_bounds.into());
        [TABLE_START, self.mapping as usize, 0, 0, 0].into_iter().for_each(|word| body.put_size(word));
        for (index, cell) in self.cells.iter().enumerate() {
            body.put16(count16(cell.objects.len(), "objects")?);
            body.put16(cell.attributes);
            body.put_size(objects.len());
            if has_bounds {
                let [left, top, width, height] = cell.area().unwrap_or([0, 0, 1, 1]);
                let derived = [left + width - 1, top + height - 1, left, top].map(|edge| edge as i16);
                body.extend(cell.bounds.unwrap_or(derived).map(i16::to_le_bytes).as_flattened());
            }
            for (number, object) in cell.objects.iter().enumerate() {
                let words = object.to_words().within(format_args!("cells[{index}].objects[{number}]"))?;
                objects.extend(words.map(u16::to_le_bytes).into_iter().flatten());
            }
        }
        body.extend(objects);
        if !self.unpadded {
            body.pad(0);
        }
        let starts_part = |body: &mut Vec<u8>, field: usize| {
            let offset = body.len() as u32;
            body[field..field + 4].copy_from_slice(&offset.to_le_bytes());
        };
        if any(|cell| cell.transfer.is_some()) {
            starts_part(&mut body, 12);
            let transfers = self.cells.iter().map(|cell| cell.transfer.unwrap_or_default());
            let largest = transfers.clone().map(|[_, size]| size).max().unwrap_or(0);
            [largest, 8].into_iter().chain(transfers.flatten()).for_each(|word| body.put32(word));
        }
        if any(|cell| cell.user.is_some()) {
            starts_part(&mut body, 20);
            body.extend(b"TACU");
            let pointers = (0..count).map(|index| 8 + 4 * count + 4 * index);
            [16 + 8 * count, 1 << 16 | count, 8].into_iter().chain(pointers).for_each(|word| body.put_size(word));
            self.cells.iter().for_each(|cell| body.put32(cell.user.unwrap_or(0)));
        }
        let [names, extra] = Labels::write(self.labels.as_ref())?;
        SHAPE.write(&self.framing, [Some(body), names, extra])
    }
}

fn read_cell(block: Block<'_>, entry: usize, has_bounds: bool, objects: usize, room: &mut usize) -> Result<Cell> {
    let reader = &mut block.at(entry);
    let (count, attributes, offset) =
        (reader.u16("object count")?, reader.u16("attributes")?, reader.size("objects' offset")?);
    let word = |bytes: &[u8], n: usize| u16::from_le_bytes([bytes[2 * n], bytes[2 * n + 1]]);
    let bounds = has_bounds.then(|| reader.bytes(8, "bounds")).transpose()?;
    let stored = block.at_sum(&[objects, offset]).bytes(OBJECT * usize::from(count), "objects")?;
    *room = room
        .checked_sub(stored.len())
        .ok_or_else(|| Error::over_limit("the cells claim far more objects than the file holds"))?;
    Ok(Cell {
        attributes,
        bounds: bounds.map(|bytes| std::array::from_fn(|n| word(bytes, n) as i16)),
        objects: stored
            .chunks(OBJECT)
            .map(|bytes| Object::from_words(std::array::from_fn(|n| word(bytes, n))))
            .collect(),
        ..Cell::default()
    })
}

impl Cell {
    /// The left, top, width and height of the box round its objects; `None` if it has none.
    pub fn area(&self) -> Option<[i32; 4]> {
        let edges = self
            .objects
            .iter()
            .map(Object::area)
            .map(|[left, top, width, height]| [left, top, left + width, top + height]);
        let [left, top, right, bottom] =
            edges.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])])?;
        Some([left, top, right - left, bottom - top])
    }
}
