//! Times making a screen from a 512x512 picture with 16 palettes, on one thread: `cargo bench --bench import`.

use std::time::{Duration, Instant};

use parapara_core::{Result, Rgba};
use parapara_nitro::graphics::import::{Artwork, Options, screen, sheet};

const SIDE: usize = 512;

/// Waves of colour with grain: like a photograph, it has thousands of colours and no two tiles alike.
fn pixel(at: usize) -> Rgba {
    let (x, y) = (at % SIDE, at / SIDE);
    let grain = |salt: usize| ((at * 3 + salt) as u32).wrapping_pow(2).wrapping_mul(0x9E37_79B9) >> 28;
    let wave = |phase: usize, salt: usize| (phase % 480).abs_diff(240) as u8 + grain(salt) as u8;
    [wave(2 * x + y, 0), wave(x + 3 * y, 1), wave(3 * (SIDE - x) + y, 2), 0xFF]
}

fn report(job: &str, run: impl Fn() -> Result<()>) -> Result<()> {
    let mut best = Duration::MAX;
    for _ in 0..5 {
        let start = Instant::now();
        run()?;
        best = best.min(start.elapsed());
    }
    println!("{job}: {:.3} s", best.as_secs_f64());
    Ok(())
}

fn main() -> Result<()> {
    let pixels: Vec<_> = (0..SIDE * SIDE).map(pixel).collect();
    let artwork = Artwork { width: SIDE, height: SIDE, pixels: &pixels, indexed: None };
    let mut options = Options::default();
    report("sheet, one palette", || sheet(&artwork, &options).map(drop))?;
    (options.palettes, options.merge_similar) = (Some(16), true);
    report("screen, 16 palettes, 4,096 tiles merged to 1,024", || screen(&artwork, &options).map(drop))
}
