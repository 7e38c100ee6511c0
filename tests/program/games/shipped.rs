//! Files as games really ship them: padded or tagged streams, Yaz0, and raw graphics under other names and headers.

use std::process::Command;

use parapara::nitro::compression::{Codec, Effort, detect};
use parapara::nitro::graphics::{Depth, Palette};

use super::Art;
use crate::archive::samples::{narc, noise, squeezed, text};
use crate::support::{Desk, Ran};

fn padded(mut data: Vec<u8>, fill: u8) -> Vec<u8> {
    data.resize(data.len().next_multiple_of(512) + 512, fill);
    data
}

#[test]
fn a_stream_counts_whatever_padding_follows_it() {
    let tiles = Art::new(64, 64, 0).ncgr();
    for codec in [Codec::Lz10, Codec::Lz11, Codec::Rle, Codec::Huff8, Codec::Blz, Codec::Yaz0] {
        let stream = squeezed(codec, &tiles);
        let junk = (codec != Codec::Blz).then(|| [&stream[..], &noise(100)].concat());
        for file in [0, 0xFF].map(|fill| padded(stream.clone(), fill)).into_iter().chain(junk) {
            let desk = Desk::new();
            let info = desk.put("a", &file).run("info a --json").json();
            assert_eq!((info["format"].as_str(), info["compression"].as_str()), (Some("ncgr"), Some(codec.name())));
            desk.run("unpack a -o parts");
            desk.run("pack parts -o again");
            assert!(desk.read("again") == file, "{codec}");
        }
    }
}

#[test]
fn a_backwards_stream_may_leave_its_magic_in_the_clear() {
    let (desk, plain) = (Desk::new(), narc(&[text("a"), Art::new(64, 64, 0).ncgr()]));
    let stream = squeezed(Codec::Blz, &plain);
    assert!(stream.starts_with(b"NARC"));
    desk.put("a.blz", &stream).run("check a.blz");
    desk.put("outer.narc", narc(&[stream])).run("check outer.narc");
    desk.run("decompress a.blz -o plain");
    assert!(desk.read("plain") == plain);
    desk.put("cut.narc", &plain[..plain.len() - 64]).exits(1, "check cut.narc");
}

#[test]
fn a_tag_before_a_stream_is_kept_with_its_sizes_made_right() {
    let (desk, old, new) = (Desk::new(), Art::new(64, 64, 0).ncgr(), Art::new(64, 32, 1).ncgr());
    let tagged = |content: &[u8]| {
        [b"CMP0", &(content.len() as u32).to_le_bytes()[..], &Codec::Lz10.compress(content, Effort::default()).unwrap()]
            .concat()
    };
    desk.put("a.bin", tagged(&old)).run("decompress a.bin -o plain");
    assert!(desk.read("plain") == old);
    desk.put("a.narc", narc(&[tagged(&old)])).put("new", &new).run("replace a.narc 0 new -o b.narc");
    assert!(desk.read("b.narc") == narc(&[tagged(&new)]));

    desk.run("unpack a.bin -o parts");
    std::fs::remove_dir_all(desk.path("parts/parapara.stored")).unwrap();
    desk.run("pack parts -o again");
    assert!(desk.read("again") == tagged(&old));
}

#[test]
fn what_is_newly_seen_through_keeps_its_name_when_unpacked() {
    let (desk, tiles) = (Desk::new(), Art::new(64, 64, 0).ncgr());
    let stream = squeezed(Codec::Lz10, &tiles);
    let members =
        [stream.clone(), padded(stream.clone(), 0xFF), [b"TAG0", &stream[..]].concat(), squeezed(Codec::Yaz0, &tiles)];
    desk.put("a.narc", narc(&members)).run("unpack a.narc -o parts");
    assert_eq!(desk.files("parts"), ["0.ncgr.lz10", "1.bin", "2.bin", "3.bin", "parapara.json"]);
}

#[test]
fn text_and_noise_behind_a_type_byte_are_no_streams() {
    for (seed, start) in
        [[0x10, 0x80, 0, 0], [0x11, 0, 2, 0], [0x30, 0x40, 0, 0], [0x24, 0x20, 0, 0]].into_iter().enumerate()
    {
        for rest in [noise(900 + seed), text("some words"), vec![0; 700]] {
            assert!(detect(&[&start[..], &rest].concat()).is_none(), "{start:?}");
        }
    }
}

