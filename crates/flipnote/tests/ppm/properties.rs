//! Whatever is written reads back.

use parapara_flipnote::ppm::{Draft, Frame, Layer, Paper, Pen};
use parapara_flipnote::{Note, Speed, Track};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::support::*;

/// Rows of every line type: empty, sparse, nearly full, and static.
fn mixed_layer(seed: u64) -> Layer {
    let ink_in_64 = |y| [0, 0, 1, 10, 32, 54, 63, 64][noise(seed, 999, y) as usize % 8];
    Layer::from_fn(|x, y| noise(seed, x, y) % 64 < ink_in_64(y))
}

/// Frames that are new, or the one before moved, touched or repeated.
fn frames() -> impl Strategy<Value = Vec<Frame>> {
    let step = (0..5, any::<u64>(), (-140..140_isize, -140..140_isize), [0..3_usize, 0..3], any::<(bool, [bool; 3])>());
    prop::collection::vec(step, 1..8).prop_map(|steps| {
        let mut layers = [Layer::BLANK; 2];
        let frame = |(kind, seed, shift, pens, (black, effects)): (_, u64, _, [usize; 2], _)| {
            match kind {
                0 | 1 => layers[kind as usize] = mixed_layer(seed),
                2 => layers = layers.each_ref().map(|layer| shifted(layer, shift)),
                3 => layers[0].set(seed as usize % 256, (seed >> 8) as usize % 192, true),
                _ => {}
            }
            let pens = pens.map(|pen| [Pen::Inverse, Pen::Red, Pen::Blue][pen]);
            Frame { paper: if black { Paper::Black } else { Paper::White }, pens, layers: layers.clone(), effects }
        };
        steps.into_iter().map(frame).collect()
    })
}

proptest! {
    #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_new_note_reads_back(
        frames in frames(),
        speed in 0..8_usize,
        (looping, locked, visible) in any::<(bool, bool, [bool; 2])>(),
        (track, sound) in (0..4_usize, prop::collection::vec(any::<i16>(), 0..100)),
    ) {
        let mut draft = draft_of(frames.clone());
        draft.set_speed(Speed::DSI[speed])?;
        draft.set_looping(looping);
        draft.set_locked(locked);
        draft.set_layers_visible(visible);
        draft.set_track(Track::ALL[track], &sound)?;
        let file = draft.to_bytes()?;

        prop_assert_eq!(Note::check(&file).iter().count(), 0);
        prop_assert!(played(&file).into_iter().eq(frames.iter().map(|frame| frame.compose(visible))));
        let note = Note::parse(&file)?;
        let read = note.metadata();
        prop_assert_eq!((read.speed, read.looping, read.locked), (Speed::DSI[speed], looping, locked));
        prop_assert_eq!(note.track(Track::ALL[track]).map_or(0, |pcm| pcm.samples.len()), sound.len().next_multiple_of(2));
        let opened = Draft::from_bytes(&file)?;
        prop_assert_eq!(opened.frames(), frames);
        prop_assert!(repacked(&opened).to_bytes()? == file);
    }

    #[test]
    fn an_edited_note_reads_back(old in frames(), new in frames(), at in 0..8_usize, reverse: bool, delete: bool) {
        let mut draft = reopened(&draft_of(old.clone()));
        let (mut expected, at) = (old, at % draft.frames().len());
        draft.insert(at, new.clone())?;
        expected.splice(at..at, new);
        if reverse {
            draft.reverse();
            expected.reverse();
        }
        if delete {
            draft.delete(0..at + 1)?;
            expected.drain(..=at);
        }
        prop_assert_eq!(Note::check(&draft.to_bytes()?).iter().count(), 0);
        prop_assert_eq!(reopened(&draft).frames().to_vec(), expected);
    }
}
