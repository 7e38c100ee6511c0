//! NSCR, and screens with no header. Unpacked, the entries are rows of text.

use parapara_core::{Error, Faults, Result, Within};
use parapara_nitro::graphics::raw::SmallHeader;
use parapara_nitro::graphics::{ColourMode, Depth, Entry as ScreenEntry, Screen, ScreenKind};
use serde::{Deserialize, Serialize};

use super::import::{new, put_back};
use super::{GraphicFile, Graphics, has_ending, is_from_grit, small_header};
use crate::model::{Companions, Description, Format, FormatEntry, Graphic, Kind, Packing, Role, Unpacking};
use crate::text::{counted, json};

pub(in crate::formats) const NSCR: FormatEntry = FormatEntry {
    name: "nscr",
    title: "DS screen",
    extensions: &["nscr"],
    kind: Kind::Picture,
    recognises: |probe| Screen::recognises(probe.head),
    handler: &Graphics::<Screen> {
        parse_raw: None,
        make: Some(|request| new::screen(request, false)),
        update: Some(put_back::picture),
    },
};

pub(in crate::formats) const NTFS: FormatEntry = FormatEntry {
    name: "ntfs",
    title: "raw DS screen",
    extensions: &["ntfs", "nbfs"],
    kind: Kind::Picture,
    recognises: |probe| {
        has_ending(probe, &[".ntfs", ".nbfs", "_nsc.bin"])
            || is_from_grit(probe, ".map", 2, 1 << 16)
            || matches!(small_header(probe), Some(SmallHeader::Screen { .. }))
    },
    handler: &Graphics::<Screen> {
        parse_raw: Some(parse_raw),
        make: Some(|request| new::screen(request, true)),
        update: Some(put_back::picture),
    },
};

/// The width of the console's display, assumed for a raw screen if no width is given.
const DEFAULT_WIDTH: usize = 256;

#[derive(Serialize)]
struct Fields {
    width: u16,
    height: u16,
    colour_mode: ColourMode,
    kind: ScreenKind,
    tiles_needed: u16,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    screen: Screen,
    /// The entries row by row, as they are shown. If they do not fill the screen exactly, they are in stored order
    /// instead.
    rows: Vec<String>,
}

impl GraphicFile for Screen {
    const ROLE: Role = Role::Screen;
    const DRAWN_WITH: &[Role] = &[Role::Palette, Role::Tiles];

    fn parse(data: &[u8]) -> Result<Self> {
        Self::parse(data)
    }

    fn into_graphic(self) -> Graphic {
        Graphic::Screen(self)
    }

    fn faults(&self) -> Faults {
        self.framing.faults()
    }

    fn describe(&self) -> Description {
        let tiles_needed = self.entries.iter().map(|entry| entry.tile + 1).max().unwrap_or(0);
        let &Self { width, height, colour_mode, kind, .. } = self;
        let mut description = Description::new(&Fields { width, height, colour_mode, kind, tiles_needed });
        description.line("Size", format_args!("{width}x{height}, {}", json::name_of(&kind)));
        let (tiles, colours) = (counted(tiles_needed.into(), "tile"), json::name_of(&colour_mode));
        description.line("Needs", format_args!("{tiles}, and {colours} colours"));
        description
    }

    fn unpack(self, format: Format, folder: &Unpacking<'_>) -> Result<()> {
        let texts: Vec<_> = shown_order(&self).map(|index| entry_text(self.entries[index])).collect();
        let rows = texts.chunks(usize::from(self.width / 8).max(1)).map(|row| row.join(" ")).collect();
        folder.manifest(format, &Manifest { screen: self, rows })
    }

    fn pack(folder: &Packing<'_>) -> Result<Vec<u8>> {
        folder.in_manifest(pack_screen(folder.manifest()?).and_then(|screen| screen.to_bytes()))
    }
}

fn parse_raw(data: &[u8], choices: &Companions) -> Result<Screen> {
    let (header, data) = SmallHeader::split(data);
    let stated = if let Some(SmallHeader::Screen { columns }) = header { Some(columns.into()) } else { None };
    let width = choices.columns()?.or(stated).map_or(DEFAULT_WIDTH, |columns| 8 * columns);
    let mode = if choices.depth == Some(Depth::Eight) { ColourMode::Single } else { ColourMode::Sixteens };
    let width = u16::try_from(width).map_err(|_| Error::request("too wide").expected("at most 65528", width))?;
    Ok(Screen::from_raw(data, width, mode))
}

fn shown_order(screen: &Screen) -> impl Iterator<Item = usize> {
    let (columns, count) = (usize::from(screen.width / 8), screen.entries.len());
    let is_full = count == columns * usize::from(screen.height / 8);
    (0..count).map(move |place| if is_full { screen.index_of(place % columns, place / columns) } else { place })
}

/// `12`, or `12hv:3` with both flips and palette 3.
fn entry_text(ScreenEntry { tile, flips, palette }: ScreenEntry) -> String {
    let flips = ["", "h", "v", "hv"][usize::from(flips[0]) + 2 * usize::from(flips[1])];
    if palette == 0 { format!("{tile}{flips}") } else { format!("{tile}{flips}:{palette}") }
}

fn parse_entry(text: &str) -> Result<ScreenEntry> {
    let lower = text.to_lowercase();
    let (tile, palette) = lower.split_once(':').unwrap_or((&lower, "0"));
    match (tile.trim_end_matches(['h', 'v']).parse(), palette.parse()) {
        (Ok(number), Ok(palette)) => {
            Ok(ScreenEntry { tile: number, flips: ['h', 'v'].map(|flip| tile.contains(flip)), palette })
        }
        _ => Err(Error::request("not an entry").expected("one such as 12, 12h or 12hv:3", format!("{text:?}"))),
    }
}

fn pack_screen(Manifest { mut screen, rows }: Manifest) -> Result<Screen> {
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
