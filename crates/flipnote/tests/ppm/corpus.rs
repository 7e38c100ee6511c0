//! Real notes, against what other decoders made of them. `--nocapture` shows the figures.

use std::{env, fs, path::PathBuf};

use parapara_core::{Animation, Rgba};
use parapara_flipnote::ppm::{Draft, PALETTE};
use parapara_flipnote::{Note, Selection, Signature, Track};
use rsa::sha2::{Digest, Sha256};
use serde_json::{Value, json};

use crate::support::*;

/// Each note's bytes and what is expected of it.
fn notes() -> impl Iterator<Item = (Vec<u8>, Value)> {
    let beside = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus");
    let folder = env::var_os("PARAPARA_CORPUS").map_or_else(beside, PathBuf::from).join("flipnote");
    let list = fs::read(folder.join("expected.json")).expect("no corpus: set PARAPARA_CORPUS");
    let mut entries: Vec<Value> = serde_json::from_slice(&list).unwrap();
    entries.retain(|entry| entry["format"] == "ppm");
    assert!(!entries.is_empty());
    entries.into_iter().map(move |entry| (fs::read(folder.join(entry["file"].as_str().unwrap())).unwrap(), entry))
}

fn sha256(pieces: impl IntoIterator<Item = Vec<u8>>) -> String {
    let digest = pieces.into_iter().fold(Sha256::new(), Sha256::chain_update).finalize();
    base16ct::lower::encode_string(&digest)
}

fn rgb(pixels: &[u8], palette: &[Rgba]) -> Vec<u8> {
    let colour = |&index: &u8| *palette[usize::from(index)].first_chunk().unwrap();
    pixels.iter().map(colour).collect::<Vec<[u8; 3]>>().into_flattened()
}

#[test]
#[ignore = "needs the corpus"]
fn notes_read_as_expected() {
    for (file, expected) in notes() {
        let name = &expected["file"];
        let (note, frames) = (Note::parse(&file).unwrap(), played(&file));
        let (read, thumbnail) = (note.metadata(), note.thumbnail());
        let pcm =
            |&track| note.track(track).map(|pcm| sha256([pcm.samples.iter().flat_map(|s| s.to_le_bytes()).collect()]));
        let authors = &read.authors;
        let found = json!({
            "frame_count": read.frame_count, "locked": read.locked, "thumb_index": read.thumbnail_frame,
            "timestamp": read.modified.0, "loop": read.looping, "layer_visible": read.layers_visible,
            "root_name": authors.root.name, "root_id": authors.root.id, "root_fragment": authors.root.filename,
            "parent_name": authors.parent.name, "parent_id": authors.parent.id,
            "parent_filename": authors.parent.filename, "current_filename": authors.current.filename,
            "current_name": authors.current.name, "current_id": authors.current.id,
            "signature_valid": note.signature(None) == Signature::Valid,
            "rgb_sha256": sha256(frames.iter().map(|pixels| rgb(pixels, &PALETTE))),
            "thumb_rgb_sha256": sha256([rgb(&thumbnail.pixels, &thumbnail.palette)]),
            "pcm_sha256": Track::ALL[..4].iter().map(pcm).collect::<Vec<_>>(),
        });
        for (key, value) in found.as_object().unwrap() {
            // Null stands for a track whose right decoding is unknown.
            assert!(expected[key] == *value || expected.get(key) == Some(&Value::Null), "{name}: {key} is {value}");
        }
        assert_eq!(
            [read.speed, read.bgm_speed].map(|speed| Some(speed.fps())),
            ["fps", "bgm_fps"].map(|key| expected[key].as_f64())
        );
        assert_eq!(
            Note::check(&file).iter().find(|fault| fault.severity != parapara_core::Severity::Warning),
            None,
            "{name}"
        );

        let mut animation = note.animation(&Selection::default()).unwrap();
        let mut order: Vec<usize> = (0..frames.len()).collect();
        order.sort_by_key(|&index| noise(0, index, 0));
        for index in order {
            assert!(animation.frame(index).unwrap().pixels == frames[index], "{name}: seeking to {index}");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn notes_rewrite_byte_for_byte() {
    for (file, expected) in notes() {
        let draft = Draft::from_bytes(&file).unwrap();
        assert!(draft.to_bytes().unwrap() == file, "{}", expected["file"]);
        assert!(repacked(&draft).to_bytes().unwrap() == file, "{}", expected["file"]);
        let oversize = expected["features"].as_array().unwrap().contains(&json!("over_console_size"));
        assert_eq!(!draft.over_limits().is_empty(), oversize, "{}", expected["file"]);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn notes_encode_smaller_with_the_same_layers_and_thumbnails() {
    let (mut count, mut same_thumbnails, mut larger, mut theirs, mut ours) = (0, 0, 0, 0, 0);
    for (file, expected) in notes() {
        let mut draft = Draft::from_bytes(&file).unwrap();
        draft.forget_layout();
        let fresh = draft.to_bytes().unwrap();
        assert!(Draft::from_bytes(&fresh).unwrap().frames() == draft.frames(), "{}", expected["file"]);
        count += 1;
        same_thumbnails += usize::from(fresh[0xA0..0x6A0] == file[0xA0..0x6A0]);
        larger += usize::from(frame_bytes(&fresh) > frame_bytes(&file));
        (theirs, ours) = (theirs + frame_bytes(&file), ours + frame_bytes(&fresh));
    }
    println!("{count} notes: {ours} bytes of frames for {theirs}, {larger} larger; {same_thumbnails} equal thumbnails");
    assert!(ours < theirs);
    assert!(same_thumbnails * 10 >= count * 9);
}
