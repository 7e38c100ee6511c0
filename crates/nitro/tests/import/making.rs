//! New sheets, screens and sprites.

use parapara_core::Rgba;
use parapara_nitro::graphics::import::{self, Made, Options, Sprites};
use parapara_nitro::graphics::*;

use crate::Canvas;

fn colour(number: usize) -> Rgba {
    Colour((number * 37 % 0x8000) as u16).to_rgba()
}

fn noise(x: usize, y: usize) -> usize {
    ((x * 7919 + y * 104_729 + 1) as u32).wrapping_pow(2).wrapping_mul(0x9E37_79B9) as usize >> 12
}

fn options(change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    change(&mut options);
    options
}

pub fn painted(drawing: &Drawing, made: &Made) -> Canvas {
    let tiles = Tiles::parse(&made.tiles.to_bytes().unwrap()).unwrap();
    let palette = Palette::parse(&made.palette.to_bytes().unwrap()).unwrap();
    Canvas::new(drawing.width, drawing.paint(&tiles).rgba(&palette.placed(), false))
}

pub fn shown((made, screen): &(Made, Screen)) -> Canvas {
    painted(&Drawing::screen(&Screen::parse(&screen.to_bytes().unwrap()).unwrap(), &made.tiles).unwrap(), made)
}

/// Imports `frames`, and asserts that each cell shows its frame.
pub fn exact_sprites(frames: &[Canvas], options: &Options) -> (Made, Cells, Animations) {
    let mut sprites = Sprites::new(options);
    frames.iter().for_each(|frame| sprites.add(&frame.artwork(), 3).unwrap());
    let (made, cells, animations) = sprites.finish("walk", PlayMode::Loop).unwrap();
    let cells = Cells::parse(&cells.to_bytes().unwrap()).unwrap();
    assert_eq!(animations.animations[0].frames.len(), frames.len());
    for (frame, step) in frames.iter().zip(&animations.animations[0].frames) {
        let drawing = Drawing::cell(&cells.cells[usize::from(step.cell)], cells.mapping, &made.tiles, false);
        let shown = drawing.map(|drawing| painted(&drawing, &made).shown(drawing.corner)).unwrap_or_default();
        assert!(shown == frame.shown([frame.width, frame.artwork().height].map(|side| -(side as i32 / 2))));
    }
    (made, cells, animations)
}

#[test]
fn sixteen_full_palettes_come_through_exactly_on_a_wide_screen() {
    let picture = Canvas::from_fn(320, 64, |x, y| colour(noise(x / 8, y / 8) % 16 * 15 + noise(x, y) % 15));
    let result = import::screen(&picture.artwork(), &options(|it| it.depth = Some(Depth::Four))).unwrap();
    assert!(result.0.is_exact && shown(&result) == picture);
    let fewer = options(|it| (it.palettes, it.exact) = (Some(8), true));
    let error = import::screen(&picture.artwork(), &fewer).unwrap_err();
    assert_eq!(error.to_string(), "too many colours: 240 needed, 120 available");
}

#[test]
fn flipped_tiles_are_one() {
    let picture = Canvas::from_fn(16, 16, |x, y| colour(noise(x.min(15 - x), y.min(15 - y)) % 15));
    let result = import::screen(&picture.artwork(), &Options::default()).unwrap();
    assert_eq!((result.0.tiles.count(), shown(&result)), (1, picture));
}

#[test]
fn eight_bits_are_chosen_when_only_they_are_exact() {
    let picture = Canvas::from_fn(32, 16, |x, y| colour(noise(x, y) % 200));
    let made = import::sheet(&picture.artwork(), &Options::default()).unwrap();
    assert_eq!(made.tiles.depth, Depth::Eight);
    assert_eq!(painted(&Drawing::sheet(&made.tiles, None).unwrap(), &made), picture);
}

