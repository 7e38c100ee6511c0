//! A bundle of a palette, tiles, a screen, cells, animations or a banner: each is written back, and all are drawn.

#![no_main]

use parapara::core::Animation;
use parapara::nitro::archive::Banner;
use parapara::nitro::graphics::{Animations, Cells, Drawing, Palette, Playback, Screen, Tiles};
use parapara_fuzz::{assert_same, bundle, first_frames};

/// Larger pictures are allowed, but take long and reach no other code.
const MAX_PIXELS: usize = 1 << 16;

/// The last of `files` that is of one format. Each that is must be written back the same.
fn read<T>(
    files: &[(&str, &[u8])],
    parse: fn(&[u8]) -> parapara::Result<T>,
    write: fn(&T) -> parapara::Result<Vec<u8>>,
) -> Option<T> {
    let mut last = None;
    for (file, data) in files.iter().filter_map(|(_, data)| Some((parse(data).ok()?, data))) {
        assert_same(write(&file), data);
        last = Some(file);
    }
    last
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let files = &bundle::files(data);
    if let Some(banner) = read(files, Banner::parse, Banner::to_bytes) {
        first_frames(&mut banner.slideshow());
    }
    let palette = read(files, Palette::parse, Palette::to_bytes).unwrap_or_else(|| Palette::from_raw(&[]));
    let screen = read(files, Screen::parse, Screen::to_bytes);
    let cells = read(files, Cells::parse, Cells::to_bytes);
    let animations = read(files, Animations::parse, Animations::to_bytes);
    let Some(tiles) = read(files, Tiles::parse, Tiles::to_bytes) else { return };

    let mut drawings = vec![Drawing::sheet(&tiles, None).ok()];
    drawings.extend(screen.map(|screen| Drawing::screen(&screen, &tiles).ok()));
    if let Some(cells) = &cells {
        let first = cells.cells.iter().take(4);
        drawings.extend(first.map(|cell| Drawing::cell(cell, cells.mapping, &tiles, palette.extended)));
    }
    let placed = palette.placed();
    for drawing in drawings.iter().flatten().filter(|drawing| drawing.width * drawing.height <= MAX_PIXELS) {
        if let Some(picture) = drawing.paint(&tiles).picture(&placed, data.len().is_multiple_of(2)) {
            assert!(picture.palette.len() <= 256);
            assert!(picture.pixels.iter().all(|&index| usize::from(index) < picture.palette.len()));
        }
    }
    let Some((cells, animations)) = cells.zip(animations) else { return };
    for sequence in animations.animations.iter().take(2) {
        if let Ok(Some(mut playback)) = Playback::new(sequence, &cells, &tiles, &palette, false)
            && playback.info().width * playback.info().height <= MAX_PIXELS
        {
            first_frames(&mut playback);
        }
    }
});
