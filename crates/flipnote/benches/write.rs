//! Times the writer on one thread: `cargo bench -p parapara-flipnote --bench write`.

use std::hint::black_box;
use std::time::Instant;

use parapara_flipnote::ppm::{Draft, Frame, Layer, SAMPLE_RATE};
use parapara_flipnote::{ConsoleId, Timestamp, Track};

fn report<T>(job: &str, mut run: impl FnMut() -> T) {
    let time = |_| {
        let start = Instant::now();
        black_box(run());
        start.elapsed()
    };
    println!("{job}: {:.3} s", (0..7).map(time).min().unwrap_or_default().as_secs_f64());
}

/// A moving gradient, dithered by carrying the error along, so that every line of every frame is different.
fn dithered(time: usize) -> Layer {
    let mut error = 0.0;
    Layer::from_fn(|x, y| {
        error += ((x + 2 * y + 3 * time) % 301) as f32 / 301.0;
        let ink = error >= 0.5;
        error -= f32::from(ink);
        ink
    })
}

fn main() -> parapara_core::Result<()> {
    let blank = Draft::new("bench", ConsoleId(0), Timestamp(0))?;
    let mut draft = blank.clone();
    draft
        .insert(0, (0..999).map(|time| Frame { layers: [dithered(time), dithered(time + 70)], ..Frame::default() }))?;
    report("999 frames, both layers dithered", || draft.to_bytes());

    let wave = |n: f32| (n * 0.31).sin() * 9000.0 + (n * n * 1e-6).sin() * 9000.0;
    let sound: Vec<i16> = (0..60 * SAMPLE_RATE).map(|n| wave(n as f32) as i16).collect();
    report("60 s of sound", || blank.clone().set_track(Track::Bgm, &sound));
    Ok(())
}
