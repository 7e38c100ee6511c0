//! Edits of frames, sound and authors.

use parapara_flipnote::ppm::Draft;
use parapara_flipnote::{ConsoleId, Note, Speed, Timestamp, Track};

use crate::support::*;

fn numbers(draft: &Draft) -> Vec<u64> {
    reopened(draft).frames().iter().map(number_of).collect()
}

#[test]
fn the_thumbnail_stays_with_its_frame() {
    let mut draft = draft_of((0..6).map(numbered_frame));
    draft.set_thumbnail_frame(4).unwrap();
    draft.delete(1..3).unwrap();
    assert_eq!((numbers(&draft), draft.thumbnail_frame()), (vec![0, 3, 4, 5], 2));
    draft.insert(2, [7, 8].map(numbered_frame)).unwrap();
    assert_eq!((numbers(&draft), draft.thumbnail_frame()), (vec![0, 3, 7, 8, 4, 5], 4));
    draft.reverse();
    assert_eq!((numbers(&draft), draft.thumbnail_frame()), (vec![5, 4, 8, 7, 3, 0], 1));
    draft.trim(1..4).unwrap();
    assert_eq!((numbers(&draft), draft.thumbnail_frame()), (vec![4, 8, 7], 0));
}

#[test]
fn requests_that_do_not_fit_are_errors() {
    let mut draft = draft_of((0..3).map(numbered_frame));
    assert_eq!(draft.trim(1..4).unwrap_err().values(), Some(("0 to 2", "3")));
    assert!(draft.delete(2..2).is_err() && draft.insert(4, []).is_err());
    assert!(draft.set_thumbnail_frame(3).is_err() && draft.set_track(Track::Se4, &[1]).is_err());
    draft.delete(0..3).unwrap();
    assert_eq!(draft.to_bytes().unwrap_err().to_string(), "a note needs at least one frame");
    assert!(Draft::new("ten chars!", ADA, TIME).is_ok());
    assert_eq!(Draft::new("ten chars😃", ADA, TIME).unwrap_err().values(), Some(("at most 10 characters", "11")));
}

#[test]
fn trimming_cuts_the_music_without_loss_at_any_playback_speed() {
    let mut draft = draft_of((0..24).map(numbered_frame));
    draft.set_track(Track::Bgm, &tone(2 * 8180)).unwrap();
    draft.set_speed(Speed::DSI[7]).unwrap();
    let music = samples(&draft, Track::Bgm);
    draft.trim(6..18).unwrap();
    assert!(samples(&reopened(&draft), Track::Bgm) == music[4090..4090 + 8180]);
    assert_eq!(draft.bgm_speed().fps(), 12.0);
}

#[test]
fn a_loud_start_is_clean_from_its_first_sample() {
    let mut draft = draft_of([numbered_frame(0)]);
    draft.set_track(Track::Se1, &tone(800)).unwrap();
    let heard = samples(&reopened(&draft), Track::Se1);
    let worst = heard.iter().zip(tone(800)).map(|(a, b)| a.abs_diff(b)).max().unwrap();
    assert!(heard.len() == 800 && worst < 600, "{worst}");
}

#[test]
fn removing_an_effect_removes_its_flags() {
    let mut draft = draft_of([numbered_frame(0)]);
    draft.frames_mut()[0].effects = [true; 3];
    draft.set_track(Track::Se2, &tone(100)).unwrap();
    draft.remove_track(Track::Se2).unwrap();
    let draft = reopened(&draft);
    assert_eq!((draft.track(Track::Se2), draft.frames()[0].effects), (None, [true, false, true]));
}

#[test]
fn saving_keeps_the_line_of_descent() {
    let mut draft = draft_of([numbered_frame(0)]);
    let first = draft.authors().current.filename;
    assert_eq!((&first[..12], &first[20..]), ("3E4F50_0D413", "_000"));
    assert_eq!(draft.authors().root.filename, first[..17]);

    draft.save_as("Ada L", ADA, Timestamp(500_000_000)).unwrap();
    let second = draft.authors();
    assert_eq!((&second.current.filename, &second.parent.filename), (&first.replace("_000", "_001"), &first));
    assert_eq!((second.current.name.as_str(), second.parent.name.as_str()), ("Ada L", "Ada"));

    let bo = ConsoleId(0x9000_0000_00AB_CDEF);
    draft.save_as("Bo", bo, Timestamp(600_000_000)).unwrap();
    let file = draft.to_bytes().unwrap();
    let note = Note::parse(&file).unwrap();
    let third = &note.metadata().authors;
    assert_eq!((&third.root, &third.parent), (&second.root, &second.current));
    assert!(third.current.filename.starts_with("ABCDEF_") && third.current.filename.ends_with("_000"));
    assert_eq!((third.current.name.as_str(), note.metadata().modified), ("Bo", Timestamp(600_000_000)));
    let objections = |console| note.verdict(Some(&draft.name_on_disk(Some(ADA))), Some(console), None).objections.len();
    assert_eq!((objections(ADA), objections(bo)), (1, 2));
}

#[test]
fn authors_can_be_set_from_their_text() {
    let mut source = draft_of([numbered_frame(0)]);
    source.save_as("Bo", ConsoleId(7), TIME).unwrap();
    let mut draft = Draft::new("", ConsoleId(0), TIME).unwrap();
    draft.push(numbered_frame(0));
    let mut authors = source.authors();
    draft.set_authors(&authors).unwrap();
    assert_eq!(draft.to_bytes(), source.to_bytes());
    (authors.root.name, authors.parent.filename) = ("Cy".into(), "é_x".into());
    assert!(draft.set_authors(&authors).unwrap_err().to_string().starts_with("parent author: not a note's filename"));
    assert_eq!(draft.authors(), source.authors());
}
