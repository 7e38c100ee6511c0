//! Paper, transparency, and paint on an unpacked layer.

use parapara::flipnote::ppm::{Paper, Pen};
use parapara::flipnote::{AnyFrame, Ink, kwz};

use super::{clip, grey, shares};
use crate::create::open;
use crate::images::tool;
use crate::support::*;

#[test]
fn white_lines_on_nothing_get_black_paper_from_the_first_frame_on() {
    let desk = Desk::new();
    for white in [255, 235] {
        desk.put("a.png", clip(4, 25, |x, _, frame| if frame > 1 && x < 64 { grey(white) } else { [0; 4] }));
        for flags in ["", "--auto-fit"] {
            assert!(!desk.run(&format!("create a.png -f {flags}")).messages().contains("blank"));
            let made = open(&desk, "a.ppm");
            assert!(made.frames().iter().all(|frame| frame.paper == Paper::Black));
            assert!(shares(&made, 0)[1] == 1.0 && shares(&made, 3)[0] > 0.22);
        }
    }
}

#[test]
fn paper_can_be_chosen_and_a_blank_result_is_warned_of() {
    let desk = Desk::new();
    desk.put("a.png", clip(1, 0, |x, _, _| if x < 64 { grey(0) } else { [0; 4] }))
        .put("b.png", clip(1, 0, |_, _, _| grey(252)));
    desk.run("create a.png --paper black").says("blank").says("--paper");
    desk.run("create b.png").says("the result is blank: it is white all over");
    desk.run("create a.png --paper yellow -o a.kwz");
    let frame = &kwz::Draft::from_bytes(&desk.read("a.kwz")).unwrap().frames()[0].clone();
    assert_eq!((frame.paper(), frame.compose([true; 3])[120 * 320 + 40]), (Ink::Yellow, 1));
    desk.exits(1, "create a.png --paper red -f").says("--paper").says("white or black");
    desk.exits(1, "create a.png --paper black --colours white,red -f").says("not among the --colours");
}

#[test]
#[ignore = "needs FFmpeg"]
fn transparency_comes_through_every_kind_of_video() {
    let desk = Desk::new();
    desk.put("a.png", clip(3, 25, |x, _, _| if x < 64 { grey(0) } else { [0; 4] }));
    let codecs = [
        ("vp9.webm", "libvpx-vp9 -pix_fmt yuva420p"),
        ("vp8.webm", "libvpx -pix_fmt yuva420p -auto-alt-ref 0"),
        ("prores.mov", "prores_ks -pix_fmt yuva444p10le"),
        ("rle.mov", "qtrle"),
        ("still.tiff", "tiff -frames:v 1"),
    ];
    for (name, codec) in codecs {
        tool(&desk, &format!("ffmpeg -v error -i a.png -c:v {codec} {name}"));
        desk.run(&format!("create {name} -fo n.ppm"));
        assert!((shares(&open(&desk, "n.ppm"), 0)[1] - 0.25).abs() < 0.01, "{name}");
    }
}

#[test]
#[ignore = "needs FFmpeg with zscale"]
fn hdr_video_gets_the_colours_of_its_source() {
    let desk = Desk::new();
    desk.put("a.png", clip(1, 0, |x, _, _| [grey(255), grey(128), [255, 42, 42, 255], grey(0)][x / 64]));
    desk.run("create a.png");
    let from = "zscale=tin=bt709:pin=bt709:min=gbr:rin=full:p=bt2020:m=bt2020nc:r=limited:npl=203";
    tool(
        &desk,
        &format!("ffmpeg -v error -i a.png -vf format=gbrp,{from}:t=smpte2084,format=yuv420p10le -c:v ffv1 pq.mkv"),
    );
    desk.run("create pq.mkv");
    let [expected, found] = ["a.ppm", "pq.ppm"].map(|name| shares(&open(&desk, name), 0));
    assert!(expected.iter().zip(found).all(|(a, b)| (a - b).abs() < 0.02), "{expected:?} {found:?}");
}

#[test]
fn coloured_paint_on_an_unpacked_layer_is_taken_or_warned_of() {
    let desk = Desk::new();
    desk.put("a.ppm", note(2)).run("unpack a.ppm -o a");
    let blue = [20, 60, 240, 255];
    desk.put("a/frames/000-layer1.png", clip(1, 0, |x, _, _| if x < 64 { blue } else { grey(255) }));
    desk.put(
        "a/frames/001-layer1.png",
        clip(1, 0, |x, _, _| [grey(0), [255, 0, 0, 255], grey(255), grey(255)][x / 64]),
    );
    desk.put(
        "a/frames/001-layer2.png",
        clip(1, 0, |x, _, _| [grey(255), grey(255), [255, 0, 0, 255], grey(0)][x / 64]),
    );
    let ran = desk.run("pack a -o b.ppm");
    ran.says("000-layer1.png: it is painted in blue")
        .says("001-layer1.png: its red paint is drawn with the layer's pen");
    assert!(!ran.messages().contains("001-layer2"));
    let made = open(&desk, "b.ppm");
    assert_eq!((made.frames()[0].pens[0], shares(&made, 0)[3], shares(&made, 1)[1]), (Pen::Blue, 0.25, 0.5));
}
