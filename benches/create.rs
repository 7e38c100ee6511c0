//! Times making a note from pictures in memory, on one thread: `cargo bench --bench create`.

use std::hint::black_box;
use std::time::{Duration, Instant};

use parapara_core::Result;
use parapara_flipnote::ppm::{Draft, Frame, HEIGHT, Layer, PALETTE, Paper, Pen, SAMPLE_RATE, WIDTH};
use parapara_flipnote::{ConsoleId, Timestamp, Track};
use parapara_media::import::{Bitmap, Dither, Fit, Reduced, Reducer};

const FRAMES: usize = 999;

/// The time that this thread has run, where the system tells it, and otherwise the time since `start`.
fn spent(start: Instant) -> Duration {
    let counters = std::fs::read_to_string("/proc/thread-self/schedstat").unwrap_or_default();
    counters.split(' ').next().and_then(|field| field.parse().ok()).map_or(start.elapsed(), Duration::from_nanos)
}

fn report<T>(job: &str, mut run: impl FnMut() -> Result<T>) -> Result<()> {
    let (start, mut best) = (Instant::now(), Duration::MAX);
    for _ in 0..3 {
        let before = spent(start);
        black_box(run()?);
        best = best.min(spent(start) - before);
    }
    println!("{job}: {:.3} s", best.as_secs_f64());
    Ok(())
}

/// Waves of colour that cross each other, with grain, so that no pixel stands still.
fn picture(time: usize) -> Bitmap {
    let wave = |phase: usize| (phase % 480).abs_diff(240) as u8;
    let pixel = |at: usize| {
        let (x, y) = (at % WIDTH, at / WIDTH);
        let grain = ((at + time * 7919) as u32).wrapping_pow(2).wrapping_mul(0x9E37_79B9) >> 29;
        let [red, green, blue] = [2 * x + y + 5 * time, x + 3 * y + 7 * time, 3 * (WIDTH - x) + y + 3 * time]
            .map(|phase| wave(phase) + grain as u8);
        [red, green, blue, 255]
    };
    Bitmap { width: WIDTH, height: HEIGHT, pixels: (0..WIDTH * HEIGHT).map(pixel).collect() }
}

/// A blank frame for each choice of paper and pens.
fn blanks() -> Vec<Frame> {
    let pens = [[Pen::Inverse, Pen::Red], [Pen::Inverse, Pen::Blue], [Pen::Red, Pen::Blue]];
    [Paper::White, Paper::Black].map(|paper| pens.map(|pens| Frame { paper, pens, ..Frame::default() })).concat()
}

fn reducer(dither: Dither) -> Reducer {
    let sets = blanks().iter().map(|blank| blank.colours().into()).collect();
    Reducer::new(WIDTH, HEIGHT, &PALETTE, sets, Fit::Fit, dither)
}

fn frame(Reduced { inks, pixels, .. }: Reduced) -> Frame {
    let blank = blanks().into_iter().find(|blank| blank.colours() == inks[..]).expect("one of the sets");
    Frame { layers: [inks[1], inks[2]].map(|ink| Layer::from_fn(|x, y| pixels[y * WIDTH + x] == ink)), ..blank }
}

fn main() -> Result<()> {
    let pictures: Vec<Bitmap> = (0..FRAMES).map(picture).collect();
    let wave = |n: f32| (n * 0.31).sin() * 9000.0 + (n * n * 1e-6).sin() * 9000.0;
    let sound: Vec<i16> = (0..60 * SAMPLE_RATE).map(|n| wave(n as f32) as i16).collect();

    report("999 pictures and 60 s of sound to a note", || {
        let (mut draft, mut reducer) = (Draft::new("bench", ConsoleId(0), Timestamp(0))?, reducer(Dither::Auto));
        for picture in &pictures {
            draft.push(frame(reducer.reduce(picture)?));
        }
        draft.set_track(Track::Bgm, &sound)?;
        draft.to_bytes()
    })?;
    for dither in [Dither::Auto, Dither::Threshold, Dither::Ordered, Dither::Diffusion] {
        report(&format!("999 pictures reduced, {dither:?}"), || {
            let mut reducer = reducer(dither);
            pictures.iter().try_for_each(|picture| reducer.reduce(picture).map(|reduced| drop(black_box(reduced))))
        })?;
    }
    Ok(())
}
