//! A note as an Aseprite file, and the way back. `docs/aseprite.md` describes the file.
//!
//! The user data of each layer says which of the note's it is, so that layers can be renamed. That of the paper's cel has
//! what a frame's pixels do not show, and goes wherever the artist moves the frame.

mod export;
mod import;

use parapara_flipnote::{AnyFrame, Ink};

pub(crate) use export::write;
pub(crate) use import::{Layering, console_of, origin};

/// The first words of a layer's user data: our name, and the version of what follows.
const MARK: &str = "parapara 1";

/// The value of `key` in a text of `key=value` words.
fn value_of<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    text.split_whitespace().find_map(|word| word.strip_prefix(key)?.strip_prefix('='))
}

/// The index in the console's palette of the paper as it is shown.
fn shown_paper<F: AnyFrame>(frame: &F) -> u8 {
    F::palette_index(frame.paper()).unwrap_or(0) as u8
}

/// The pixels of a layer as they are shown: 0 where it is clear, and otherwise 1 more than the index in the palette.
fn shown_layer<F: AnyFrame>(frame: &F, layer: usize) -> Vec<u8> {
    let shown = |pen: usize| match frame.pen(layer, pen.min(F::PENS - 1)) {
        Ink::Inverse => 2 - shown_paper(frame),
        ink => F::palette_index(ink).map_or(0, |index| index as u8 + 1),
    };
    let (colours, pixels) = ([0, shown(0), shown(1)], &frame.layers()[layer]);
    let mut all = Vec::with_capacity(F::WIDTH * F::HEIGHT);
    (0..F::HEIGHT).for_each(|y| all.extend((0..F::WIDTH).map(|x| colours[usize::from(F::pixel(pixels, x, y))])));
    all
}

/// A frame's layers from the one in front.
fn front_to_back<F: AnyFrame>(frame: &F) -> Vec<usize> {
    let mut layers: Vec<usize> = (0..F::LAYERS).collect();
    layers.sort_by_key(|&layer| frame.depths().get(layer));
    layers
}
