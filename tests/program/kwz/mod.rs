//! 3DS notes.

mod corpus;
mod damage;
mod layout;
mod writing;

use parapara::flipnote::kwz::{Draft, Frame, Layer};
use parapara::flipnote::{Note, Selection, Track};
use parapara::media::jpeg;
use parapara_core::Animation;

use crate::support::{SAVED, tone};

const ID: &str = "0123-4567-89ab-cdef01";

/// Frame `n` has a bar at column `n` on layer A, over stripes of the other four colours.
fn draft(frames: usize) -> Draft {
    let mut draft = Draft::new("Tester", ID.parse().unwrap(), SAVED).unwrap();
    let [b, c] = [Layer::from_fn(|x, y| ((x + y) % 7) as u8), Layer::from_fn(|_, y| (y % 5) as u8)];
    for number in 0..frames {
        let a = Layer::from_fn(|x, _| if x == number { 2 } else { 0 });
        draft.push(Frame { layers: [a, b.clone(), c.clone()], ..Frame::default() });
    }
    draft.set_track(Track::Bgm, &tone(4000)).unwrap();
    draft
}

fn note(frames: usize) -> Vec<u8> {
    draft(frames).to_bytes(jpeg::encode).unwrap()
}

/// Each frame as the player shows it.
fn shown(file: &[u8]) -> Vec<Vec<u8>> {
    let note = Note::parse(file).unwrap();
    let mut animation = note.animation(&Selection::default()).unwrap();
    (0..note.metadata().frame_count).map(|index| animation.frame(index).unwrap().pixels.to_vec()).collect()
}

fn samples(file: &[u8]) -> Vec<i16> {
    Note::parse(file).unwrap().track(Track::Bgm).unwrap().samples
}

/// The power of the difference, as a share of that of `wanted`.
fn noise(wanted: &[i16], heard: &[i16]) -> f64 {
    let pairs = wanted.iter().zip(heard).map(|(&a, &b)| (f64::from(a), f64::from(b)));
    pairs.clone().map(|(a, b)| (a - b).powi(2)).sum::<f64>() / pairs.map(|(a, _)| a * a).sum::<f64>()
}

/// Where a section's body starts.
fn body(file: &[u8], magic: &[u8; 4]) -> usize {
    file.windows(4).position(|found| found == magic).unwrap() + 8
}
