//! Animated GIF, with exact pixels and only the changed area in each frame.

mod canvas;
mod lzw;

use std::io::Write;

use parapara_core::{Animation, Result, TICKS_PER_SECOND, Within, limits};

use crate::{Tags, raster::Raster};
use canvas::Canvas;

/// In hundredths of a second. Browsers show a frame with a shorter delay for a tenth of a second.
const SHORTEST_DELAY: u64 = 2;

/// Writes `animation`, `scale` times as wide and high. Equal frames in a row become one.
///
/// The running time is rounded to GIF's hundredths of a second, not each delay, so nothing drifts. A frame that would
/// get less than two hundredths, which only happens above 50 frames a second, gives its time to the next.
pub fn write(out: impl Write, animation: &mut dyn Animation, scale: usize) -> Result<()> {
    write_tagged(out, animation, scale, &Tags::default())
}

/// As [`write()`], with `tags` as the lines of a comment.
pub fn write_tagged(mut out: impl Write, animation: &mut dyn Animation, scale: usize, tags: &Tags) -> Result<()> {
    encode(&mut out, animation, scale, tags)
}

fn encode(out: &mut dyn Write, animation: &mut dyn Animation, scale: usize, tags: &Tags) -> Result<()> {
    let info = animation.info().clone();
    let raster = Raster::of_animation(&info, scale)?;
    limits::OUTPUT_SECONDS.check(info.ticks() / u64::from(TICKS_PER_SECOND))?;
    let mut canvas = Canvas::new(out, raster, &info)?;
    let lines = tags.named(["Title", "Author", "Date", "Comment"]).map(|(name, text)| format!("{name}: {text}"));
    canvas.comment(&lines.collect::<Vec<_>>().join("\n"))?;

    // A frame is held back until a different one comes, which settles its delay and what must be erased after it.
    let mut held = vec![0; raster.width * raster.height];
    let mut held_rows = 0..raster.height;
    let (mut ticks, mut start, mut held_start) = (0, 0, 0);
    let mut after_skip = false;
    for (index, &duration) in info.durations.iter().enumerate() {
        let frame = raster.frame(animation, index)?;
        ticks += u64::from(duration);
        let end = hundredths(ticks);
        if end < start + SHORTEST_DELAY && index + 1 < info.durations.len() {
            after_skip = true;
            continue;
        }
        let rows = if std::mem::take(&mut after_skip) { 0..raster.height } else { frame.changed_rows };
        if let Some(rows) = raster.changed_rows(&held, frame.pixels, rows) {
            let span = raster.span(&rows);
            raster.check_indices(&frame.pixels[span.clone()]).within(format_args!("frame {index}"))?;
            if start > 0 {
                let erase = canvas.turning_transparent(&held, frame.pixels, rows.clone());
                canvas.show(&held, held_rows, start - held_start, erase)?;
                (held_rows, held_start) = (rows, start);
            }
            held[span.clone()].copy_from_slice(&frame.pixels[span]);
        }
        start = end;
    }
    canvas.show(&held, held_rows, (start - held_start).max(SHORTEST_DELAY), None)?;
    canvas.finish()
}

fn hundredths(ticks: u64) -> u64 {
    let second = u64::from(TICKS_PER_SECOND);
    (ticks * 100 + second / 2) / second
}
