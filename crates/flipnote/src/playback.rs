//! Turns a note's decoded layers into palette indices, for any part of it.

use std::ops::Range;

use parapara_core::{Animation, AnimationInfo, Error, Frame, Result, Rgba, Within};

use crate::Metadata;

/// The part of a note that is wanted. The default is all of it, as the console shows it.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// The frames, counted from 0. An end past the last frame means the last frame.
    pub frames: Option<Range<usize>>,
    /// The layers to draw, counted from 0, whether or not the note hides them.
    pub layers: Option<Vec<usize>>,
    /// Whether the paper is left transparent.
    pub transparent_paper: bool,
    /// Whether only the [drawn area](Metadata::drawn_area) is wanted.
    pub crop: bool,
}

impl Selection {
    pub(crate) fn frames_of(&self, metadata: &Metadata) -> Result<Range<usize>> {
        let count = metadata.frame_count;
        let wanted = self.frames.clone().unwrap_or(0..count);
        if wanted.start >= count.min(wanted.end) {
            return Err(
                Error::request("the note has no such frame").expected(format!("0 to {}", count - 1), wanted.start)
            );
        }
        Ok(wanted.start..wanted.end.min(count))
    }

    fn layers_of(&self, metadata: &Metadata) -> Result<Vec<bool>> {
        let count = metadata.layers_visible.len();
        let Some(layers) = &self.layers else { return Ok(metadata.layers_visible.clone()) };
        match layers.iter().find(|&&layer| layer >= count) {
            Some(layer) => {
                Err(Error::request("the note has no such layer").expected(format!("1 to {count}"), layer + 1))
            }
            None => Ok((0..count).map(|layer| layers.contains(&layer)).collect()),
        }
    }
}

/// Each bit of a byte as a byte of its own.
pub(crate) static SPREAD: [u64; 256] = {
    let mut table = [0; 256];
    let mut bit = 0;
    while bit < 256 * 8 {
        table[bit / 8] |= ((bit / 8) as u64 >> (bit % 8) & 1) << (bit % 8 * 8);
        bit += 1;
    }
    table
};

/// How frames are to be painted.
pub(crate) struct PaintOptions {
    pub layers_visible: Vec<bool>,
    /// The index that stands in for the paper's colour.
    pub paper: Option<u8>,
}

/// One format's decoding state.
pub(crate) trait Decoder: Send {
    /// Whether frame `index` can be decoded with no frame before it.
    fn is_key(&self, index: usize) -> bool;

    /// Empties the layers, as they are before the first frame.
    fn clear(&mut self);

    /// Decodes frame `index` over the layers of the one before, and tells how far the picture moved.
    fn decode(&mut self, index: usize) -> Result<(i32, i32)>;

    /// Paints the decoded layers over what this method last left in `pixels`, and tells which rows changed.
    fn paint(&mut self, look: &PaintOptions, pixels: &mut [u8]) -> Range<usize>;
}

/// A part of the canvas, and its pixels.
struct Crop {
    area: [usize; 4],
    canvas_width: usize,
    pixels: Vec<u8>,
}

impl Crop {
    fn of(&mut self, frame: &Frame<'_>) -> Frame<'_> {
        let [left, top, width, height] = self.area;
        let [first, end] =
            [frame.changed_rows.start, frame.changed_rows.end].map(|row| row.saturating_sub(top).min(height));
        for row in first..end {
            self.pixels[row * width..][..width]
                .copy_from_slice(&frame.pixels[(top + row) * self.canvas_width + left..][..width]);
        }
        Frame { pixels: &self.pixels, changed_rows: first..end, shift: frame.shift }
    }
}

pub(crate) struct Playback<'a> {
    info: AnimationInfo,
    decoder: Box<dyn Decoder + 'a>,
    look: PaintOptions,
    first: usize,
    /// The frame whose layers the decoder holds.
    decoded: Option<usize>,
    pixels: Vec<u8>,
    crop: Option<Crop>,
}

impl<'a> Playback<'a> {
    pub fn new(
        decoder: Box<dyn Decoder + 'a>,
        palette: &[Rgba],
        metadata: &Metadata,
        part: &Selection,
    ) -> Result<Self> {
        let frames = part.frames_of(metadata)?;
        let paper = part.transparent_paper.then_some(palette.len() as u8);
        let mut palette = palette.to_vec();
        palette.extend(paper.map(|_| [0xFF, 0xFF, 0xFF, 0]));
        let Metadata { looping, speed, .. } = *metadata;
        let area = Some(metadata.drawn_area()).filter(|_| part.crop);
        let [.., width, height] = area.unwrap_or([0, 0, metadata.width, metadata.height]);
        Ok(Self {
            info: AnimationInfo { width, height, palette, durations: vec![speed.ticks(); frames.len()], looping },
            decoder,
            look: PaintOptions { layers_visible: part.layers_of(metadata)?, paper },
            first: frames.start,
            decoded: None,
            pixels: vec![0; metadata.width * metadata.height],
            crop: area.map(|area| Crop { area, canvas_width: metadata.width, pixels: vec![0; width * height] }),
        })
    }
}

impl Animation for Playback<'_> {
    fn info(&self) -> &AnimationInfo {
        &self.info
    }

    fn frame(&mut self, index: usize) -> Result<Frame<'_>> {
        let count = self.info.durations.len();
        if index >= count {
            return Err(Error::request("the note has no such frame").expected(format!("0 to {}", count - 1), index));
        }
        let wanted = self.first + index;
        // Taken, so that a failure leaves no claim to half-decoded layers.
        let resume = self.decoded.take().filter(|&decoded| decoded <= wanted).map_or(0, |decoded| decoded + 1);
        let start = (resume..=wanted).rev().find(|&frame| self.decoder.is_key(frame)).unwrap_or(resume);
        if start == 0 {
            self.decoder.clear();
        }
        let mut shift = (0, 0);
        for frame in start..=wanted {
            shift = self.decoder.decode(frame).within(format_args!("frame {frame}"))?;
        }
        self.decoded = Some(wanted);
        let changed_rows = self.decoder.paint(&self.look, &mut self.pixels);
        let frame = Frame { pixels: &self.pixels, changed_rows, shift };
        Ok(self.crop.as_mut().map(|crop| crop.of(&frame)).unwrap_or(frame))
    }
}
