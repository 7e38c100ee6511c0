//! NCGR, and tiles with no header. Unpacked, the pixels are a PNG.

use parapara_core::wording::Operation;
use parapara_core::{Error, Faults, Result, limits, phrase};
use parapara_media::{import, png};
use parapara_nitro::graphics::raw::{SmallHeader, likely_depth};
use parapara_nitro::graphics::{Depth, Drawing, Tiles};
use serde::{Deserialize, Serialize};

use super::import::{new, put_back};
use super::{GraphicFile, Graphics, has_ending, is_from_grit, small_header};
use crate::model::{Companions, Description, Format, FormatEntry, Graphic, Kind, Packing, Role, Unpacking};

pub(in crate::formats) const NCGR: FormatEntry = FormatEntry {
    name: "ncgr",
    title: "DS tile sheet",
    extensions: &["ncgr", "ncbr"],
    kind: Kind::Picture,
    recognises: |probe| Tiles::recognises(probe.head),
    handler: &Graphics::<Tiles> {
        parse_raw: None,
        make: Some(|request| new::sheet(request, false)),
        update: Some(put_back::picture),
    },
};

/// Hatena's pictures have this extension too. `convert` takes the file for one of those if no palette is found for it.
pub(in crate::formats) const NTFT: FormatEntry = FormatEntry {
    name: "ntft",
    title: "raw DS tile sheet",
    extensions: &["ntft", "nbfc"],
    kind: Kind::Picture,
    recognises: |probe| {
        has_ending(probe, &[".ntft", ".nbfc", "_ncg.bin"])
            || is_from_grit(probe, ".img", 32, 8192)
            || matches!(small_header(probe), Some(SmallHeader::Tiles(_)))
    },
    handler: &Graphics::<Tiles> {
        parse_raw: Some(parse_raw),
        make: Some(|request| new::sheet(request, true)),
        update: Some(put_back::picture),
    },
};

#[derive(Serialize)]
struct Fields {
    depth: Depth,
    tile_count: usize,
    width: Option<u32>,
    height: Option<u32>,
    linear: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    picture: String,
    /// How many pixels the tiles have. The picture may have more, because its last row of tiles need not be full.
    pixel_count: usize,
    tiles: Tiles,
}

impl GraphicFile for Tiles {
    const ROLE: Role = Role::Tiles;
    const DRAWN_WITH: &[Role] = &[Role::Palette];

    fn parse(data: &[u8]) -> Result<Self> {
        Self::parse(data)
    }

    fn into_graphic(self) -> Graphic {
        Graphic::Tiles(self)
    }

    fn faults(&self) -> Faults {
        self.framing.faults()
    }

    fn describe(&self) -> Description {
        let [width, height] = [0, 1].map(|side| self.size.map(|size| 8 * u32::from(size[side])));
        let (depth, tile_count, linear) = (self.depth, self.count(), self.linear);
        let mut description = Description::new(&Fields { depth, tile_count, width, height, linear });
        let layout = if linear { ", stored as a bitmap" } else { "" };
        description.line("Tiles", format_args!("{tile_count}, at {} bits a pixel{layout}", depth as u8));
        let size = width.zip(height).map(|(width, height)| format!("{width}x{height}"));
        description.line("Size", size.as_deref().unwrap_or("none of its own"));
        description
    }

    fn unpack(self, format: Format, folder: &Unpacking<'_>) -> Result<()> {
        // The picture has one grey for each index, so it keeps its meaning even if an editor saves it without a
        // palette.
        let picture = Drawing::sheet(&self, None)?.paint(&self).picture(&[], true);
        let name = "tiles.png".to_owned();
        folder.file(&name, |out| picture.map_or(Ok(()), |picture| png::write(out, &picture, 1)))?;
        folder.manifest(format, &Manifest { picture: name, pixel_count: self.pixels.len(), tiles: self })
    }

