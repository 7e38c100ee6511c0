//! What the fuzz targets share. `docs/fuzzing.md` lists them.

pub mod bundle;
pub mod files;
pub mod memory;
pub mod notes;
pub mod songs;
pub mod text;

use parapara::core::Animation;

/// Asserts that a writer gave `original` again. Unlike `assert_eq`, it does not print both.
#[track_caller]
pub fn assert_same(written: parapara::Result<Vec<u8>>, original: &[u8]) {
    let written = written.expect("what was read can be written");
    let first = written.iter().zip(original).take_while(|(a, b)| a == b).count();
    assert!(written == original, "{} bytes became {}, and differ from {first:#X}", original.len(), written.len());
}

/// The first frames that decode, each checked against what [`Animation`] promises to encoders.
pub fn first_frames(animation: &mut impl Animation) -> Vec<Vec<u8>> {
    const FRAMES: usize = 4;
    let info = animation.info().clone();
    assert!((1..=256).contains(&info.palette.len()) && !info.durations.is_empty() && !info.durations.contains(&0));
    let mut frames: Vec<Vec<u8>> = Vec::new();
    for index in 0..info.durations.len().min(FRAMES) {
        let Ok(frame) = animation.frame(index) else { break };
        assert_eq!(frame.pixels.len(), info.width * info.height);
        let (start, end) = (frame.changed_rows.start * info.width, frame.changed_rows.end * info.width);
        if let Some(before) = frames.last() {
            assert!(before[..start] == frame.pixels[..start] && before[end..] == frame.pixels[end..]);
        }
        frames.push(frame.pixels.to_vec());
    }
    let highest = frames.last().and_then(|pixels| pixels.iter().copied().reduce(u8::max));
    assert!(usize::from(highest.unwrap_or(0)) < info.palette.len());
    frames
}
