//! Pictures in the palette's colours, and where they land.

use parapara_media::import::{Bitmap, Dither, Fit, Reducer};

use crate::support::*;

#[test]
fn come_through_exactly_at_any_whole_scale_after_any_frame() {
    let pure = [[255; 4], [0, 0, 0, 255], [255, 0, 0, 255], [0, 0, 255, 255]];
    for dither in DITHERS {
        let mut reducer = reducer(Fit::Fit, dither);
        for (nth, set) in SETS.into_iter().enumerate() {
            let (colours, times) = ([PALETTE, pure][nth % 2], 1 + nth % 3);
            let ink = |x, y| set[random(x, y, nth, 5).saturating_sub(2)];
            reducer.reduce(&bitmap(256, 192, |x, y| [x as u8, y as u8, 250, 255])).unwrap();
            let picture = bitmap(256 * times, 192 * times, |x, y| colours[usize::from(ink(x / times, y / times))]);
            let reduced = reducer.reduce(&picture).unwrap();
            assert!(reduced.pixels == grid(256, 192, ink), "{dither:?} {set:?}");
            assert_eq!(reduced.inks, set);
        }
    }
}

#[test]
fn small_art_grows_by_a_whole_number_between_bars_of_paper() {
    let ink = |x, y| [1, 1, 0, 2][random(x, y, 0, 4)];
    let reduced = reducer(Fit::Fit, Dither::Auto).reduce(&bitmap(50, 50, |x, y| PALETTE[ink(x, y)])).unwrap();
    let inside = |x, y| (53..203).contains(&x) && (21..171).contains(&y);
    assert!(
        reduced.pixels == grid(256, 192, |x, y| if inside(x, y) { ink((x - 53) / 3, (y - 21) / 3) as u8 } else { 1 })
    );
}

#[test]
fn enlarged_art_is_shrunk_without_mixing() {
    let picture = bitmap(500, 375, |x, _| PALETTE[x / 5 % 2]);
    let pixels = reducer(Fit::Fit, Dither::Ordered).reduce(&picture).unwrap().pixels;
    assert!(pixels.chunks(256).all(|row| row == &pixels[..256]));
    assert_eq!(pixels[..256].chunk_by(|a, b| a == b).count(), 100);
}

#[test]
fn fill_crops_and_stretch_does_not() {
    let picture = bitmap(512, 192, |x, _| if (128..384).contains(&x) { [250, 30, 30, 255] } else { grey(3) });
    let red = |fit| share(&reducer(fit, Dither::Threshold).reduce(&picture).unwrap().pixels, 2);
    assert_eq!([Fit::Fit, Fit::Fill, Fit::Stretch].map(red), [0.25, 1.0, 0.5]);
}

#[test]
fn a_dark_shape_on_nothing_stays_visible() {
    for dark in [PALETTE[1], grey(5)] {
        let picture = bitmap(256, 192, |x, _| if x < 192 { dark } else { [0; 4] });
        let reduced = reducer(Fit::Fit, Dither::Auto).reduce(&picture).unwrap();
        assert!(reduced.pixels == grid(256, 192, |x, _| u8::from(x < 192)));
        assert_eq!(reduced.inks[0], 0);
    }
}

#[test]
fn any_size_fills_the_canvas_with_the_chosen_inks() {
    for (dither, fit) in DITHERS.into_iter().zip([Fit::Fit, Fit::Fill, Fit::Stretch, Fit::Fit]) {
        let mut reducer = reducer(fit, dither);
        for (width, height) in [(1, 1), (1, 900), (70_000, 1), (2, 3), (255, 193), (257, 191), (600, 401)] {
            let picture = bitmap(width, height, |x, y| [0, 1, 2, 3].map(|seed| random(x, y, seed, 256) as u8));
            let reduced = reducer.reduce(&picture).unwrap();
            assert_eq!(reduced.pixels.len(), 256 * 192);
            assert!(reduced.pixels.iter().all(|ink| reduced.inks.contains(ink)));
        }
    }
}

#[test]
fn unusable_arguments_are_errors() {
    let dot = bitmap(1, 1, |_, _| grey(9));
    for (width, sets) in
        [(0, vec![vec![0]]), (usize::MAX, vec![vec![0]]), (8, vec![]), (8, vec![vec![]]), (8, vec![vec![4]])]
    {
        assert!(Reducer::new(width, 8, &PALETTE, sets, Fit::Fit, Dither::Auto).reduce(&dot).is_err());
    }
    assert!(reducer(Fit::Fit, Dither::Auto).reduce(&Bitmap { width: 2, ..dot }).is_err());
    assert_eq!(("none".parse(), "fill".parse()), (Ok(Dither::Threshold), Ok(Fit::Fill)));
    assert!("crop".parse::<Fit>().unwrap_err().to_string().contains("fit, fill or stretch"));
}
