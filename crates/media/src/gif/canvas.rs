//! Follows what a viewer has on screen, and writes the frames that turn it into the next picture.

use std::{borrow::Cow, io::Write, ops::Range};

use ::gif::{DisposalMethod, Encoder, EncodingError, Extension, Frame, Repeat};
use parapara_core::{AnimationInfo, Error, Result};

use super::{SHORTEST_DELAY, lzw::Compressor};
use crate::raster::{Raster, Rect};

pub(super) struct Canvas<W: Write> {
    encoder: Encoder<W>,
    compressor: Compressor,
    raster: Raster,
    /// The index that leaves a pixel as it is. 256 opaque colours leave no room for one.
    keep: Option<u8>,
    /// If the palette has transparent entries: for each index, `keep` if it is one of them, or else itself.
    unified: Option<[u8; 256]>,
    /// Empty before the first frame.
    shown: Vec<u8>,
    /// The area that the last frame's disposal made transparent.
    erased: Option<Rect>,
    plain: Vec<u8>,
    masked: Vec<u8>,
}

impl<W: Write> Canvas<W> {
    pub fn new(out: W, raster: Raster, info: &AnimationInfo) -> Result<Self> {
        let size = raster.scaled(raster.whole());
        let (Ok(width), Ok(height)) = (size.width().try_into(), size.height().try_into()) else {
            return Err(Error::over_limit("too large for a GIF")
                .expected("at most 65535 pixels a side", format!("{}x{}", size.width(), size.height())));
        };
        let is_transparent = |index: usize| info.palette.get(index).is_some_and(|colour| colour[3] == 0);
        let transparent = (0..=255u8).find(|&index| is_transparent(index.into()));
        let keep = transparent.or(info.palette.len().try_into().ok());
        let colours = info.palette.len().max(keep.map_or(0, |keep| usize::from(keep) + 1));
        let table: Vec<u8> = info.palette.iter().cycle().take(colours).flat_map(|rgba| &rgba[..3]).copied().collect();

        let mut encoder = Encoder::new(out, width, height, &table).map_err(convert_error)?;
        if info.looping {
            encoder.set_repeat(Repeat::Infinite).map_err(convert_error)?;
        }
        Ok(Self {
            encoder,
            compressor: Compressor::new(colours),
            raster,
            keep,
            unified: transparent.map(|keep| std::array::from_fn(|n| if is_transparent(n) { keep } else { n as u8 })),
            shown: Vec::new(),
            erased: None,
            plain: Vec::new(),
            masked: Vec::new(),
        })
    }

    /// Writes nothing for an empty text.
    pub fn comment(&mut self, text: &str) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        self.encoder.write_raw_extension(Extension::Comment.into(), &[text.as_bytes()]).map_err(convert_error)
    }

    /// The area in which opaque pixels become transparent. Only the disposal of the frame before can do that.
    pub fn turning_transparent(&self, before: &[u8], after: &[u8], rows: Range<usize>) -> Option<Rect> {
        let (unified, keep) = self.unified.as_ref().zip(self.keep)?;
        let is_transparent = |index: u8| unified[usize::from(index)] == keep;
        self.raster.bounds(before, after, rows, |old, new| u8::from(!is_transparent(old) & is_transparent(new)))
    }

    /// Shows `pixels`, which equal the last ones outside `rows`, for `delay` hundredths, then erases at least `erase`.
    pub fn show(&mut self, pixels: &[u8], mut rows: Range<usize>, mut delay: u64, erase: Option<Rect>) -> Result<()> {
        let pixels = match &self.unified {
            Some(unified) => pixels.iter().map(|&index| unified[usize::from(index)]).collect(),
            None => Cow::Borrowed(pixels),
        };
        if let Some(erased) = self.erased.take() {
            rows = rows.start.min(erased.top)..rows.end.max(erased.bottom);
        }
        // What a 16-bit delay cannot hold goes to further frames that change nothing.
        while delay > u16::MAX.into() {
            let part = u16::MAX - SHORTEST_DELAY as u16;
            self.write_frame(&pixels, rows.clone(), part, None)?;
            delay -= u64::from(part);
        }
        self.write_frame(&pixels, rows, delay as u16, erase)
    }

    pub fn finish(self) -> Result<()> {
        Ok(self.encoder.into_inner().map_err(convert_error)?.flush()?)
    }

    fn write_frame(&mut self, pixels: &[u8], rows: Range<usize>, delay: u16, erase: Option<Rect>) -> Result<()> {
        let raster = self.raster;
        let is_first = self.shown.is_empty();
        let changed = if is_first { Some(raster.whole()) } else { raster.changed_rect(&self.shown, pixels, rows) };
        let rect = changed.into_iter().chain(erase).reduce(Rect::union).unwrap_or(Rect::CORNER);
        // An opaque first frame names no transparent index, so that readers treat the whole file as opaque.
        let keep = self.keep.filter(|_| !is_first || self.unified.is_some());

        raster.crop(pixels, rect, &mut self.plain);
        let masked = match keep {
            Some(keep) if !is_first => {
                raster.crop(&self.shown, rect, &mut self.masked);
                for (old, &new) in self.masked.iter_mut().zip(&self.plain) {
                    *old = if *old == new { keep } else { new };
                }
                &self.masked
            }
            _ => &self.plain,
        };
        let area = raster.scaled(rect);
        let frame = Frame {
            delay,
            dispose: if erase.is_some() { DisposalMethod::Background } else { DisposalMethod::Keep },
            transparent: keep,
            left: area.left as u16,
            top: area.top as u16,
            width: area.width() as u16,
            height: area.height() as u16,
            buffer: Cow::Borrowed(self.compressor.compress(&self.plain, masked)),
            ..Frame::default()
        };
        self.encoder.write_lzw_pre_encoded_frame(&frame).map_err(convert_error)?;

        self.shown.resize(pixels.len(), 0);
        if let Some(keep) = erase.and(keep) {
            raster.spans(rect).for_each(|span| self.shown[span].fill(keep));
            self.erased = Some(rect);
        } else {
            let span = raster.span(&(rect.top..rect.bottom));
            self.shown[span.clone()].copy_from_slice(&pixels[span]);
        }
        Ok(())
    }
}

fn convert_error(error: EncodingError) -> Error {
    match error {
        EncodingError::Io(error) => error.into(),
        other => Error::request(format!("cannot be written as GIF: {other}")),
    }
}