#[test]
#[ignore = "needs Python with crunch64"]
fn another_program_reads_our_yaz0_and_we_read_its() {
    const SCRIPT: &str = "import crunch64.yaz0 as yaz0; read = lambda name: open(name, 'rb').read()
assert yaz0.decompress(read('ours')) == read('plain')
open('theirs', 'wb').write(yaz0.compress(read('plain')))";
    for plain in [Art::new(256, 192, 0).ncgr(), noise(5000), vec![7; 70_000], text("word"), vec![1]] {
        let desk = Desk::new();
        desk.put("plain", &plain).run("compress plain --codec yaz0 -o ours");
        Ran::expecting(0, Command::new("python3").args(["-c", SCRIPT]).current_dir(desk.path("")));
        desk.run("decompress theirs -o back");
        assert!(desk.read("back") == plain && desk.read("ours").len() <= desk.read("theirs").len() + 1);
    }
}

/// Its palette, its tiles and its screen, with no headers.
fn raw(art: &Art) -> [Vec<u8>; 3] {
    [
        Palette::new(Depth::Four, art.colours.clone()).to_raw(),
        art.tiles().to_raw().unwrap(),
        art.screen(0, 0).to_raw().unwrap(),
    ]
}

#[test]
fn the_names_that_grit_gives_are_known() {
    let art = Art::new(256, 64, 0);
    for ending in [".bin", ""] {
        let desk = Desk::new();
        ["pal", "img", "map"]
            .iter()
            .zip(raw(&art))
            .for_each(|(name, data)| _ = desk.put(format!("in/bg.{name}{ending}"), data));
        desk.put("in/linker.map", "Memory map\n".repeat(8)).put("in/editor.pal", "JASC-PAL\r\n0100\r\n1\r\n0 0 10\r\n");
        desk.run("convert in -o out").says("1 converted");
        art.assert_is(&desk, "out/bg.map.png");
    }
}

#[test]
fn a_small_header_is_not_drawn_and_is_kept_on_import() {
    let (desk, art) = (Desk::new(), Art::new(64, 48, 0));
    let headers: [&[u8]; 3] = [b"NCL\0\x10\0\0\0", b"NCG\0\x30\0\0\0", b"NSC\0\x30\0\0\0\x08\x06\0\0"];
    for ((name, header), data) in ["ncl", "ncg", "nsc"].iter().zip(headers).zip(raw(&art)) {
        desk.put(format!("a_{name}.bin"), [header, &data].concat());
    }
    desk.run("convert a_nsc.bin -o a.png");
    art.assert_is(&desk, "a.png");
    desk.run("import a.png --into a_nsc.bin -o out/a_ncg.bin");
    assert!(desk.read("out/a_ncg.bin") == desk.read("a_ncg.bin"));
}

#[test]
fn an_edit_keeps_what_lies_around_the_stream() {
    let (desk, [old, new]) = (Desk::new(), [0, 1].map(|seed| Art::new(64, 64, seed).ncgr()));
    let mut aligned = squeezed(Codec::Yaz0, &old);
    aligned[11] = 0x80;
    let trailed = [squeezed(Codec::Lz10, &old), text("the game's own")].concat();
    let members = [trailed, padded(squeezed(Codec::Lz10, &old), 0xFF), padded(squeezed(Codec::Blz, &old), 0), aligned];
    desk.put("a.narc", narc(&members)).put("new", &new);
    for number in 0..4 {
        desk.run(&format!("replace a.narc {number} new -o a.narc --force"));
        assert!(desk.run(&format!("decompress a.narc/{number} -o -")).0.stdout == new);
    }
    desk.run("unpack a.narc -o parts");
    let [trailed, forwards, backwards, aligned] =
        ["0.bin", "1.bin", "2.ncgr", "3.bin"].map(|name| desk.read(format!("parts/{name}")));
    assert!(trailed.ends_with(&text("the game's own")) && forwards.ends_with(&[0xFF; 32]));
    assert_eq!((forwards.len() % 512, backwards.len() % 512, aligned[11]), (0, 0, 0x80));
}
