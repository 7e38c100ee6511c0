//! Graphics files as JSON, with a PNG for pixels, and the way back.

use parapara_core::wording::Operation;
use parapara_core::{Error, Result, Within, limits, phrase};
use parapara_media::{import, png};
use parapara_nitro::graphics::{Animations, Cells, Depth, Drawing, Entry, Palette, Screen, Tiles};
use serde::{Deserialize, Serialize};

use super::Graphic;
use crate::model::{Input, Packing, Unpacking};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct TilesManifest {
    picture: String,
    /// The picture's last row may have room to spare.
    pixel_count: usize,
    tiles: Tiles,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ScreenManifest {
    screen: Screen,
    /// As they are shown; but in stored order if they do not fill the screen exactly.
    rows: Vec<String>,
}

pub(super) fn unpack(input: &Input, folder: &Unpacking<'_>) -> Result<()> {
    let format = input.format();
    match Graphic::open(input)? {
        Graphic::Palette(palette) => folder.manifest(format, &palette),
        Graphic::Cells(cells) => folder.manifest(format, &cells),
        Graphic::Animations(animations) => folder.manifest(format, &animations),
        Graphic::Screen(screen) => {
            let texts: Vec<_> = shown_order(&screen).map(|index| entry_text(screen.entries[index])).collect();
            let rows = texts.chunks(usize::from(screen.width / 8).max(1)).map(|row| row.join(" ")).collect();
            folder.manifest(format, &ScreenManifest { screen, rows })
        }
        Graphic::Tiles(tiles) => {
            // In greys, one for each index, the picture means the same however an editor saves it.
            let picture = Drawing::sheet(&tiles, None)?.paint(&tiles).picture(&[], true);
            let name = "tiles.png".to_owned();
            folder.file(&name, |out| picture.map_or(Ok(()), |picture| png::write(out, &picture, 1)))?;
            folder.manifest(format, &TilesManifest { picture: name, pixel_count: tiles.pixels.len(), tiles })
        }
    }
}

pub(super) fn pack(folder: &Packing<'_>) -> Result<Vec<u8>> {
    let bytes = match folder.format().name() {
        "nclr" => folder.manifest::<Palette>()?.to_bytes(),
        "ncer" => folder.manifest::<Cells>()?.to_bytes(),
        "nanr" => folder.manifest::<Animations>()?.to_bytes(),
        "nscr" => pack_screen(folder.manifest()?).and_then(|screen| screen.to_bytes()),
        _ => {
            let TilesManifest { picture, pixel_count, tiles } = folder.manifest()?;
            folder.read(&picture, limits::IMPORTED_BYTES, |file| pack_tiles(tiles, pixel_count, file))?.to_bytes()
        }
    };
    folder.in_manifest(bytes)
}

fn shown_order(screen: &Screen) -> impl Iterator<Item = usize> {
    let (columns, count) = (usize::from(screen.width / 8), screen.entries.len());
    let is_full = count == columns * usize::from(screen.height / 8);
    (0..count).map(move |place| if is_full { screen.index_of(place % columns, place / columns) } else { place })
}

/// `12`, or `12hv:3` with both flips and palette 3.
fn entry_text(Entry { tile, flips, palette }: Entry) -> String {
    let flips = ["", "h", "v", "hv"][usize::from(flips[0]) + 2 * usize::from(flips[1])];
    if palette == 0 { format!("{tile}{flips}") } else { format!("{tile}{flips}:{palette}") }
}

fn parse_entry(text: &str) -> Result<Entry> {
    let lower = text.to_lowercase();
    let (tile, palette) = lower.split_once(':').unwrap_or((&lower, "0"));
    match (tile.trim_end_matches(['h', 'v']).parse(), palette.parse()) {
        (Ok(number), Ok(palette)) => {
            Ok(Entry { tile: number, flips: ['h', 'v'].map(|flip| tile.contains(flip)), palette })
        }
        _ => Err(Error::request("not an entry").expected("one such as 12, 12h or 12hv:3", format!("{text:?}"))),
    }
}

fn pack_screen(ScreenManifest { mut screen, rows }: ScreenManifest) -> Result<Screen> {
    let mut shown = Vec::new();
    for (number, row) in rows.iter().enumerate() {
        let entries: Vec<_> =
            row.split_whitespace().map(parse_entry).collect::<Result<_>>().within(format_args!("rows[{number}]"))?;
        let columns = usize::from(screen.width / 8).max(1);
        if entries.len() > columns || (entries.len() < columns && number + 1 < rows.len()) {
            return Err(Error::request("not as wide as the screen").expected(columns, entries.len()))
                .within(format_args!("rows[{number}]"));
        }
        shown.extend(entries);
    }
    screen.entries.clone_from(&shown);
    let order: Vec<_> = shown_order(&screen).collect();
    order.into_iter().zip(shown).for_each(|(index, entry)| screen.entries[index] = entry);
    Ok(screen)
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
    // What was drawn into the spare room is kept.
    let drawn = tiles.pixels.iter().rposition(|&index| index != 0).map_or(0, |last| last + 1);
    if !is_resized {
        tiles.pixels.truncate(if drawn > pixel_count { drawn.next_multiple_of(64) } else { pixel_count });
    }
    Ok(tiles)
}

/// By their greys, or else by the indices of a palette that the artist has put in.
fn read_indices(file: &[u8], depth: Depth) -> Result<(usize, usize, Vec<u8>)> {
    let (picture, step) = (import::picture(file)?, (255 / (depth.colours() - 1)) as u8);
    let index_of = |&[red, green, blue, opacity]: &[u8; 4]| match opacity {
        ..0x80 => Some(0),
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
