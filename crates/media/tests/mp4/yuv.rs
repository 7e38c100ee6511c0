//! Compares decoded pictures with the frames that went in.

use crate::clips::{Clip, DSI, Movie, Sample, THREE_DS, many_colours};

/// Turns a movie into 4:2:0 pictures, one after another, from the key frame with this sample number on.
pub type Decoder = fn(&Movie, usize) -> Vec<u8>;

/// BT.709 in limited range.
fn ideal([red, green, blue, _]: [u8; 4]) -> [f32; 3] {
    let rows = [
        (16.0, [0.182586, 0.614231, 0.062007]),
        (128.0, [-0.100644, -0.338572, 0.439216]),
        (128.0, [0.439216, -0.398942, -0.040274]),
    ];
    rows.map(|(base, [r, g, b])| base + r * f32::from(red) + g * f32::from(green) + b * f32::from(blue))
}

/// What a player makes of the samples, in red, green and blue.
fn shown(samples: [u8; 3]) -> [f32; 3] {
    let [luma, blue, red] = samples.map(f32::from);
    let (luma, blue, red) = (1.164384 * (luma - 16.0), blue - 128.0, red - 128.0);
    [luma + 1.792741 * red, luma - 0.213249 * blue - 0.532909 * red, luma + 2.112402 * blue]
        .map(|value| value.clamp(0.0, 255.0))
}

/// Calls `visit` with the plane, the palette indices that it covers, and the value of every decoded sample.
fn compare(clip: &Clip, scale: usize, samples: &[Sample], decoded: &[u8], mut visit: impl FnMut(usize, [u8; 4], u8)) {
    let (width, height) = (clip.info.width, clip.info.height);
    let size = [width, height].map(|side| (side * scale).next_multiple_of(2));
    assert_eq!(decoded.len(), samples.len() * size[0] * size[1] * 3 / 2);
    let [columns, rows] = [(size[0], width), (size[1], height)]
        .map(|(coded, side)| (0..coded).map(|at| (at / scale).min(side - 1)).collect::<Vec<_>>());
    let mut values = decoded.iter();
    for sample in samples {
        let pixels = &clip.frames[clip.frame_at((sample.start + sample.seconds / 2.0) * 120.0)];
        for (plane, step) in [(0, 1), (1, 2), (2, 2)] {
            for rows in rows.chunks(step) {
                let (top, bottom) = (&pixels[rows[0] * width..], &pixels[rows[step - 1] * width..]);
                for columns in columns.chunks(step) {
                    let (left, right) = (columns[0], columns[step - 1]);
                    visit(plane, [top[left], top[right], bottom[left], bottom[right]], *values.next().unwrap());
                }
            }
        }
    }
}

/// Each colour must have one value in each plane, wherever and whenever it is shown.
fn assert_exact(clip: &Clip, scale: usize, samples: &[Sample], decoded: &[u8]) {
    let mut seen = [[None; 3]; 8];
    compare(clip, scale, samples, decoded, |plane, [index, ..], value| {
        assert_eq!(value, *seen[usize::from(index)][plane].get_or_insert(value), "colour {index}, plane {plane}");
    });
    for (index, (values, &colour)) in seen.iter().zip(&clip.info.palette).enumerate() {
        // White may lie above white, which looks the same.
        let luma_tolerance = *[2.01, 3.0].get(index).unwrap_or(&0.5);
        if let [Some(luma), Some(blue), Some(red)] = *values {
            let near = shown([luma, blue, red])
                .iter()
                .zip(colour)
                .all(|(&shown, wanted)| (shown - f32::from(wanted)).abs() <= 5.0);
            assert!(near, "{colour:?}: {values:?}");
        }
        assert!(index > 0 || values[0].is_none_or(|white| white >= 235));
        for ((value, ideal), tolerance) in values.iter().zip(ideal(colour)).zip([luma_tolerance, 3.5, 3.5]) {
            assert!(value.is_none_or(|value| (f32::from(value) - ideal).abs() <= tolerance), "{colour:?}: {values:?}");
        }
    }
}

