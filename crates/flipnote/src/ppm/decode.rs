//! Decodes frames into layers, and paints layers as palette indices.

use std::ops::Range;

use parapara_core::{Reader, Result, Within};

use super::frame::colours;
use super::frames::FrameTable;
use super::layer::{Layer, Row, xor};
use super::line::{self, LineForm};
use super::{HEIGHT, WIDTH};
use crate::playback::{Decoder, PaintOptions, SPREAD};

pub(super) const KEY: u8 = 0x80;
/// Consoles set only 0x40.
pub(super) const SHIFTED: u8 = 0x60;

/// Decodes the frame at `reader` over the layers of the frame before. Gives its first byte and its shift.
pub(super) fn decode_frame(reader: &mut Reader<'_>, layers: &mut [Layer; 2]) -> Result<(u8, (i32, i32))> {
    decode_frame_with(reader, layers, |_, _, _| {})
}

/// As [`decode_frame`], showing `seen` each stored line: its number through both layers, its form and its pixels.
#[inline]
pub(super) fn decode_frame_with(
    reader: &mut Reader<'_>,
    layers: &mut [Layer; 2],
    mut seen: impl FnMut(usize, LineForm, &Row),
) -> Result<(u8, (i32, i32))> {
    let header = reader.u8("frame header")?;
    let mut shift = (0, 0);
    if header & KEY != 0 {
        layers.fill(Layer::BLANK);
    } else if header & SHIFTED != 0 {
        let [right, down] = reader.array("frame shift")?.map(|byte: u8| i32::from(byte as i8));
        shift = (right, down);
        *layers = [layers[0].shifted(shift), layers[1].shifted(shift)];
    }
    let line_types: [[u8; HEIGHT / 4]; 2] = [reader.array("line types")?, reader.array("line types")?];
    for (number, (layer, types)) in layers.iter_mut().zip(line_types).enumerate() {
        for (group, types) in types.into_iter().enumerate().filter(|&(_, types)| types != 0) {
            for y in 4 * group..4 * group + 4 {
                let (form, line) =
                    line::read(reader, types >> (y % 4 * 2) & 3).within(format_args!("layer {}", number + 1))?;
                seen(number * HEIGHT + y, form, &line);
                layer.rows[y] = xor(&layer.rows[y], &line);
            }
        }
    }
    Ok((header, shift))
}

pub(super) struct FrameDecoder<'a> {
    table: &'a FrameTable<'a>,
    layers: [Layer; 2],
    header: u8,
    /// The ink that each pen last left in the caller's pixels, and the colours used.
    painted: [Layer; 2],
    painted_colours: Option<[u8; 3]>,
}

impl<'a> FrameDecoder<'a> {
    pub fn new(table: &'a FrameTable<'a>) -> Self {
        Self { table, layers: [Layer::BLANK; 2], header: 0, painted: [Layer::BLANK; 2], painted_colours: None }
    }
}

impl Decoder for FrameDecoder<'_> {
    fn is_key(&self, index: usize) -> bool {
        self.table.frame(index).is_ok_and(|reader| reader.rest()[0] & KEY != 0)
    }

    fn clear(&mut self) {
        self.layers.fill(Layer::BLANK);
    }

    fn decode(&mut self, index: usize) -> Result<(i32, i32)> {
        let (header, shift) = decode_frame(&mut self.table.frame(index)?, &mut self.layers)?;
        self.header = header;
        Ok(shift)
    }

    fn paint(&mut self, look: &PaintOptions, pixels: &mut [u8]) -> Range<usize> {
        let [paper, top_pen, bottom_pen] = colours(self.header);
        let paper = look.paper.unwrap_or(paper);
        let recoloured =
            self.painted_colours.replace([paper, top_pen, bottom_pen]) != Some([paper, top_pen, bottom_pen]);
        let [top_shown, bottom_shown] = [0, 1].map(|layer| if look.layers_visible[layer] { u64::MAX } else { 0 });
        let blank = u64::from_ne_bytes([paper; 8]);
        let [top_ink, bottom_ink] = [top_pen, bottom_pen].map(|pen| u64::from(pen ^ paper));
        let (mut first, mut end) = (HEIGHT, 0);
        for (y, row) in pixels.as_chunks_mut::<WIDTH>().0.iter_mut().enumerate().take(HEIGHT) {
            for (word, span) in row.as_chunks_mut::<64>().0.iter_mut().enumerate() {
                let top = self.layers[0].rows[y][word] & top_shown;
                let bottom = self.layers[1].rows[y][word] & bottom_shown & !top;
                if !recoloured && top == self.painted[0].rows[y][word] && bottom == self.painted[1].rows[y][word] {
                    continue;
                }
                (self.painted[0].rows[y][word], self.painted[1].rows[y][word]) = (top, bottom);
                (first, end) = (first.min(y), y + 1);
                for (byte, eight) in span.as_chunks_mut::<8>().0.iter_mut().enumerate() {
                    let spread = |bits: u64| SPREAD[usize::from((bits >> (8 * byte)) as u8)];
                    *eight = (blank ^ (spread(top) * top_ink) ^ (spread(bottom) * bottom_ink)).to_le_bytes();
                }
            }
        }
        first.min(end)..end
    }
}
