//! Animated PNG, with exact delays.
//!
//! Each frame replaces a rectangle outright, transparent pixels included, so nothing is blended or disposed of.

use std::io::Write;

use ::png::{BitDepth, DeflateCompression, EncodingError, Filter, Writer};
use parapara_core::{Animation, Result, TICKS_PER_SECOND, Within, limits};

use crate::png::{bit_depth, convert_error, encoder, pack};
use crate::raster::{Raster, Rect};

/// One frame of the file.
struct Step {
    /// The frame of the animation that it shows.
    frame: usize,
    rect: Rect,
    ticks: u16,
}

/// Writes `animation`, `scale` times as wide and high. Equal frames in a row become one.
///
/// The frames are decoded twice, because the file states their number before the first.
pub fn write(mut out: impl Write, animation: &mut dyn Animation, scale: usize) -> Result<()> {
    encode(&mut out, animation, scale)
}

fn encode(out: &mut dyn Write, animation: &mut dyn Animation, scale: usize) -> Result<()> {
    let info = animation.info().clone();
    let raster = Raster::of_animation(&info, scale)?;
    limits::OUTPUT_SECONDS.check(info.ticks() / u64::from(TICKS_PER_SECOND))?;
    let steps = plan(raster, animation, &info.durations)?;
    let depth = bit_depth(&info.palette);

    let mut encoder = encoder(out, raster, &info.palette);
    encoder.set_deflate_compression(DeflateCompression::Level(6));
    // Differences between indices mean nothing, except that a repeated row becomes all zeros.
    encoder.set_filter(if raster.scale == 1 { Filter::NoFilter } else { Filter::Up });
    encoder.set_animated(steps.len() as u32, if info.looping { 0 } else { 1 }).map_err(convert_error)?;
    let mut writer = encoder.write_header().map_err(convert_error)?;
    for Step { frame, mut rect, ticks } in steps {
        if depth != BitDepth::Eight {
            // FFmpeg misplaces packed pixels in a frame that does not start at the left edge.
            rect.left = 0;
        }
        let rows = pack(raster, raster.frame(animation, frame)?.pixels, rect, depth);
        write_frame(&mut writer, raster.scaled(rect), ticks, &rows).map_err(convert_error)?;
    }
    writer.finish().map_err(convert_error)
}

fn plan(raster: Raster, animation: &mut dyn Animation, durations: &[u32]) -> Result<Vec<Step>> {
    let mut steps: Vec<Step> = Vec::new();
    let mut shown = vec![0; raster.width * raster.height];
    for (index, &duration) in durations.iter().enumerate() {
        let frame = raster.frame(animation, index)?;
        let changed = match index {
            0 => Some(raster.whole()),
            _ => raster.changed_rect(&shown, frame.pixels, frame.changed_rows),
        };
        if let Some(rect) = changed {
            let span = raster.span(&(rect.top..rect.bottom));
            raster.check_indices(&frame.pixels[span.clone()]).within(format_args!("frame {index}"))?;
            shown[span.clone()].copy_from_slice(&frame.pixels[span]);
            steps.push(Step { frame: index, rect, ticks: 0 });
        }
        // What a 16-bit delay cannot hold goes to further frames that change nothing.
        let mut remaining = duration;
        while let Some(step) = steps.last_mut() {
            let added = remaining.min((u16::MAX - step.ticks).into());
            step.ticks += added as u16;
            remaining -= added;
            if remaining == 0 {
                break;
            }
            steps.push(Step { frame: index, rect: Rect::CORNER, ticks: 0 });
        }
    }
    Ok(steps)
}

fn write_frame(writer: &mut Writer<impl Write>, rect: Rect, ticks: u16, rows: &[u8]) -> Result<(), EncodingError> {
    // The size is checked against the position, so the last frame's has to go first.
    writer.reset_frame_position()?;
    writer.set_frame_dimension(rect.width() as u32, rect.height() as u32)?;
    writer.set_frame_position(rect.left as u32, rect.top as u32)?;
    writer.set_frame_delay(ticks, TICKS_PER_SECOND as u16)?;
    writer.write_image_data(rows)
}
