//! The console's limits, and splitting.

use std::collections::HashSet;

use parapara_flipnote::ppm::Draft;
use parapara_flipnote::{Speed, Track};

use crate::support::*;

/// The sizes of the parts, each of which must fit, and which together must be the whole.
fn split_sizes(whole: &Draft) -> Vec<usize> {
    let parts: Vec<Draft> = whole.clone().split().unwrap().iter().map(reopened).collect();
    assert!(parts.iter().all(|part| part.over_limits().is_empty()));
    assert!(parts.iter().flat_map(Draft::frames).eq(whole.frames()));
    assert!(parts.iter().flat_map(|part| samples(part, Track::Bgm)).eq(samples(whole, Track::Bgm)));
    assert!(parts.iter().all(|part| part.track(Track::Se1) == whole.track(Track::Se1)));
    let names: HashSet<_> = parts.iter().chain([whole]).map(|part| part.name_on_disk(None)).collect();
    assert_eq!(names.len(), parts.len() + 1);
    parts.iter().map(|part| part.frames().len()).collect()
}

fn only_limit(draft: &Draft) -> String {
    let [error] = draft.over_limits().try_into().unwrap();
    error.to_string()
}

#[test]
fn splits_at_999_frames() {
    let mut draft = draft_of((0..999).map(numbered_frame));
    assert_eq!(draft.over_limits(), []);
    assert_eq!(draft.clone().split().unwrap()[0].to_bytes(), draft.to_bytes());
    draft.push(numbered_frame(999));
    draft.set_track(Track::Bgm, &tone(9000)).unwrap();
    draft.set_track(Track::Se1, &tone(90)).unwrap();
    assert!(only_limit(&draft).contains("(expected at most 999, found 1000)"));
    assert_eq!(split_sizes(&draft), [999, 1]);
}

#[test]
fn splits_at_the_memory_meter() {
    let draft = draft_of((0..250).map(|seed| frame_of(static_layer(seed, 192))));
    assert!(only_limit(&draft).contains("memory meter"));
    // 736,800 / (97 + 192 * 32) is 118.06.
    assert_eq!(split_sizes(&draft), [118, 118, 14]);
}

#[test]
fn splits_at_a_minute_of_music() {
    let mut draft = draft_of((0..70).map(numbered_frame));
    draft.set_speed(Speed::DSI[1]).unwrap();
    draft.set_track(Track::Bgm, &tone(70 * 8180)).unwrap();
    assert!(only_limit(&draft).contains("the bgm track is too long"));
    assert_eq!(split_sizes(&draft), [60, 10]);

    draft.delete(5..70).unwrap();
    let [part] = draft.split().unwrap().try_into().unwrap();
    assert_eq!(samples(&part, Track::Bgm).len(), 5 * 8180);
}

#[test]
fn no_split_helps_a_long_effect() {
    let mut draft = draft_of([numbered_frame(0)]);
    draft.set_track(Track::Se3, &tone(16376)).unwrap();
    assert_eq!(draft.over_limits(), []);
    draft.set_track(Track::Se3, &tone(16377)).unwrap();
    assert_eq!(only_limit(&draft), draft.split().unwrap_err().to_string());
}
