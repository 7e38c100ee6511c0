use parapara_core::Rgba;
use parapara_media::import::{Bitmap, Dither, Fit, Reducer};

pub const PALETTE: [Rgba; 4] = [[255; 4], [14, 14, 14, 255], [255, 42, 42, 255], [10, 57, 255, 255]];
pub const DITHERS: [Dither; 4] = [Dither::Auto, Dither::Threshold, Dither::Ordered, Dither::Diffusion];
pub const SETS: [[u8; 3]; 6] = [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 0, 2], [1, 0, 3], [1, 2, 3]];

pub fn reducer(fit: Fit, dither: Dither) -> Reducer {
    Reducer::new(256, 192, &PALETTE, SETS.map(Vec::from).into(), fit, dither)
}

pub fn grid<T>(width: usize, height: usize, value: impl Fn(usize, usize) -> T) -> Vec<T> {
    (0..width * height).map(|at| value(at % width, at / width)).collect()
}

pub fn bitmap(width: usize, height: usize, colour: impl Fn(usize, usize) -> Rgba) -> Bitmap {
    Bitmap { width, height, pixels: grid(width, height, colour) }
}

pub fn grey(level: usize) -> Rgba {
    [level as u8, level as u8, level as u8, 255]
}

/// A repeatable random number below `end`.
pub fn random(x: usize, y: usize, seed: usize, end: usize) -> usize {
    let stir = |value: u64| (value ^ value >> 29).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (stir(stir(x as u64 | (y as u64) << 20 | (seed as u64) << 40)) >> 33) as usize % end
}

pub fn share(pixels: &[u8], ink: u8) -> f64 {
    pixels.iter().filter(|&&pixel| pixel == ink).count() as f64 / pixels.len() as f64
}

/// How many separate pieces `ink` forms, where corners join.
pub fn pieces(pixels: &[u8], ink: u8) -> usize {
    let mut left: Vec<bool> = pixels.iter().map(|&pixel| pixel == ink).collect();
    let mut count = 0;
    while let Some(start) = left.iter().position(|&inked| inked) {
        count += 1;
        let mut open = vec![start];
        while let Some(at) = open.pop() {
            if left.get_mut(at).is_some_and(std::mem::take) {
                open.extend([1, 255, 256, 257].into_iter().flat_map(|step| [at + step, at.wrapping_sub(step)]));
            }
        }
    }
    count
}
