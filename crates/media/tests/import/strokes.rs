//! Thin lines in pictures that are shrunk.

use parapara_media::import::{Dither, Fit};

use crate::support::*;

#[test]
fn thin_lines_stay_whole_and_thin() {
    for (paper, pen, ink) in [(255.0, 0.0, 1), (255.0, 128.0, 1), (0.0, 255.0, 0)] {
        // A ring, a slanting line through it, and an orange bar below.
        let picture = bitmap(800, 600, |x, y| {
            let (across, down) = (x as f64 - 400.0, y as f64 - 280.0);
            let distance = (across.hypot(down) - 200.0).abs().min((0.5 * across - 0.866 * down).abs());
            let level = paper + (pen - paper) * (1.0 - distance).max(0.0);
            if (560..564).contains(&y) { [255, 165, 0, 255] } else { grey(level as usize) }
        });
        for dither in [Dither::Auto, Dither::Threshold] {
            let pixels = reducer(Fit::Fit, dither).reduce(&picture).unwrap().pixels;
            let (lines, bar) = pixels.split_at(175 * 256);
            assert_eq!(pieces(lines, ink), 1, "{pen} on {paper}, {dither:?}");
            assert!((0.013..0.022).contains(&share(lines, ink)), "{}", share(lines, ink));
            assert!(bar.chunks(256).any(|row| row.iter().all(|&pixel| pixel == row[0] && pixel != 1 - ink)));
        }
    }
}

#[test]
fn shapes_on_paper_keep_their_tone() {
    let picture = bitmap(800, 600, |x, _| grey(if x < 200 { 128 } else { 255 }));
    let pixels = reducer(Fit::Fit, Dither::Auto).reduce(&picture).unwrap().pixels;
    assert!((share(&pixels, 1) - 0.125).abs() < 0.01);
}

#[test]
fn faint_stars_in_a_grainy_sky_are_not_strokes() {
    let star = |x: usize, y: usize| if x.is_multiple_of(8) && y.is_multiple_of(8) { 60 } else { 0 };
    let sky = bitmap(512, 384, |x, y| grey(10 + random(x / 2, y / 2, 1, 7) + star(x / 2, y / 2)));
    assert_eq!(share(&reducer(Fit::Fit, Dither::Threshold).reduce(&sky).unwrap().pixels, 0), 0.0);
}