    fn pack(folder: &Packing<'_>) -> Result<Vec<u8>> {
        let Manifest { picture, pixel_count, tiles } = folder.manifest()?;
        let tiles = folder.read(&picture, limits::IMPORTED_BYTES, |file| pack_tiles(tiles, pixel_count, file))?;
        folder.in_manifest(tiles.to_bytes())
    }
}

fn parse_raw(data: &[u8], choices: &Companions) -> Result<Tiles> {
    let (header, data) = SmallHeader::split(data);
    let stated = if let Some(SmallHeader::Tiles(depth)) = header { Some(depth) } else { None };
    Ok(Tiles::from_raw(data, choices.depth.or(stated).unwrap_or_else(|| likely_depth(data))))
}

fn pack_tiles(mut tiles: Tiles, pixel_count: usize, file: &[u8]) -> Result<Tiles> {
    let (width, height, indices) = read_indices(file, tiles.depth)?;
    if !(width.is_multiple_of(8) && height.is_multiple_of(8)) {
        return Err(
            Error::request("not a whole number of 8x8 tiles").expected("multiples of 8", format!("{width}x{height}"))
        );
    }
    limits::GRAPHICS_BYTES.check(indices.len() as u64 * tiles.depth as u64 / 8)?;
    tiles.pixels = vec![0; pixel_count.min(indices.len())];
    let before = Drawing::sheet(&tiles, None)?;
    let is_resized = (before.width, before.height) != (width, height) || pixel_count > indices.len();
    if is_resized {
        let size = [width, height].map(|side| u16::try_from(side / 8).unwrap_or(u16::MAX - 1));
        tiles.size = tiles.size.and(Some(size));
        tiles.position = tiles.position.map(|[x, y, ..]| [x, y, size[0], size[1]]);
    }
    tiles.pixels.resize(indices.len(), 0);
    for piece in Drawing::sheet(&tiles, Some(width / 8))?.pieces {
        for (x, y) in (0..64).map(|at| (at % 8, at / 8)) {
            tiles.pixels[piece.address(x, y)] = indices[(piece.top + y) * width + piece.left + x];
        }
    }
    // If the user has drawn into the unused end of the last row, those tiles are added.
    let drawn = tiles.pixels.iter().rposition(|&index| index != 0).map_or(0, |last| last + 1);
    if !is_resized {
        tiles.pixels.truncate(if drawn > pixel_count { drawn.next_multiple_of(64) } else { pixel_count });
    }
    Ok(tiles)
}

/// The width, height and palette indices of an edited picture. The indices come from the greys that `unpack` wrote, or
/// if there are other colours, from the picture's own palette.
fn read_indices(file: &[u8], depth: Depth) -> Result<(usize, usize, Vec<u8>)> {
    /// A pixel with less opacity gets the transparent index 0.
    const MIN_OPACITY: u8 = 0x80;
    let (picture, step) = (import::picture(file)?, (255 / (depth.colours() - 1)) as u8);
    let index_of = |&[red, green, blue, opacity]: &[u8; 4]| match opacity {
        ..MIN_OPACITY => Some(0),
        _ => (red == green && red == blue && red.is_multiple_of(step)).then_some(red / step),
    };
    let Some(stray) = picture.pixels.iter().position(|pixel| index_of(pixel).is_none()) else {
        return Ok((picture.width, picture.height, picture.pixels.iter().filter_map(index_of).collect()));
    };
    let indices = import::indexed(file).map(|indexed| indexed.pixels);
    let indices = indices.filter(|indices| indices.iter().all(|&index| usize::from(index) < depth.colours()));
    indices.map(|indices| (picture.width, picture.height, indices)).ok_or_else(|| {
        let place = format!(
            "the pixel at {}, {} is none of the {} greys",
            stray % picture.width,
            stray / picture.width,
            depth.colours()
        );
        Error::request(place).advising(phrase!(
            "to draw in colour, use {} and {}",
            Operation::Convert,
            Operation::Import
        ))
    })
}
