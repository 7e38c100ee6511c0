//! A bundle of the six files of a multi-cell: the NMCR and the NMAR are written back, and the figure is drawn.

#![no_main]

use parapara::core::Animation;
use parapara::nitro::compression;
use parapara::nitro::graphics::figure::{Figure, FigurePlayback, MultiCells, Parts};
use parapara::nitro::graphics::{Animations, Cells, Palette, Sprite, Tiles};
use parapara_fuzz::{assert_same, bundle, first_frames};

/// Larger pictures are allowed, but take long and reach no other code.
const MAX_PIXELS: u64 = 1 << 18;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let plain =
        |(_, data): (&str, &[u8])| compression::detect(data).map_or_else(|| data.into(), |(_, content)| content);
    let files: Vec<Vec<u8>> = bundle::files(data).into_iter().map(plain).collect();
    let bank =
        files.iter().find_map(|data| MultiCells::parse(data).ok().inspect(|own| assert_same(own.to_bytes(), data)));
    let plays =
        files.iter().find_map(|data| Animations::parse_nmar(data).ok().inspect(|own| assert_same(own.to_nmar(), data)));
    let animations = files.iter().find_map(|data| Animations::parse(data).ok());
    let cells = files.iter().find_map(|data| Cells::parse(data).ok());
    let tiles = files.iter().find_map(|data| Tiles::parse(data).ok());
    let (Some(bank), Some(plays), Some(animations), Some(cells), Some(tiles)) = (bank, plays, animations, cells, tiles)
    else {
        return;
    };
    let figure = Figure::new(&bank, &animations);
    for (postures, _) in plays.animations.iter().take(2).filter_map(|sequence| figure.postures(sequence).ok()) {
        let postures = &postures[..postures.len().min(4)];
        let sprite =
            |cell: usize| Ok(cells.cells.get(cell).and_then(|own| Sprite::of(own, cells.mapping, &tiles, false)));
        let parts = Parts::of(postures, tiles.depth, sprite).unwrap();
        if postures.iter().all(|posture| parts.cost(posture) <= MAX_PIXELS)
            && let Ok(Some(mut playback)) = FigurePlayback::new(postures, &parts, true, &Palette::default(), false)
            && (playback.info().width * playback.info().height) as u64 <= MAX_PIXELS
        {
            first_frames(&mut playback);
        }
    }
});
