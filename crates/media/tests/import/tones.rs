//! Pictures that have to be dithered.

use parapara_core::Rgba;
use parapara_media::import::{Dither, Fit, Reducer};

use crate::support::*;

/// Noise of up to 8 levels on each channel, with a standard deviation of 3.7.
fn noisy(colour: Rgba, x: usize, y: usize, time: usize) -> Rgba {
    let noise = |seed| (random(x, y, 8 * time + seed, 9) + random(x, y, 8 * time + seed + 4, 9)) as i8 - 8;
    let [red, green, blue] = [0, 1, 2].map(|channel| colour[channel].saturating_add_signed(noise(channel)));
    [red, green, blue, 255]
}

#[test]
fn greys_keep_their_tone_in_black_and_white() {
    for dither in [Dither::Auto, Dither::Ordered, Dither::Diffusion] {
        for level in [40, 90, 128, 180] {
            let mut reducer = reducer(Fit::Fit, dither);
            reducer.reduce(&bitmap(256, 192, |x, _| [x as u8, 40, 255 - x as u8, 255])).unwrap();
            let pixels = reducer.reduce(&bitmap(256, 192, |_, _| grey(level))).unwrap().pixels;
            assert!(pixels.iter().all(|&ink| ink < 2), "{dither:?} {level}");
            assert!((share(&pixels, 0) - level as f64 / 255.0).abs() < 0.05, "{dither:?} {level}");
        }
    }
}

#[test]
fn shrinking_averages_fine_detail() {
    let picture = bitmap(1024, 768, |x, _| PALETTE[usize::from(x % 4 == 0)]);
    let pixels = reducer(Fit::Fit, Dither::Ordered).reduce(&picture).unwrap().pixels;
    assert!((share(&pixels, 1) - 0.25).abs() < 0.03);
}

#[test]
fn dull_grainy_paper_is_clean_and_thin_lines_are_whole() {
    for paper in [grey(250), grey(222), [245, 238, 220, 255]] {
        let picture = bitmap(256, 192, |x, y| noisy(if x % 16 == 8 { grey(110) } else { paper }, x, y, 0));
        let pixels = reducer(Fit::Fit, Dither::Auto).reduce(&picture).unwrap().pixels;
        let wrong = pixels.iter().enumerate().filter(|&(at, &ink)| ink != u8::from(at % 16 == 8)).count();
        assert!(wrong < 10, "{wrong} on {paper:?}");
    }
}

#[test]
fn still_areas_hold_through_noise_and_nearby_movement() {
    for dither in DITHERS {
        let mut reducer = reducer(Fit::Fit, dither);
        let frames = (0..24).map(|time| {
            let scene = |x: usize, y: usize| match y < 32 && x / 10 == time {
                true => grey(255),
                false => [x as u8, (x * y / 256) as u8, y as u8 / 2, 255],
            };
            reducer.reduce(&bitmap(256, 192, |x, y| noisy(scene(x, y), x, y, time))).unwrap().pixels.split_off(40 * 256)
        });
        let frames: Vec<_> = frames.collect();
        let flips = frames.windows(2).flat_map(|pair| pair[0].iter().zip(&pair[1])).filter(|(a, b)| a != b).count();
        assert!(flips / 23 < frames[0].len() / 500, "{dither:?}: {} a frame", flips / 23);
    }
}

#[test]
fn a_slow_fade_is_followed() {
    for dither in [Dither::Ordered, Dither::Diffusion] {
        let mut reducer = reducer(Fit::Fit, dither);
        for level in (60..200).step_by(3) {
            let pixels = reducer.reduce(&bitmap(256, 192, |x, y| noisy(grey(level), x, y, level))).unwrap().pixels;
            assert!((share(&pixels, 0) - level as f64 / 255.0).abs() < 0.09, "{dither:?} {level}");
        }
    }
}

