//! What holds for the drafts of both consoles, tested through `AnyDraft` and `AnyFrame`.

use chacha20::ChaCha8Rng;
use parapara_core::{Animation, Result};
use parapara_flipnote::{
    AnyDraft, AnyFrame, ConsoleId, Ink, Note, NoteKind, PrivateKey, Selection, Signature, Timestamp, Track, kwz, ppm,
};
use rsa::pkcs8::EncodePrivateKey;
use rsa::rand_core::SeedableRng;

const TIME: Timestamp = Timestamp(445_291_517);

/// Runs each generic function as one test for each console.
macro_rules! test_both {
    ($($name:ident,)*) => {
        $(mod $name {
            #[test]
            fn dsi() {
                super::$name::<super::ppm::Draft>();
            }

            #[test]
            fn three_ds() {
                super::$name::<super::kwz::Draft>();
            }
        })*
    };
}

test_both! {
    the_constants_describe_the_file,
    settings_survive_writing,
    every_colour_is_shown_as_its_palette_entry,
    what_the_console_lacks_is_refused,
    the_thumbnail_follows_its_frame,
    a_new_author_makes_the_last_one_the_parent,
    a_layout_and_the_frames_give_the_same_file,
    too_many_frames_are_taken_off_as_a_part,
    frames_outlast_a_cut_in_the_sound,
    only_a_key_of_the_right_size_signs,
}

fn is_dsi<D: AnyDraft>() -> bool {
    D::EXTENSION == "ppm"
}

fn jpeg(_width: usize, _height: usize, _rgb: &[u8]) -> Result<Vec<u8>> {
    Ok(b"JPEG".into())
}

/// A note with music, whose frame `n` has a bar at column `n` of its top layer.
fn draft<D: AnyDraft>(frames: usize) -> D {
    let mut draft = D::blank(NoteKind::Kwz, "Ada", &D::default_id(None), TIME).unwrap();
    for number in 0..frames {
        let mut frame = D::Frame::default();
        frame.layers_mut()[0] = D::Frame::layer_from(|x, _| u8::from(x == number));
        draft.push(frame);
    }
    let tone: Vec<i16> = (0..8000).map(|n| ((f64::from(n) * 0.3).sin() * 9000.0) as i16).collect();
    draft.set_track(Track::Bgm, &tone).unwrap();
    draft
}

fn reopened<D: AnyDraft>(draft: &D) -> D {
    D::from_bytes(&draft.to_bytes(jpeg).unwrap()).unwrap()
}

/// The column of each frame's bar.
fn bars<D: AnyDraft>(draft: &D) -> Vec<usize> {
    let bar = |frame: &D::Frame| (0..D::Frame::WIDTH).find(|&x| D::Frame::pixel(&frame.layers()[0], x, 0) == 1);
    draft.frames().iter().map(|frame| bar(frame).unwrap()).collect()
}

fn the_constants_describe_the_file<D: AnyDraft>() {
    let draft = draft::<D>(1);
    let file = draft.to_bytes(jpeg).unwrap();
    let note = Note::parse(&file).unwrap();
    let (metadata, frame) = (note.metadata(), &draft.frames()[0]);
    assert_eq!((metadata.width, metadata.height), (D::Frame::WIDTH, D::Frame::HEIGHT));
    assert_eq!([metadata.layers_visible.len(), frame.layers().len()], [D::Frame::LAYERS; 2]);
    assert_eq!(frame.effects().len(), D::EFFECTS.len());
    assert_eq!(D::Frame::INKS.len(), D::Frame::PALETTE.len());
    assert_eq!(note.track(Track::Bgm).unwrap().rate, D::SAMPLE_RATE);
    assert_eq!(metadata.created, draft.created());
    assert!(draft.name_on_disk(None).ends_with(D::EXTENSION));
}

fn settings_survive_writing<D: AnyDraft>() {
    let mut draft = reopened(&draft::<D>(2));
    assert!(draft.is_unchanged());
    let visible: Vec<bool> = (0..D::Frame::LAYERS).map(|layer| layer != 1).collect();
    draft.set_speed(D::speed_of(30.0).unwrap()).unwrap();
    draft.set_bgm_speed(D::SPEEDS[0]).unwrap();
    draft.set_looping(false);
    draft.set_locked(true);
    draft.set_layers_visible(&visible);
    draft.set_modified(Timestamp(7));
    draft.frames_mut()[1].effects_mut()[D::effect_index(Track::Se3).unwrap()] = true;
    draft.frames_mut()[1].depths_mut().fill(4);
    assert!(!draft.is_unchanged());

    let read = reopened(&draft);
    assert_eq!((read.speed().fps(), read.bgm_speed()), (30.0, D::SPEEDS[0]));
    assert_eq!((read.looping(), read.locked(), read.modified()), (false, true, Timestamp(7)));
    assert_eq!((read.layers_visible(), read.frames()), (visible, draft.frames()));
}

fn every_colour_is_shown_as_its_palette_entry<D: AnyDraft>() {
    for &paper in &D::Frame::INKS[..D::Frame::PAPERS] {
        for &pen in D::Frame::INKS.iter().filter(|&&pen| pen != paper) {
            let mut draft = draft::<D>(1);
            draft.frames_mut()[0].set_paper(paper).unwrap();
            draft.frames_mut()[0].set_pen(0, 0, pen).unwrap();
            assert_eq!(draft.frames()[0].paper(), paper);
            let file = draft.to_bytes(jpeg).unwrap();
            let note = Note::parse(&file).unwrap();
            let mut animation = note.animation(&Selection::default()).unwrap();
            let expected = [pen, paper].map(|ink| D::Frame::palette_index(ink).unwrap() as u8);
            assert_eq!(animation.frame(0).unwrap().pixels[..2], expected, "{pen} on {paper}");
        }
    }
}

