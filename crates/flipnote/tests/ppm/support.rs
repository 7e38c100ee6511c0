//! Inputs and comparisons that several tests share.

use parapara_core::Animation;
use parapara_flipnote::ppm::{Draft, Frame, Layer};
use parapara_flipnote::{AnyDraft, ConsoleId, Note, Selection, Timestamp, Track};

pub const ADA: ConsoleId = ConsoleId(0x5A0B_1C20_0D3E_4F50);
pub const TIME: Timestamp = Timestamp(445_291_517);

/// A number that looks random and follows from its arguments.
pub fn noise(seed: u64, x: usize, y: usize) -> u64 {
    let mixed = (seed << 40 ^ (x as u64) << 20 ^ y as u64).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mixed = (mixed ^ mixed >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93);
    mixed ^ mixed >> 32
}

/// Static in the first `rows` rows.
pub fn static_layer(seed: u64, rows: usize) -> Layer {
    let mut layer = Layer::BLANK;
    for y in 0..rows {
        (0..256).for_each(|x| layer.set(x, y, noise(seed, x / 64, y) >> (x % 64) & 1 == 1));
    }
    layer
}

/// The layer moved right and down. What comes in from outside is blank.
pub fn shifted(layer: &Layer, (right, down): (isize, isize)) -> Layer {
    Layer::from_fn(|x, y| layer.get(x.wrapping_add_signed(-right), y.wrapping_add_signed(-down)))
}

pub fn frame_of(top: Layer) -> Frame {
    Frame { layers: [top, Layer::BLANK], ..Frame::default() }
}

/// A frame that differs from those of other numbers, and shares most of its ink with them.
pub fn numbered_frame(number: usize) -> Frame {
    let mut frame = frame_of(static_layer(0, 4));
    (0..32).for_each(|bit| frame.layers[1].set(bit, 100, number >> bit & 1 == 1));
    frame
}

/// The number that [`numbered_frame`] drew.
pub fn number_of(frame: &Frame) -> u64 {
    (0..32).map(|bit| u64::from(frame.layers[1].get(bit, 100)) << bit).sum()
}

pub fn draft_of(frames: impl IntoIterator<Item = Frame>) -> Draft {
    let mut draft = Draft::new("Ada", ADA, TIME).unwrap();
    draft.insert(0, frames).unwrap();
    draft
}

pub fn tone(samples: usize) -> Vec<i16> {
    (0..samples).map(|n| ((n as f64 * 0.3).cos() * 12000.0) as i16).collect()
}

pub fn samples(draft: &Draft, track: Track) -> Vec<i16> {
    draft.track(track).map(|pcm| pcm.samples).unwrap_or_default()
}

pub fn reopened(draft: &Draft) -> Draft {
    Draft::from_bytes(&draft.to_bytes().unwrap()).unwrap()
}

/// Every frame's pixels, from the player.
pub fn played(file: &[u8]) -> Vec<Vec<u8>> {
    let note = Note::parse(file).unwrap();
    let mut animation = note.animation(&Selection::default()).unwrap();
    (0..note.metadata().frame_count).map(|index| animation.frame(index).unwrap().pixels.to_vec()).collect()
}

/// The draft as `pack` rebuilds it: from its layout, and everything that a manifest, pictures and sound files say.
pub fn repacked(draft: &Draft) -> Draft {
    let mut packed = Draft::from_layout(&draft.export_layout().unwrap()).unwrap();
    packed.insert(0, draft.frames().to_vec()).unwrap();
    packed.set_speed(draft.speed()).unwrap();
    for track in &Track::ALL[..4] {
        packed.set_track(*track, &samples(draft, *track)).unwrap();
    }
    packed.set_bgm_speed(draft.bgm_speed()).unwrap();
    packed.set_looping(draft.looping());
    packed.set_locked(draft.locked());
    packed.set_layers_visible(draft.layers_visible());
    packed.set_thumbnail_frame(draft.thumbnail_frame()).unwrap();
    packed.set_authors(&draft.authors()).unwrap();
    packed.set_modified(draft.modified());
    packed
}

pub fn u32_at(file: &[u8], offset: usize) -> usize {
    u32::from_le_bytes(*file[offset..].first_chunk().unwrap()) as usize
}

/// The bytes of a file's frames, gaps included.
pub fn frame_bytes(file: &[u8]) -> usize {
    u32_at(file, 4) - 8 - u32_at(file, 0x6A0) % 0x10000
}

/// The file from the start of a frame.
pub fn stored_frame(file: &[u8], index: usize) -> &[u8] {
    &file[0x6A8 + u32_at(file, 0x6A0) % 0x10000 + u32_at(file, 0x6A8 + 4 * index)..]
}
