//! Finds a file's layers and cels. Their pixels stay compressed until a frame is drawn.
//!
//! The crate that writes these files trusts every size when it reads one. This other one borrows the bytes, and is given
//! only the chunks that we need.

use std::collections::BTreeMap;
use std::rc::Rc;

use aseprite_loader::binary::blend_mode::BlendMode;
use aseprite_loader::binary::chunks::cel::{CelChunk, CelContent, parse_cel_chunk};
use aseprite_loader::binary::chunks::layer::{LayerChunk, LayerType, parse_layer_chunk};
use aseprite_loader::binary::chunks::old_palette::parse_old_palette_chunk;
use aseprite_loader::binary::chunks::tileset::{TilesetChunk, parse_tileset_chunk};
use aseprite_loader::binary::errors::ParseResult;
use aseprite_loader::binary::header::{Header, parse_header};
use parapara_core::{Error, Reader, Result, Rgba, Within, limits};

use super::Layer;

const HEADER_SIZE: usize = 128;
const FRAME_MAGIC: u16 = 0xF1FA;
const OLD_PALETTE: u16 = 0x0004;
const LAYER: u16 = 0x2004;
const CEL: u16 = 0x2005;
const CEL_EXTRA: u16 = 0x2006;
const PALETTE: u16 = 0x2019;
const USER_DATA: u16 = 0x2020;
const TILESET: u16 = 0x2023;

// A layer's flags.
const VISIBLE: u16 = 1;
const EDITABLE: u16 = 2;
const BACKGROUND: u16 = 8;
/// Such a layer is only for tracing, and Aseprite leaves it out of every export.
const REFERENCE: u16 = 64;

// The header's flags.
const LAYERS_HAVE_OPACITY: u32 = 1;
const GROUPS_HAVE_OPACITY: u32 = 2;

/// An opened file.
pub struct Sprite<'a> {
    pub width: usize,
    pub height: usize,
    /// From the lowest. Groups are among them, and have no cels.
    pub layers: Vec<Layer>,
    pub(super) header: Header,
    pub(super) styles: Vec<Style>,
    pub(super) frames: Vec<StoredFrame<'a>>,
    pub(super) tilesets: BTreeMap<u32, TilesetChunk<'a>>,
    pub(super) file_size: u64,
}

/// How a layer is drawn.
pub(super) struct Style {
    level: u16,
    pub blend: BlendMode,
    /// With that of its groups.
    pub opacity: u8,
    pub is_background: bool,
    pub tileset: Option<u32>,
}

pub(super) struct StoredFrame<'a> {
    milliseconds: u16,
    pub palette: Rc<[Rgba; 256]>,
    /// Each cel with the text of its user data, by its layer.
    pub cels: BTreeMap<usize, (CelChunk<'a>, &'a str)>,
}

fn parsed<T>(result: ParseResult<'_, T>, what: &str) -> Result<T> {
    result.map(|(_, value)| value).map_err(|_| Error::malformed(format!("{what} is damaged")))
}

/// A block that starts with its own size.
fn sized<'a>(reader: &mut Reader<'a>, what: &'static str) -> Result<Reader<'a>> {
    let size = reader.size(what)?.saturating_sub(4);
    Ok(Reader::new(reader.bytes(size, what)?))
}

impl<'a> Sprite<'a> {
    pub fn parse(data: &'a [u8]) -> Result<Self> {
        let header = parsed(parse_header(data), "the header")?;
        let (width, height, file_size) = (header.width.into(), header.height.into(), data.len() as u64);
        if width == 0 || height == 0 || header.frames == 0 {
            return Err(Error::malformed("the picture is empty"));
        }
        let (layers, styles, frames, tilesets) = Default::default();
        let mut sprite = Self { width, height, layers, header, styles, frames, tilesets, file_size };
        let reader = &mut Reader::at(data, HEADER_SIZE);
        for number in 0..header.frames {
            sized(reader, "frame").and_then(|frame| sprite.add_frame(frame)).within(format_args!("frame {number}"))?;
        }
        sprite.check_claims().map(|()| sprite)
    }

    fn add_frame(&mut self, mut reader: Reader<'a>) -> Result<()> {
        if reader.u16("frame magic")? != FRAME_MAGIC {
            return Err(Error::malformed("it is no frame"));
        }
        let (short_count, milliseconds, _) = (reader.u16("chunks")?, reader.u16("duration")?, reader.u16("padding")?);
        let count = Some(reader.u32("chunks")?).filter(|&count| count > 0).unwrap_or(short_count.into());
        let palette = self.frames.last().map_or_else(|| Rc::new([[0; 4]; 256]), |last| last.palette.clone());
        let mut frame = StoredFrame { milliseconds, palette, cels: BTreeMap::new() };
        // User data belongs to the chunk before it.
        let (mut before, mut last_cel, mut has_new_palette) = (0, 0, false);
        for _ in 0..count {
            let mut chunk = sized(&mut reader, "chunk")?;
            let kind = chunk.u16("chunk type")?;
            let body = chunk.rest();
            match kind {
                LAYER => self.add_layer(&parsed(parse_layer_chunk(body), "a layer")?)?,
                CEL => {
                    let cel = parsed(parse_cel_chunk(body), "a cel")?;
                    last_cel = cel.layer_index.into();
                    if last_cel >= self.layers.len() {
                        return Err(Error::malformed("a cel lies on a layer that the file lacks"));
                    }
                    frame.cels.insert(last_cel, (cel, ""));
                }
                TILESET => {
                    let tileset = parsed(parse_tileset_chunk(body), "a tileset")?;
                    self.tilesets.insert(tileset.id, tileset);
                }
                PALETTE => {
                    read_palette(body, Rc::make_mut(&mut frame.palette))?;
                    has_new_palette = true;
                }
                OLD_PALETTE if !has_new_palette => read_old_palette(body, Rc::make_mut(&mut frame.palette))?,
                USER_DATA => match (before, self.layers.last_mut(), frame.cels.get_mut(&last_cel)) {
                    (LAYER, Some(layer), _) => layer.text = user_text(body)?.into(),
                    (CEL | CEL_EXTRA, _, Some((_, text))) => *text = user_text(body)?,
                    _ => {}
                },
                _ => {}
            }
            before = kind;
        }
        self.frames.push(frame);
        Ok(())
    }

