//! Comparisons with other decoders.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use parapara_flipnote::kwz::{Colour, PALETTE};
use parapara_flipnote::{Note, Track};
use serde_json::Value;

use crate::support::*;

#[test]
#[ignore = "needs the corpus"]
fn real_sound_is_repaired_from_the_quietest_step() {
    const STEPS: [u16; 89] = parapara_core::adpcm::STEPS;
    let mut checked = 0;
    let beside = || Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus");
    let folder = env::var_os("PARAPARA_CORPUS").map_or_else(beside, PathBuf::from).join("flipnote");
    let list = fs::read(folder.join("expected.json")).expect("no corpus: set PARAPARA_CORPUS");
    for entry in serde_json::from_slice::<Vec<Value>>(&list).unwrap() {
        let Some(name) = entry["file"].as_str().filter(|name| name.starts_with("kwz/")) else { continue };
        let Some(index) = entry["bgm_lowest_rms_step_index"].as_u64() else { continue };
        let file = fs::read(folder.join(name)).unwrap();
        let (code, step) = (i32::from(file[body(&file, b"KSN\x01") + 28]), i32::from(STEPS[index as usize]));
        let size = (step >> 3) + (0..3).map(|bit| (code >> bit & 1) * (step >> (2 - bit))).sum::<i32>();
        assert_eq!(i32::from(samples(&file)[0]).abs(), 16 * size, "{name}");
        let raw = Note::parse(&file).unwrap().with_sound_as_stored().track(Track::Bgm).unwrap().samples;
        assert_eq!(raw == samples(&file), index == 40, "{name}");
        checked += 1;
    }
    assert!(checked > 0);
}

#[test]
#[ignore = "needs Node.js and `npm install --prefix benches/peers`"]
fn flipnote_js_reads_the_same_frames() {
    let (folder, mut draft) = (Path::new(env!("CARGO_TARGET_TMPDIR")).join("flipnote-js"), random_draft(1));
    // flipnote.js shows `Colour::None` paper as transparent, and we show it as white.
    draft.frames_mut().iter_mut().for_each(|frame| frame.paper = Colour::Yellow);
    let file = draft.to_bytes(jpeg).unwrap();
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("a.kwz"), &file).unwrap();
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../benches/peers/notes.js");
    let status = Command::new("node").arg(script).args(["rgba", ".", "a.kwz"]).current_dir(&folder).status();
    assert!(status.unwrap().success());
    let expected: Vec<u8> = shown(&file).concat().iter().flat_map(|&colour| PALETTE[usize::from(colour)]).collect();
    assert!(fs::read(folder.join("a.rgba")).unwrap() == expected);
}
