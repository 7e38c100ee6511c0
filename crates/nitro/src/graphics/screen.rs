//! Maps of tiles: NSCR, and raw NTFS.

use parapara_core::{Error, Result, Within, words};
use serde::{Deserialize, Serialize};

use crate::framing::{Put, Shape, one_of, within_range};
use crate::{Framing, Residue};

const SHAPE: Shape<1> = Shape { magics: &[b"RCSN"], blocks: [b"NRCS"], data_size_at: None };
/// A text screen is stored in squares of this many entries a side.
const BLOCK: usize = 32;

/// How an entry's palette number counts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum ColourMode {
    /// It picks one of 16 palettes of 16 colours.
    #[default]
    #[serde(rename = "16x16")]
    Sixteens,
    /// There is one palette of 256.
    #[serde(rename = "256")]
    Single,
    /// It picks one of 16 palettes of 256.
    #[serde(rename = "16x256")]
    Extended,
}

/// The kind of background that a screen is for.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ScreenKind {
    /// The ordinary kind.
    #[default]
    Text,
    /// One that rotates, with entries that are only a tile number up to 255.
    Affine,
    /// One that rotates, with full entries.
    Extended,
}

/// One place of a screen.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Entry {
    /// 0 to 1023.
    pub tile: u16,
    /// Whether it is mirrored from left to right, and from top to bottom.
    pub flips: [bool; 2],
    /// 0 to 15.
    pub palette: u8,
}

impl From<u16> for Entry {
    fn from(word: u16) -> Self {
        Self { tile: word & 0x3FF, flips: [word & 0x400 != 0, word & 0x800 != 0], palette: (word >> 12) as u8 }
    }
}

/// A picture as a grid of tiles.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Screen {
    /// In pixels.
    pub width: u16,
    /// In pixels.
    pub height: u16,
    /// How palette numbers count.
    #[serde(deserialize_with = "crate::any_case::deserialize")]
    pub colour_mode: ColourMode,
    /// The kind of background.
    #[serde(deserialize_with = "crate::any_case::deserialize")]
    pub kind: ScreenKind,
    /// In stored order, which [`Screen::index_of`] gives. A file may have more or fewer than its size needs.
    #[serde(skip)]
    pub entries: Vec<Entry>,
    /// The rest of the file.
    #[serde(default)]
    pub framing: Framing,
}

impl Screen {
    /// A new screen of blank entries.
    pub fn new(width: u16, height: u16, colour_mode: ColourMode, kind: ScreenKind) -> Self {
        let entries = vec![Entry::default(); usize::from(width / 8) * usize::from(height / 8)];
        Self { width, height, colour_mode, kind, entries, framing: Framing::default() }
    }

    /// Whether a file that starts with `head` is an NSCR.
    pub fn recognises(head: &[u8]) -> bool {
        SHAPE.recognises(head)
    }

    /// Reads an NSCR.
    pub fn parse(data: &[u8]) -> Result<Self> {
        let (framing, block, _) = SHAPE.read(data)?;
        let reader = &mut block.at(0);
        let (width, height) = (reader.u16("width")?, reader.u16("height")?);
        let (at, code) = (reader.position(), reader.u16("colour mode")?);
        let modes = [ColourMode::Sixteens, ColourMode::Single, ColourMode::Extended];
        let colour_mode = one_of(&modes, code.into(), "colour mode", at, "0 to 2")?;
        let (at, code) = (reader.position(), reader.u16("format")?);
        let kinds = [ScreenKind::Text, ScreenKind::Affine, ScreenKind::Extended];
        let kind = one_of(&kinds, code.into(), "format", at, "0 to 2")?;
        let size = reader.size("entries' size")?;
        let stored = reader.bytes(size, "entries")?;
        let entries = match kind {
            ScreenKind::Affine => stored.iter().map(|&tile| Entry::from(u16::from(tile))).collect(),
            _ => words(stored).map(Entry::from).collect(),
        };
        let mut screen = Self { width, height, colour_mode, kind, entries, framing };
        screen.framing.residue = Residue::between(&screen.to_bytes()?, data);
        Ok(screen)
    }

    /// The NSCR.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let (mut body, raw) = (Vec::new(), self.to_raw()?);
        [self.width, self.height, self.colour_mode as u16, self.kind as u16]
            .into_iter()
            .for_each(|word| body.put16(word));
        body.put_size(raw.len());
        body.extend(raw);
        body.pad(0);
        SHAPE.write(&self.framing, [Some(body)])
    }

    /// Reads entries with no header, in plain rows of `width` pixels.
    pub fn from_raw(data: &[u8], width: u16, colour_mode: ColourMode) -> Self {
        let entries: Vec<Entry> = words(data).map(Entry::from).collect();
        let height = (8 * entries.len().div_ceil(usize::from(width / 8).max(1))).min(0xFFF8) as u16;
        Self { width, height, colour_mode, kind: ScreenKind::Extended, entries, framing: Framing::default() }
    }

    /// The entries with no header.
    pub fn to_raw(&self) -> Result<Vec<u8>> {
        let (mut raw, is_affine) = (Vec::new(), self.kind == ScreenKind::Affine);
        for (index, &Entry { tile, flips, palette }) in self.entries.iter().enumerate() {
            let extras = u16::from(flips[0]) << 10 | u16::from(flips[1]) << 11 | u16::from(palette) << 12;
            within_range("tile", tile.into(), 0, if is_affine { 255 } else { 1023 })
                .and(within_range("palette", palette.into(), 0, 15))
                .and(if is_affine && extras != 0 {
                    Err(Error::request("an affine screen has no flips or palettes"))
                } else {
                    Ok(())
                })
                .within(format_args!("entry {index}"))?;
            raw.extend(&(tile | extras).to_le_bytes()[..if is_affine { 1 } else { 2 }]);
        }
        Ok(raw)
    }

    /// Which of [`Screen::entries`] is at a column and row of tiles.
    pub fn index_of(&self, column: usize, row: usize) -> usize {
        let (columns, rows) = (usize::from(self.width / 8), usize::from(self.height / 8));
        if self.kind != ScreenKind::Text || columns <= BLOCK {
            return row * columns + column;
        }
        let (left, top) = (column / BLOCK * BLOCK, row / BLOCK * BLOCK);
        let (width, height) = (BLOCK.min(columns.saturating_sub(left)), BLOCK.min(rows.saturating_sub(top)));
        top * columns + left * height + (row - top) * width + column - left
    }
}