    fn add_layer(&mut self, chunk: &LayerChunk<'_>) -> Result<()> {
        limits::SPRITE_LAYERS.check(self.layers.len() as u64 + 1)?;
        let (flags, level) = (chunk.flags.bits(), chunk.child_level);
        let group = self.styles.iter().zip(&self.layers).rev().find(|(style, _)| style.level < level);
        let counts = if chunk.layer_type == LayerType::Group { GROUPS_HAVE_OPACITY } else { LAYERS_HAVE_OPACITY };
        let own = if self.header.flags & counts != 0 { chunk.opacity } else { u8::MAX };
        let opacity = (u16::from(own) * u16::from(group.map_or(u8::MAX, |(style, _)| style.opacity)) / 255) as u8;
        self.layers.push(Layer {
            name: chunk.name.into(),
            text: String::new(),
            is_visible: flags & (VISIBLE | REFERENCE) == VISIBLE && group.is_none_or(|(_, group)| group.is_visible),
            is_locked: flags & EDITABLE == 0,
            is_plain: chunk.blend_mode == BlendMode::Normal,
        });
        let (blend, tileset) = (chunk.blend_mode, chunk.tileset_index);
        self.styles.push(Style { level, blend, opacity, is_background: flags & BACKGROUND != 0, tileset });
        Ok(())
    }

    /// How long each frame is shown.
    pub fn milliseconds(&self) -> impl ExactSizeIterator<Item = u16> + '_ {
        self.frames.iter().map(|frame| frame.milliseconds)
    }

    /// The cel that is drawn for a layer in a frame, and its text. A linked cel has those of the one that it links to.
    pub(super) fn cel(&self, frame: usize, layer: usize) -> Option<&(CelChunk<'a>, &'a str)> {
        let own = self.frames.get(frame)?.cels.get(&layer)?;
        match own.0.content {
            CelContent::LinkedCel { frame_position } => self.frames.get(usize::from(frame_position))?.cels.get(&layer),
            _ => Some(own),
        }
    }

    /// Whether a layer has a cel in any frame.
    pub fn is_drawn_on(&self, layer: usize) -> bool {
        self.frames.iter().any(|frame| frame.cels.contains_key(&layer))
    }

    /// The text of a cel's user data.
    pub fn cel_text(&self, frame: usize, layer: usize) -> &str {
        self.cel(frame, layer).map_or("", |(_, text)| text)
    }

    /// The layers that have a cel in a frame, in the order in which they are drawn.
    pub fn stacked(&self, frame: usize) -> Vec<usize> {
        let cels = self.frames[frame].cels.iter();
        let mut places: Vec<_> =
            cels.map(|(&layer, (cel, _))| (layer as isize + isize::from(cel.z_index), cel.z_index, layer)).collect();
        places.sort_unstable();
        places.into_iter().map(|(.., layer)| layer).collect()
    }
}

fn user_text(body: &[u8]) -> Result<&str> {
    let reader = &mut Reader::new(body);
    if reader.u32("user data")? & 1 == 0 { Ok("") } else { Ok(str::from_utf8(text(reader)?).unwrap_or_default()) }
}

fn text<'a>(reader: &mut Reader<'a>) -> Result<&'a [u8]> {
    let length = reader.u16("text length")?;
    reader.bytes(length.into(), "text")
}

/// The crate refuses a palette of more than 256 colours, which a sprite in full colour may have, and one that changes
/// only some entries.
fn read_palette(body: &[u8], palette: &mut [Rgba; 256]) -> Result<()> {
    let reader = &mut Reader::at(body, 4);
    let (first, last, _) = (reader.size("first colour")?, reader.size("last colour")?, reader.bytes(8, "padding")?);
    for entry in palette.iter_mut().take(last.saturating_add(1)).skip(first) {
        let has_name = reader.u16("colour flags")? & 1 == 1;
        *entry = reader.array("colour")?;
        if has_name {
            text(reader)?;
        }
    }
    Ok(())
}

fn read_old_palette(body: &[u8], palette: &mut [Rgba; 256]) -> Result<()> {
    let mut next = 0;
    for packet in parsed(parse_old_palette_chunk(body), "the palette")?.packets {
        next += usize::from(packet.entries_to_skip);
        for (entry, colour) in palette.iter_mut().skip(next).zip(&packet.colors) {
            *entry = [colour.red, colour.green, colour.blue, 255];
        }
        next += packet.colors.len();
    }
    Ok(())
}
