//! What a layout holds, and which stored bytes outlast an edit.

use parapara_flipnote::kwz::{Draft, Frame, Layer};
use parapara_flipnote::{AnyDraft, Note, Track};
use sha2::{Digest, Sha256};

use crate::support::*;

/// Each frame's entry in the table without its sizes, and then its three streams.
fn stored(file: &[u8]) -> Vec<[Vec<u8>; 4]> {
    let (mut next, count) = (body(file, b"KMC\x02") + 4, Note::parse(file).unwrap().metadata().frame_count);
    let frame = |entry: &[u8]| {
        let [a, b, c] = [4, 6, 8].map(|at| {
            let start = next;
            next += usize::from(u16::from_le_bytes([entry[at], entry[at + 1]]));
            file[start..next].to_vec()
        });
        [[&entry[..4], &entry[10..]].concat(), a, b, c]
    };
    file[body(file, b"KMI\x05")..].chunks(28).take(count).map(frame).collect()
}

/// Four frames. The second has its own author, an unnamed colour, unknown flags and a stream that no encoder of ours gives.
fn odd_note() -> Vec<u8> {
    let mut file = note(4);
    let (entry, frames) = (body(&file, b"KMI\x05") + 28, stored(&file));
    let streams: usize = frames[..2].iter().flat_map(|frame| &frame[1..]).map(Vec::len).sum();
    // The 38 skips of an unchanged layer: the first is made one shorter, and the last one longer.
    let unchanged = body(&file, b"KMC\x02") + 4 + streams - 38;
    (file[unchanged], file[unchanged + 37]) = (file[unchanged] - 8, file[unchanged + 37] + 8);
    (file[entry], file[entry + 10], file[entry + 23], file[entry + 26]) = (0x8B, 0x77, 0x50, 2);
    assert_eq!(Draft::from_bytes(&file).unwrap().frames()[1].layers, draft(2).frames()[1].layers);
    file
}

#[test]
fn a_layout_holds_no_drawing_and_its_form_stays() {
    let mut draft = random_draft(3);
    draft.remove_track(Track::Bgm).unwrap();
    let file = draft.to_bytes(|_, _, _| Ok(b"JPEG".into())).unwrap();
    let layout = Draft::from_bytes(&file).unwrap().export_layout().unwrap();
    assert!(file.len() > 20_000 && layout.len() < 900, "{} of {}", layout.len(), file.len());
    // Folders that were unpacked earlier count on both the layout's form and the encoder's bytes.
    assert_eq!(Sha256::digest(&layout)[..4], [107, 82, 68, 167], "a new form needs a new version");
}

#[test]
fn a_wasteful_stream_costs_a_bit_for_each_tile() {
    let mut draft = draft(0);
    draft.insert(0, vec![Frame::default(); 2]).unwrap();
    let file = draft.to_bytes(jpeg).unwrap();
    // The second frame's blank layers: all drawn again, each tile kept alone, and half of each.
    let second = [[0; 1200], [5; 1200], std::array::from_fn(|tile| if tile < 600 { 0 } else { 5 })];
    let (table, layers) = (body(&file, b"KMI\x05"), body(&file, b"KMC\x02"));
    let (streams, mut rest) = ([stored(&file)[0][1..].concat(), second.concat()].concat(), file[table - 8..].to_vec());
    rest[8 + 28 + 4..][..6].copy_from_slice(&1200_u16.to_le_bytes().repeat(3));
    let size = (4 + streams.len() as u32).to_le_bytes();
    let wasteful = [&file[..layers - 4], &size, &[0; 4], &streams, &rest].concat();

    let [lean, layout] = [&file, &wasteful].map(|file| Draft::from_bytes(file).unwrap().export_layout().unwrap());
    assert!((lean.len() + 440..=lean.len() + 450).contains(&layout.len()), "{} and {}", lean.len(), layout.len());
    let mut again = Draft::from_layout(&layout).unwrap();
    again.insert(0, draft.frames().to_vec()).unwrap();
    assert!(again.to_bytes(jpeg).unwrap() == wasteful);
}

#[test]
fn an_edited_layer_changes_only_itself_and_what_rests_on_it() {
    let file = odd_note();
    let opened = Draft::from_bytes(&file).unwrap();
    let mut draft = Draft::from_layout(&opened.export_layout().unwrap()).unwrap();
    draft.insert(0, opened.frames().to_vec()).unwrap();
    assert!(draft.to_bytes(jpeg).unwrap() == file);

    draft.frames_mut()[1].layers[0] = Layer::from_fn(|x, y| u8::from((x, y) == (80, 156)));
    let edited = draft.to_bytes(jpeg).unwrap();
    let (old, new) = (stored(&file), stored(&edited));
    let changed: Vec<_> =
        (0..16).map(|at| (at / 4, at % 4)).filter(|&(n, part)| old[n][part] != new[n][part]).collect();
    assert_eq!(changed, [(1, 1), (2, 1)]);
    assert_eq!(Draft::from_bytes(&edited).unwrap().frames()[1].layers[0].get(80, 156), 1);
    assert!(shown(&edited)[2..] == shown(&file)[2..] && samples(&edited) == samples(&file));
    assert!(edited[..body(&edited, b"KMC\x02") - 4] == file[..body(&file, b"KMC\x02") - 4]);
}

#[test]
fn a_stored_stream_is_dropped_when_it_gives_other_pixels() {
    let mut draft = Draft::from_bytes(&odd_note()).unwrap();
    draft.frames_mut()[0].layers[2] = Layer::default();
    assert_eq!(Draft::from_bytes(&draft.to_bytes(jpeg).unwrap()).unwrap().frames(), draft.frames());

    // A frame that becomes the first keeps its author, and is marked as whole.
    draft.delete(0..1).unwrap();
    let file = draft.to_bytes(jpeg).unwrap();
    assert_eq!((stored(&file)[0][0][0], stored(&file)[0][0][4]), (0xFB, 0x77));
    assert_eq!(Draft::from_bytes(&file).unwrap().frames(), draft.frames());
}
