//! Inputs and comparisons that several tests share.

use chacha20::ChaCha8Rng;
use parapara_core::{Animation, Result};
use parapara_flipnote::kwz::{Colour, Draft, Frame, Layer};
use parapara_flipnote::{Note, Selection, Timestamp, Track};
use rsa::rand_core::{Rng, SeedableRng};

pub const ID: &str = "0123-4567-89ab-cdef01";
pub const SAVED: Timestamp = Timestamp(315_662_400);

/// Stands in for a JPEG encoder. The crate stores a thumbnail without looking inside it.
pub fn jpeg(_width: usize, _height: usize, rgb: &[u8]) -> Result<Vec<u8>> {
    Ok(crc32fast::hash(rgb).to_le_bytes().into())
}

pub fn tone(samples: usize) -> Vec<i16> {
    (0..samples).map(|index| ((index as f32 * 0.3).sin() * 9000.0) as i16).collect()
}

/// Frame `n` has a bar at column `n` on layer A, over stripes of the other four colours.
pub fn draft(frames: usize) -> Draft {
    let mut draft = Draft::new("Tester", ID.parse().unwrap(), SAVED).unwrap();
    let [b, c] = [Layer::from_fn(|x, y| ((x + y) % 7) as u8), Layer::from_fn(|_, y| (y % 5) as u8)];
    for number in 0..frames {
        let a = Layer::from_fn(|x, _| if x == number { 2 } else { 0 });
        draft.push(Frame { layers: [a, b.clone(), c.clone()], ..Frame::default() });
    }
    draft.set_track(Track::Bgm, &tone(4000)).unwrap();
    draft
}

pub fn note(frames: usize) -> Vec<u8> {
    draft(frames).to_bytes(jpeg).unwrap()
}

/// Each frame as the player shows it.
pub fn shown(file: &[u8]) -> Vec<Vec<u8>> {
    let note = Note::parse(file).unwrap();
    let mut animation = note.animation(&Selection::default()).unwrap();
    (0..note.metadata().frame_count).map(|index| animation.frame(index).unwrap().pixels.to_vec()).collect()
}

pub fn samples(file: &[u8]) -> Vec<i16> {
    Note::parse(file).unwrap().track(Track::Bgm).unwrap().samples
}

/// Where a section's body starts.
pub fn body(file: &[u8], magic: &[u8; 4]) -> usize {
    file.windows(4).position(|found| found == magic).unwrap() + 8
}

/// Frames whose tiles repeat one, two or eight lines, common or not, and often stay as they were.
pub fn random_draft(seed: u64) -> Draft {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let mut below = |end: usize| random.next_u32() as usize % end;
    let (mut draft, mut frame) = (draft(0), Frame::default());
    for _ in 0..3 {
        for layer in &mut frame.layers {
            let rarity = [1, 2, 60][below(3)];
            let mut tile = || {
                let lines: [[u8; 8]; 8] = std::array::from_fn(|_| match below(3) {
                    0 => [below(3) as u8; 8],
                    _ => std::array::from_fn(|_| below(3) as u8),
                });
                let turned = std::array::from_fn(|x| lines[0][(x + 1) % 8]);
                let (second, rows) = ([lines[1], turned][below(2)], [0, 0xAA, 0x24, 0x92, 0xB6, 0x100][below(6)]);
                let repeated = std::array::from_fn(|y| if rows >> y & 1 == 1 { second } else { lines[0] });
                (below(rarity) == 0).then_some(if rows == 0x100 { lines } else { repeated })
            };
            let tiles: Vec<_> = (0..1200).map(|_| tile()).collect();
            *layer =
                Layer::from_fn(|x, y| tiles[y / 8 * 40 + x / 8].map_or(layer.get(x, y), |tile| tile[y % 8][x % 8]));
        }
        frame.paper = Colour::ALL[below(7)];
        frame.pens = frame.pens.map(|pens| pens.map(|_| Colour::ALL[below(6)]));
        frame.depths = frame.depths.map(|_| below(7) as u8);
        frame.effects = frame.effects.map(|_| below(2) == 0);
        draft.push(frame.clone());
    }
    draft
}
