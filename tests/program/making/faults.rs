//! The inputs on which the first release went wrong, each with its right result.

use parapara::flipnote::ppm::Paper;
use parapara::flipnote::{Track, kwz};

use super::shares;
use crate::create::{open, samples, shown};
use crate::support::*;

/// Runs `create` beside a copy of the inputs.
fn created(line: &str) -> (Desk, Ran) {
    let desk = Desk::new();
    for entry in corpus().join("../faults/making").read_dir().unwrap().map(Result::unwrap) {
        desk.put(entry.file_name(), std::fs::read(entry.path()).unwrap());
    }
    let ran = desk.run(&format!("create {line}"));
    (desk, ran)
}

/// The sizes of the pieces of black, where corners join.
fn pieces(pixels: &[u8]) -> Vec<usize> {
    let (mut left, mut sizes): (Vec<_>, _) = (pixels.iter().map(|&colour| colour == 1).collect(), Vec::new());
    while let Some(start) = left.iter().position(|&inked| inked) {
        let (mut open, mut size) = (vec![start], 0);
        while let Some(at) = open.pop() {
            if left.get_mut(at).is_some_and(std::mem::take) {
                open.extend([1, 255, 256, 257].into_iter().flat_map(|step| [at + step, at.wrapping_sub(step)]));
                size += 1;
            }
        }
        sizes.push(size);
    }
    sizes
}

#[test]
#[ignore = "needs the shared inputs"]
fn a_pencil_drawing_has_unbroken_lines_on_clean_paper() {
    for flags in ["", "--dither threshold", "--drawing"] {
        let made = open(&created(&format!("pencil.jpg {flags}")).0, "pencil.ppm");
        // A ring, a square and a line, and the letters of one word.
        let (long, letters): (Vec<_>, Vec<_>) =
            pieces(&shown(made.frames())[0]).into_iter().partition(|&size| size > 200);
        assert!(long.len() == 3 && letters.len() <= 5 && shares(&made, 0)[0] > 0.96, "{flags}: {long:?} {letters:?}");
    }
}

#[test]
#[ignore = "needs the shared inputs and FFmpeg"]
fn bars_keep_one_colour() {
    let made = open(&created("portrait.mp4").0, "portrait.ppm");
    assert!(shares(&made, 0)[1] < 0.2 && shares(&made, made.frames().len() - 1)[1] > 0.3);
    assert!(made.frames().iter().all(|frame| frame.paper == Paper::White && frame.compose([true; 2])[0] == 0));
}

#[test]
#[ignore = "needs the shared inputs and FFmpeg"]
fn a_phones_hdr_gives_what_its_source_does() {
    let [video, source] = ["hlg.mp4", "hlg-source.png"].map(|name| {
        kwz::Draft::from_bytes(&created(&format!("{name} -o a.kwz")).0.read("a.kwz")).unwrap().frames()[0]
            .compose([true; 3])
    });
    let differing = video.iter().zip(&source).filter(|(a, b)| a != b).count();
    assert!(differing < source.len() / 50, "{differing}");
}

#[test]
#[ignore = "needs the shared inputs"]
fn grass_is_grey() {
    let [white, black, red, blue] = shares(&open(&created("grass.png").0, "grass.ppm"), 0);
    assert!(white > 0.4 && black > 0.3 && red + blue == 0.0);
}

#[test]
#[ignore = "needs the shared inputs and FFmpeg"]
fn a_transparent_video_has_black_lines_on_paper() {
    let [white, black, ..] = shares(&open(&created("alpha.webm").0, "alpha.ppm"), 0);
    assert!(white > 0.8 && black > 0.02);
}

#[test]
#[ignore = "needs the shared inputs"]
fn white_on_nothing_is_white_ink_on_black_paper() {
    let made = open(&created("whiteontransp.png").0, "whiteontransp.ppm");
    assert!(made.frames()[0].paper == Paper::Black && shares(&made, 0)[0] > 0.015);
}

#[test]
#[ignore = "needs the shared inputs and FFmpeg"]
fn an_effect_of_two_seconds_is_taken() {
    let (desk, ran) = created("transp.gif --effect se1=beep.m4a");
    ran.says("se1 is cut");
    assert_eq!(samples(&open(&desk, "transp.ppm"), Track::Se1).len(), 16_376);
}