#[test]
fn pens_follow_the_picture_but_not_a_near_tie_and_paper_stays() {
    let mut reducer = reducer(Fit::Fit, Dither::Auto);
    let mut inks = |red: usize, white: usize| {
        let colour = |x, y| match (y < 40, x < red, x < white) {
            (true, true, _) => [240, 40, 40, 255],
            (true, false, _) => [20, 60, 240, 255],
            (false, _, light) => grey(if light { 252 } else { 4 }),
        };
        reducer.reduce(&bitmap(256, 192, colour)).unwrap().inks
    };
    assert_eq!(inks(250, 200), [0, 1, 2]);
    for (red, white) in [(135, 120), (120, 135), (135, 120)] {
        assert_eq!(inks(red, white), [0, 1, 2]);
    }
    assert_eq!(inks(10, 30), [0, 1, 3]);
}

#[test]
fn six_inks_mix_orange_from_red_and_yellow_and_grey_from_neither() {
    let palette = [&PALETTE[..], &[[255, 231, 0, 255], [0, 130, 50, 255]]].concat();
    let mut reducer = Reducer::new(320, 240, &palette, vec![(0..6).collect()], Fit::Fit, Dither::Auto);
    let orange = reducer.reduce(&bitmap(4, 3, |_, _| [255, 140, 20, 255])).unwrap().pixels;
    assert!(share(&orange, 2) > 0.3 && share(&orange, 4) > 0.3);
    assert!(reducer.reduce(&bitmap(256, 192, |x, _| grey(x))).unwrap().pixels.iter().all(|&ink| ink < 2));
}

#[test]
fn a_thin_red_line_stays_red() {
    let picture = bitmap(256, 192, |x, _| if x % 16 == 8 { [250, 30, 30, 255] } else { grey(250) });
    let pixels = reducer(Fit::Fit, Dither::Auto).reduce(&picture).unwrap().pixels;
    assert!(pixels == grid(256, 192, |x, _| if x % 16 == 8 { 2 } else { 0 }));
}

#[test]
fn a_hue_that_the_console_lacks_becomes_grey() {
    let coloured = |colour: Rgba| {
        let pixels = reducer(Fit::Fit, Dither::Auto).reduce(&bitmap(256, 192, |_, _| colour)).unwrap().pixels;
        share(&pixels, 2) + share(&pixels, 3)
    };
    for lacking in [[140, 180, 40, 255], [0, 160, 0, 255], [250, 230, 20, 255], [30, 200, 190, 255]] {
        assert_eq!(coloured(lacking), 0.0, "{lacking:?}");
    }
    for near in [[225, 160, 130, 255], [255, 120, 20, 255], [110, 170, 240, 255], [130, 30, 170, 255]] {
        assert!(coloured(near) > 0.15, "{near:?}");
    }
}

#[test]
fn bars_keep_their_colour_through_a_fade() {
    for levels in [[250, 180, 90, 5], [255, 255, 0, 0], [0, 30, 200, 255]] {
        let mut reducer = reducer(Fit::Fit, Dither::Auto);
        let bars = levels.map(|level| reducer.reduce(&bitmap(64, 112, |_, _| grey(level))).unwrap().pixels[0]);
        assert_eq!(bars, [u8::from(levels[0] < 128); 4]);
    }
}

#[test]
fn yellow_and_green_stay_visible_and_grey_beside_red_and_blue() {
    let colours = [[255, 0, 0, 255], [0, 0, 255, 255], [255, 255, 0, 255], [0, 130, 0, 255], grey(255), grey(255)];
    let pixels = reducer(Fit::Fit, Dither::Auto).reduce(&bitmap(256, 192, |_, y| colours[y / 32])).unwrap().pixels;
    for band in pixels.chunks(32 * 256).skip(2).take(2).map(|band| &band[512..30 * 256]) {
        assert!(band.iter().all(|&ink| ink < 2) && share(band, 1) > 0.15);
    }
}