fn what_the_console_lacks_is_refused<D: AnyDraft>() {
    let (mut frame, is_dsi) = (D::Frame::default(), is_dsi::<D>());
    assert_eq!(frame.set_paper(Ink::Red).is_err(), is_dsi);
    assert_eq!(frame.set_pen(0, 0, Ink::Green).is_err(), is_dsi);
    assert_eq!(frame.set_pen(0, 0, Ink::Inverse).is_ok(), is_dsi);
    assert_eq!(D::speed_of(24.0).is_err(), is_dsi);
    assert_eq!(D::effect_index(Track::Se4).is_err(), is_dsi);
    assert_eq!(draft::<D>(1).set_created(TIME).is_err(), is_dsi);
    assert!(D::effect_index(Track::Bgm).is_err());
    assert!(D::blank(NoteKind::Kwz, "Ada", "not an ID", TIME).is_err());
    assert!(draft::<D>(0).to_bytes(jpeg).is_err());
}

fn the_thumbnail_follows_its_frame<D: AnyDraft>() {
    let mut draft = draft::<D>(6);
    draft.set_thumbnail_frame(3).unwrap();
    draft.delete(0..1).unwrap();
    draft.reverse();
    draft.insert(0, [draft.frames()[4].clone()]).unwrap();
    assert_eq!(bars(&draft), [1, 5, 4, 3, 2, 1]);
    draft.trim(2..5).unwrap();
    let read = reopened(&draft);
    assert_eq!((bars(&read), read.thumbnail_frame()), (vec![4, 3, 2], 1));
    // Three frames last a quarter of a second.
    assert!(draft.track(Track::Bgm).unwrap().samples.len().abs_diff(D::SAMPLE_RATE as usize / 4) <= 2);
    assert!(draft.delete(2..4).is_err() && draft.insert(4, []).is_err());
}

fn a_new_author_makes_the_last_one_the_parent<D: AnyDraft>() {
    let console = ConsoleId(0x5A0B_1C20_0D3E_4F50);
    let id = if is_dsi::<D>() { console.to_string() } else { "0123-4567-89ab-cdef01".into() };
    let mut draft = draft::<D>(1);
    let first_name = draft.name_on_disk(Some(console));
    draft.save_as("Bea", &id, Timestamp(TIME.0 + 60)).unwrap();
    let authors = reopened(&draft).authors();
    assert_eq!([authors.root.name, authors.parent.name, authors.current.name], ["Ada", "Ada", "Bea"]);
    assert_eq!(authors.current.id, id);
    assert_ne!(draft.name_on_disk(Some(console)), first_name);
}

fn a_layout_and_the_frames_give_the_same_file<D: AnyDraft>() {
    let file = draft::<D>(3).to_bytes(jpeg).unwrap();
    let opened = D::from_bytes(&file).unwrap();
    let mut rebuilt = D::from_layout(&opened.export_layout().unwrap()).unwrap();
    assert!(rebuilt.frames().is_empty());
    rebuilt.insert(0, opened.frames().to_vec()).unwrap();
    assert!(rebuilt.to_bytes(jpeg).unwrap() == file);
}

fn too_many_frames_are_taken_off_as_a_part<D: AnyDraft>() {
    let mut draft = draft::<D>(0);
    draft.insert(0, vec![D::Frame::default(); D::MAX_FRAMES + 2]).unwrap();
    assert_eq!(draft.over_limits().len(), 1);
    let part = draft.take_part().unwrap().unwrap();
    assert_eq!((part.frames().len(), draft.frames().len()), (D::MAX_FRAMES, 2));
    assert!(part.over_limits().is_empty() && draft.take_part().unwrap().is_none());
    assert_ne!(part.name_on_disk(None), draft.name_on_disk(None));
}

fn frames_outlast_a_cut_in_the_sound<D: AnyDraft>() {
    let file = draft::<D>(3).to_bytes(jpeg).unwrap();
    let cut = &file[..file.len() - 1000];
    assert!(D::from_bytes(cut).is_err());
    let salvage = D::salvage(cut, true).unwrap();
    assert!(salvage.lost_frames.is_empty() && !salvage.losses.is_empty());
    assert_eq!(bars(&reopened(&salvage.draft)), [0, 1, 2]);
}

fn only_a_key_of_the_right_size_signs<D: AnyDraft>() {
    let [right, wrong] = [if is_dsi::<D>() { 1024 } else { 2048 }, 1280].map(|bits| {
        let key = rsa::PrivateKey::new_unchecked(&mut ChaCha8Rng::seed_from_u64(1), bits).unwrap();
        PrivateKey::from_bytes(key.to_pkcs8_der().unwrap().as_bytes()).unwrap()
    });
    let draft = draft::<D>(1);
    assert!(D::check_key(&wrong).is_err() && draft.to_signed_bytes(&wrong, jpeg).is_err());
    let file = draft.to_signed_bytes(&right, jpeg).unwrap();
    assert_eq!(Note::parse(&file).unwrap().signature(Some(&right.public_key())), Signature::Valid);
}