/// The largest error of a sample, and the peak signal-to-noise ratio in decibels.
pub fn errors(clip: &Clip, scale: usize, samples: &[Sample], decoded: &[u8]) -> (f32, f64) {
    let colours: Vec<_> = clip.info.palette.iter().copied().map(ideal).collect();
    let (mut worst, mut energy, mut count) = (0.0f32, 0.0, 0.0);
    compare(clip, scale, samples, decoded, |plane, indices, value| {
        let error =
            indices.iter().map(|&index| colours[usize::from(index)][plane]).sum::<f32>() / 4.0 - f32::from(value);
        (worst, energy, count) = (worst.max(error.abs()), energy + f64::from(error * error), count + 1.0);
    });
    (worst, 10.0 * (255.0 * 255.0 * count / energy).log10())
}

pub fn check_exact_scales(decode: Decoder) {
    let eight = [0xFFFFFF, 0x000000, 0xFF0000, 0x00FF00, 0x0000FF, 0xFFFF00, 0x808080, 0xFF00FF];
    let cases: [(_, &[u32], _, _); 7] = [
        ((256, 192), &DSI, 4, 16),
        ((320, 240), &THREE_DS, 4, 16),
        ((64, 48), &DSI, 4, 300),
        ((32, 32), &eight, 4, 80),
        ((4, 4), &DSI[..2], 4, 20),
        ((34, 22), &THREE_DS, 8, 40),
        ((16, 12), &DSI, 12, 20),
    ];
    for (size, palette, scale, frames) in cases {
        let clip = Clip::drawn(size, palette, &vec![4; frames]);
        let movie = clip.encode(scale, None);
        assert_exact(&clip, scale, &movie.samples(0), &decode(&movie, 0));
    }
}

pub fn check_bars_and_noise(decode: Decoder) {
    for (canvas, scale, size, corner) in
        [("9:4", 4, (54, 24), (11, 0)), ("2:3", 4, (32, 48), (0, 12)), ("1:1", 8, (32, 32), (0, 4))]
    {
        let clip = Clip::drawn((32, 24), &THREE_DS, &[4; 60]);
        let movie = clip.encode_with(|options| (options.scale, options.canvas) = (scale, canvas.parse().ok()));
        assert_exact(&clip.matted(size, corner), scale, &movie.samples(0), &decode(&movie, 0));
    }
    let extremes = [0xFFFFFF, 0x000000, 0xFF0000, 0x00FFFF, 0x0000FF, 0xFFFF00, 0x00FF00, 0xFF00FF];
    for palette in [&DSI[..2], &DSI, &THREE_DS, &extremes] {
        let clip = Clip::noise((64, 48), palette, 4);
        let movie = clip.encode(4, None);
        assert_exact(&clip, 4, &movie.samples(0), &decode(&movie, 0));
    }
}

pub fn check_other_scales(decode: Decoder) {
    let many = many_colours();
    let cases: [(_, &[u32], _, _); 9] = [
        ((256, 192), &DSI, 1, 30),
        ((256, 192), &DSI, 2, 16),
        ((64, 48), &THREE_DS, 3, 300),
        ((64, 48), &DSI, 5, 40),
        ((33, 21), &DSI, 3, 40),
        ((33, 21), &DSI, 4, 40),
        ((97, 65), &many, 1, 40),
        ((32, 32), &many, 4, 40),
        ((1, 1), &many[..1], 1, 3),
    ];
    for (size, palette, scale, frames) in cases {
        let clip = Clip::drawn(size, palette, &vec![4; frames]);
        let movie = clip.encode(scale, None);
        let (worst, decibels) = errors(&clip, scale, &movie.samples(0), &decode(&movie, 0));
        println!("{size:?} at {scale}x: off by at most {worst}, {decibels:.1} dB");
        assert!(worst <= 12.0 && decibels > 42.0, "{size:?} at {scale}x: off by {worst}, {decibels} dB");
    }
}

/// Decoding from any key frame must give what playing up to it gives, also where it falls inside a long frame.
pub fn check_seeking(decode: Decoder) {
    let clip = Clip::drawn((32, 24), &DSI, &[[240, 4, 30, 1500, 61], [6, 10, 120, 240, 240]].concat().repeat(2));
    for scale in [4, 3] {
        let movie = clip.encode(scale, None);
        let (samples, all) = (movie.samples(0), decode(&movie, 0));
        if scale == 4 {
            assert_exact(&clip, scale, &samples, &all);
        }
        let keys: Vec<_> = (1..samples.len()).filter(|&number| samples[number].key).collect();
        assert!(keys.len() >= 4);
        for key in keys {
            assert!(decode(&movie, key) == all[all.len() / samples.len() * key..], "from sample {key} at {scale}x");
        }
    }
}
