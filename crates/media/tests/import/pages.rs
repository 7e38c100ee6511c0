//! Photographs of drawings on paper.

use parapara_core::Rgba;
use parapara_media::import::{Adjustments, Bitmap, Dither, Fit, Reading, Reduced};

use crate::support::*;

/// A pencil ring with a slanting line through it, two pixels wide in 768x576, on warm and grainy paper.
fn photograph(light: impl Fn(f64, f64) -> f64, print: impl Fn(f64, f64) -> [f64; 3]) -> Bitmap {
    bitmap(768, 576, |x, y| {
        let (across, down) = (x as f64 - 384.0, y as f64 - 288.0);
        let line = if across.abs() < 250.0 { (0.5 * across - 0.866 * down).abs() } else { 9.0 };
        let pencil = 1.0 - 0.45 * (1.5 - (across.hypot(down) - 200.0).abs().min(line)).clamp(0.0, 1.0);
        let (light, print) = (light(x as f64, y as f64), print(x as f64, y as f64));
        let level =
            |at: usize| ([235.0, 225.0, 205.0][at] * light * pencil * print[at]) as u8 + random(x, y, at, 9) as u8;
        [level(0), level(1), level(2), 255]
    })
}

fn uneven(x: f64, y: f64) -> f64 {
    0.65 + x / 3000.0 + y / 8000.0
}

/// With the soft-edged shadow of a hand across the ring.
fn shadowed(x: f64, y: f64) -> f64 {
    uneven(x, y) * (1.0 - 0.4 * ((x + y / 2.0 - 600.0) / 24.0).clamp(0.0, 1.0))
}

fn unprinted(_: f64, _: f64) -> [f64; 3] {
    [1.0; 3]
}

/// Blue lines, a little askew.
fn lined(x: f64, y: f64) -> [f64; 3] {
    let cover = (1.2 - ((y + x / 40.0) % 26.0 - 13.0).abs()).clamp(0.0, 1.0);
    [0.3, 0.2, 0.08].map(|depth| 1.0 - depth * cover)
}

fn reduced(picture: &Bitmap, adjustments: Adjustments) -> Reduced {
    reducer(Fit::Fit, Dither::Auto).adjusted(adjustments).reduce(picture).unwrap()
}

#[test]
fn pencil_lines_are_whole_on_clean_paper_in_any_light() {
    let pages = [
        (photograph(uneven, unprinted), Reading::Drawing),
        (photograph(shadowed, unprinted), Reading::Drawing),
        (photograph(shadowed, lined), Reading::RuledDrawing),
    ];
    for (number, (picture, reading)) in pages.iter().enumerate() {
        let Reduced { pixels, reading: found, .. } = reduced(picture, Adjustments::default());
        assert_eq!((found, pieces(&pixels, 1)), (*reading, 1), "page {number}");
        // The ring is closed, and so keeps the paper inside it from that outside.
        let solid: Vec<u8> =
            (0..pixels.len()).map(|at| u8::from(pixels[at] != 0 || pixels.get(at + 1) != Some(&0))).collect();
        assert_eq!(pieces(&solid, 0), 3, "page {number}");
        assert!((0.01..0.022).contains(&(1.0 - share(&pixels, 0))), "page {number}: {}", share(&pixels, 0));
    }
}

#[test]
fn the_guess_can_be_overridden_and_the_paper_chosen() {
    let picture = photograph(uneven, unprinted);
    assert!(share(&reduced(&picture, Adjustments { drawing: Some(false), ..Default::default() }).pixels, 1) > 0.2);
    let on_black = reduced(&picture, Adjustments { paper: Some(1), ..Default::default() }).pixels;
    assert!(pieces(&on_black, 0) == 1 && share(&on_black, 1) > 0.97);
    let mut reducer = reducer(Fit::Fit, Dither::Ordered);
    assert_eq!(reducer.reduce(&picture).unwrap().reading, Reading::Picture);
    let said = reducer.adjusted(Adjustments { drawing: Some(true), ..Default::default() }).reduce(&picture).unwrap();
    assert_eq!(pieces(&said.pixels, 1), 1);
}