#[test]
fn extended_palettes_hold_more_than_256_colours() {
    let picture = Canvas::from_fn(64, 16, |x, y| colour(y * 64 + x));
    let extended = options(|it| (it.depth, it.palettes) = (Some(Depth::Eight), Some(16)));
    assert_eq!(shown(&import::screen(&picture.artwork(), &extended).unwrap()), picture);
}

#[test]
fn more_palettes_bring_a_photograph_closer_and_tiles_merge_on_request() {
    let pixel = |x: usize, y: usize| [2 * x, 2 * y, 128 + noise(x, y) % 24, 255].map(|channel| channel as u8);
    let picture = Canvas::from_fn(128, 128, pixel);
    let error = |options: Options| {
        let result = import::screen(&picture.artwork(), &options).unwrap();
        assert!(!result.0.is_exact && result.0.tiles.count() <= options.most_tiles.unwrap_or(256));
        let shown = shown(&result).pixels;
        let pairs = shown.as_flattened().iter().zip(picture.pixels.as_flattened());
        pairs.map(|(a, &b)| usize::from(a.abs_diff(b))).sum::<usize>() / shown.len()
    };
    let sixteen = error(Options::default());
    // 240 colours spread evenly over red and green are off by 4 in each, the grain by 6, and 15 bits add a little.
    assert!(sixteen < 19 && 2 * sixteen < error(options(|it| it.palettes = Some(1))), "{sixteen}");
    assert!(error(options(|it| (it.most_tiles, it.merge_similar) = (Some(100), true))) < 2 * sixteen);
    let refusal = import::screen(&picture.artwork(), &options(|it| it.most_tiles = Some(100))).unwrap_err();
    assert!(refusal.to_string().ends_with(" needed, 100 available"), "{refusal}");
}

#[test]
fn a_blank_picture_is_one_tile_and_one_palette() {
    let picture = Canvas::from_fn(16, 16, |_, _| [0; 4]);
    let (made, _) = import::screen(&picture.artwork(), &Options::default()).unwrap();
    assert_eq!((made.tiles.count(), made.palette.colours.len()), (1, 16));
    assert_eq!(exact_sprites(&[picture], &Options::default()).0.palette.colours.len(), 16);
}

#[test]
fn equal_frames_and_moved_or_mirrored_objects_are_shared() {
    let frame = |left: usize, mirror: bool| {
        Canvas::from_fn(99, 50, |x, y| match (x.wrapping_sub(left), y.wrapping_sub(5)) {
            (x @ 0..32, y @ 0..16) => colour(noise(if mirror { 31 - x } else { x }, y) % 15),
            _ => [0; 4],
        })
    };
    let frames = [frame(3, false), frame(40, false), frame(3, false), frame(9, true)];
    let (made, cells, _) = exact_sprites(&frames, &Options::default());
    assert_eq!((made.tiles.count(), cells.cells.len()), (8, 3));
    assert!(cells.cells.iter().all(|cell| cell.objects.len() == 1));
}

#[test]
fn objects_are_cut_where_the_palette_changes() {
    let frame = Canvas::from_fn(64, 32, |x, y| colour(x / 32 * 15 + noise(x, y) % 15));
    let (made, cells, _) = exact_sprites(&[frame], &Options::default());
    assert_eq!((made.tiles.depth, cells.cells[0].objects.len()), (Depth::Four, 2));
}

#[test]
fn the_mapping_unit_grows_until_memory_ends() {
    let frame = |number: usize| Canvas::from_fn(512, 256, |x, y| colour(noise(x, y + 256 * number) % 15));
    assert_eq!(exact_sprites(&[frame(0)], &Options::default()).1.mapping, Mapping::Units64);
    let mut sprites = Sprites::new(&Options::default());
    (0..5).for_each(|number| sprites.add(&frame(number).artwork(), 1).unwrap());
    let error = sprites.finish("", PlayMode::Once).unwrap_err();
    assert_eq!(error.to_string(), "too many tiles: 10240 needed, 8192 available");
}