#[test]
fn other_pictures_keep_their_tones() {
    let is_outline = |x: usize, y: usize| x.is_multiple_of(64) || y == 96;
    let pictures: [&dyn Fn(usize, usize) -> Rgba; 5] = [
        &|x, y| grey(if is_outline(x, y) { 90 } else { [226, 214, 222][x / 90] }),
        &|x, _| grey(120 + x / 2),
        &|x, y| grey(150 + random(x / 2, y / 2, 0, 90)),
        &|x, y| if is_outline(x, y) { grey(0) } else { grey([230, 150][(x + 20) / 64 % 2]) },
        &|x, y| if is_outline(x, y) { grey(0) } else { [120, 170, 250, 255] },
    ];
    for (number, pixel) in pictures.into_iter().enumerate() {
        assert_eq!(
            reduced(&bitmap(256, 192, pixel), Adjustments::default()).reading,
            Reading::Picture,
            "picture {number}"
        );
    }
}

#[test]
fn a_page_of_any_size_can_be_called_a_drawing() {
    for (width, height) in [(1, 1), (900, 1), (1, 900), (300, 7), (33, 200)] {
        let picture = bitmap(width, height, |x, y| grey(random(x, y, 0, 256)));
        assert_eq!(
            reduced(&picture, Adjustments { drawing: Some(true), ..Default::default() }).pixels.len(),
            256 * 192
        );
    }
}

#[test]
fn a_scene_is_judged_when_it_starts_or_when_its_blank_page_is_drawn_on() {
    let drawing = photograph(uneven, unprinted);
    let with = |change: &dyn Fn(usize, usize, Rgba) -> Rgba| {
        bitmap(768, 576, |x, y| change(x, y, drawing.pixels[y * 768 + x]))
    };
    let blank = with(&|x, y, _| drawing.pixels[y % 8 * 768 + x]);
    let glinting = with(&|x, y, own| {
        if x > 560 && (40..64).contains(&(x % 96)) && (40..64).contains(&(y % 96)) {
            own.map(|value| value.saturating_add(22))
        } else {
            own
        }
    });
    for (first, second) in [(blank, Reading::Drawing), (glinting, Reading::Picture)] {
        let mut reducer = reducer(Fit::Fit, Dither::Auto);
        assert_eq!(
            [&first, &drawing].map(|picture| reducer.reduce(picture).unwrap().reading),
            [Reading::Picture, second]
        );
    }
}

#[test]
fn a_page_of_a_flipbook_shows_nothing_of_the_page_before() {
    let page = |shift: usize, light: f64| {
        let whole = photograph(|x, y| light * uneven(x, y), unprinted);
        bitmap(768, 576, |x, y| whole.pixels[y * 768 + (x + shift).min(767)])
    };
    let clean = |shift: usize| bitmap(768, 576, |x, y| grey(if (x + y / 4) % 300 == shift { 190 } else { 255 }));
    for pages in [[page(0, 1.0), page(14, 0.94), page(30, 1.02)], [0, 14, 30].map(clean)] {
        let mut reducer = reducer(Fit::Fit, Dither::Auto);
        for page in &pages {
            let (in_turn, alone) = (reducer.reduce(page).unwrap().pixels, reduced(page, Adjustments::default()).pixels);
            let is_stray = |at: &usize| {
                in_turn[*at] != 0
                    && [0, 1, 256].iter().all(|step| {
                        [at + step, at.wrapping_sub(*step)]
                            .iter()
                            .all(|&near| alone.get(near).is_none_or(|&ink| ink == 0))
                    })
            };
            assert_eq!((0..alone.len()).filter(is_stray).count(), 0);
            assert!((share(&in_turn, 1) / share(&alone, 1) - 1.0).abs() < 0.05);
        }
    }
}

#[test]
fn thin_lines_on_nothing_get_no_colour_that_they_lack() {
    let lines = |colour: Rgba| bitmap(768, 576, |x, y| if (x + y / 3) % 200 < 4 { colour } else { [0; 4] });
    let (drawing, black_paper) = (
        Adjustments { drawing: Some(true), ..Default::default() },
        Adjustments { paper: Some(1), ..Default::default() },
    );
    for (colour, adjustments) in [(grey(255), drawing), ([255, 235, 0, 255], Adjustments::default())] {
        let pixels = reduced(&lines(colour), adjustments).pixels;
        assert!(share(&pixels, 1) > 0.95 && pieces(&pixels, 0) == 5 && pixels.iter().all(|&ink| ink < 2), "{colour:?}");
    }
    assert_eq!(share(&reduced(&lines(grey(0)), black_paper).pixels, 1), 1.0);
}
