//! Input past a limit is refused by name, before the memory is spent.

use std::fs;
use std::path::Path;

use parapara::core::limits::{self, Limit};
use parapara::nitro::archive::NameTable;
use parapara::nitro::compression::Codec;
use parapara::nitro::graphics::{Animations, Cell, Cells, Mapping, Object, Step};
use parapara::nitro::sound::Sequence;
use serde_json::{Value, json};

use crate::archive::samples::{named_narc, narc, rom, set_word, sharing, squeezed, text};
use crate::images::Image;
use crate::support::{Desk, Ran, note};

/// In KiB. Less than all but the smallest limits on a size.
const MEMORY: u64 = 30 << 10;

/// Runs `line` with little memory, and sees that it fails on `limit` and writes nothing.
#[track_caller]
fn refuses(desk: &Desk, line: &str, limit: Limit) {
    refuses_within(MEMORY, desk, line, limit);
}

#[track_caller]
fn refuses_within(memory: u64, desk: &Desk, line: &str, limit: Limit) {
    let (before, message) = (desk.files(""), limit.check(u64::MAX).unwrap_err().to_string());
    // Each thread's stack counts.
    let mut command = desk.command_after(&format!("ulimit -d {memory}"), line);
    Ran::expecting(1, command.env("RAYON_NUM_THREADS", "2")).says(message.split(", found").next().unwrap());
    assert_eq!(desk.files(""), before, "{line}");
}

/// Makes a file longer, without using the disk.
fn stretch(desk: &Desk, name: &str, size: u64) {
    fs::File::options().append(true).create(true).open(desk.path(name)).unwrap().set_len(size).unwrap();
}

fn edit_manifest(desk: &Desk, edit: impl FnOnce(&mut Value)) {
    let mut manifest = serde_json::from_slice(&desk.read("parts/parapara.json")).unwrap();
    edit(&mut manifest);
    desk.put("parts/parapara.json", manifest.to_string());
}

#[test]
fn the_manual_names_every_limit() {
    let read = |name: &str| fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap();
    let (code, manual) = (read("crates/core/src/limits.rs"), read("docs/limits.md").to_lowercase());
    let names: Vec<_> = code.split("what: \"").skip(1).map(|rest| rest.split('"').next().unwrap()).collect();
    let missing: Vec<_> =
        names.iter().filter(|name| !manual.contains(&format!("| {} |", name.to_lowercase()))).collect();
    assert!(names.len() > 30 && missing.is_empty(), "{missing:?}");
}

#[test]
fn a_file_that_is_too_large_is_not_read() {
    let (desk, sound) = (crate::graphics::sprites(), crate::midi::desk());
    let picture = crate::create::png(&crate::create::drawing(0), 1);
    desk.put("n.ppm", note(1)).put("small.ppm", note(1)).put("a.png", picture).put("a.sseq", sound.read("song.sseq"));
    desk.put("a.mid", b"MThd").put("card.img", Image::new(12).0).run("unpack card.img -o card");
    desk.put("parts/parapara.json", "{");
    let cases = [
        ("n.ppm", limits::NOTE_BYTES, &["check n.ppm", "convert n.ppm", "edit n.ppm -o out", "unpack n.ppm"][..]),
        ("mark0.pls", limits::LIST_BYTES, &["check mark0.pls"]),
        ("option.bin", limits::LIST_BYTES, &["check option.bin"]),
        ("parts/parapara.json", limits::TEXT_BYTES, &["pack parts -o out"]),
        ("key.pem", limits::TEXT_BYTES, &["info small.ppm --key key.pem"]),
        ("a.png", limits::IMPORTED_BYTES, &["create a.png -o out.ppm", "import a.png -o out.ncgr"]),
        ("plain", limits::STREAM_BYTES, &["compress plain --codec lz11 -o out"]),
        ("in/a.ncgr", limits::GRAPHICS_BYTES, &["convert in/a.ncgr"]),
        ("a.sseq", limits::SOUND_BYTES, &["check a.sseq"]),
        ("a.mid", limits::MIDI_BYTES, &["import a.mid -o out.sseq"]),
    ];
    for (name, limit, lines) in cases {
        stretch(&desk, name, limit.most + 1);
        lines.iter().for_each(|line| refuses(&desk, line, limit));
    }
    ["card/a", "card/b"].iter().for_each(|name| stretch(&desk, name, limits::CHANGED_BYTES.most / 2 + 1));
    refuses(&desk, "pack card -o out", limits::CHANGED_BYTES);
    refuses(desk.put("list", "x".repeat(1 << 18)), "check --files-from list", limits::LISTED_PATH_BYTES);
}

#[test]
fn a_size_that_a_file_claims_is_not_believed() {
    let desk = Desk::new();
    desk.put("a.gif", b"GIF89a\xFF\xFF\xFF\xFF\x80\0\0\0\0\0\xFF\xFF\xFF,\0\0\0\0\x01\0\x01\0\0\x02\x02D\x01\0;");
    refuses(&desk, "create a.gif -o out.ppm", limits::INPUT_PIXELS);
    stretch(desk.put("a.lz", b"\x11\0\0\0\x01\0\0\x10\0abc"), "a.lz", 1 << 20);
    refuses(&desk, "decompress a.lz --codec lz11 -o out", limits::STREAM_BYTES);
    for (field, size, limit) in [(0x44, 40 << 20, limits::TABLE_BYTES), (0x4C, 8 * 0xF001, limits::ROM_FILES)] {
        let mut file = rom();
        set_word(&mut file, field, size);
        // The CRC of the console's logo, by which it is still known as a ROM.
        set_word(&mut file, 0x15C, 0xCF56);
        stretch(desk.put("a.nds", file), "a.nds", 64 << 20);
        refuses(&desk, "check a.nds", limit);
    }
}

#[test]
fn a_small_file_cannot_stand_for_much_work() {
    let (desk, frame) = (Desk::new(), b"!\xF9\x04\0\x02\0\0\0,\0\0\0\0\x01\0\x01\0\0\x02\x02D\x01\0");
    let gif = |side: u16, frames: usize| {
        let side = side.to_le_bytes();
        [&b"GIF89a"[..], &side, &side, b"\x80\0\0\0\0\0\xFF\xFF\xFF", &frame.repeat(frames), b";"].concat()
    };
    let (wide, long) = (gif(16384, 2), gif(4000, 100));
    for line in ["create a.gif -o out.ppm", "import a.gif -o out.nanr"] {
        refuses(desk.put("a.gif", &wide), line, limits::picture_pixels(wide.len() as u64));
        refuses(desk.put("a.gif", &long), line, limits::animation_pixels(long.len() as u64));
    }
    let mut starved = desk.put("a.gif", gif(4000, 2)).command_after(&format!("ulimit -d {MEMORY}"), "create a.gif");
    Ran::expecting(1, &mut starved).says("not enough memory");

    let nested = (0..8).fold(text("core"), |inner, _| sharing(inner, 200));
    for line in ["convert a.narc -o out", "unpack a.narc --recursive"] {
        let ran = desk.put("a.narc", &nested).exits(1, line);
        assert_eq!(ran.says("unpacked from one archive").messages().matches("error").count(), 1);
    }
    let fanned = (0..3).fold(text("core"), |inner, _| squeezed(Codec::Lz11, &narc(&vec![inner; 100])));
    refuses(desk.put("a.narc", &fanned), "convert a.narc -o out", limits::unpacked_members(fanned.len() as u64));

    desk.put("a.narc", narc(&[text("a")])).run("unpack a.narc -o parts");
    edit_manifest(&desk, |manifest| manifest["layout"]["size"] = json!(u32::MAX));
    refuses(&desk, "pack parts -o out", limits::PADDING_BYTES);
}

#[test]
fn a_sequence_that_is_busier_than_any_song_is_stopped() {
    let desk = crate::midi::desk();
    let sequence = |text: &str| Sequence::from_text(text).unwrap().to_bytes().unwrap();
    desk.put("busy.sseq", sequence("a:\nloop_start 200\npan 1\nloop_end\nrest 1\njump a"));
    desk.run("convert busy.sseq --bank bank.sbnk --seconds 2").says("runs more than 12288 commands a second");
    let counting = "a:\nloop_start 40\npan 1\nloop_end\nadd var(0), 1\npan var(0)\nrest 1\njump a";
    desk.put("long.sseq", sequence(counting)).run("convert long.sseq --to midi").says("2097152 commands and ticks");
}

#[test]
fn nesting_ends() {
    let (desk, mut names) = (Desk::new(), NameTable::default());
    desk.put("deep.narc", (0..17).fold(text("core"), |inner, _| narc(&[inner])));
    refuses(&desk, "unpack deep.narc --recursive", limits::NESTING);
    let innermost = (0..65).fold(0, |folder, _| names.add_folder(folder, b"d", 0).unwrap());
    names.add_file(innermost, b"file", 0).unwrap();
    refuses(desk.put("a.narc", named_narc(&names, &[text("a")])), "check a.narc", limits::FOLDER_DEPTH);
    desk.put("card.img", Image::new(12).with(&format!("{}file", "d/".repeat(65)), "").0);
    refuses(&desk, "check card.img", limits::FOLDER_DEPTH);
}

#[test]
fn counts_end() {
    let desk = Desk::new();
    desk.put("n.ppm", note(1)).run("unpack n.ppm -o parts");
    edit_manifest(&desk, |manifest| manifest["frames"] = json!(vec![&manifest["frames"][0]; 4097]));
    refuses(&desk, "pack parts -o out", limits::EDITED_FRAMES);

    let wide = sharing(vec![1; 1 << 20], 1000);
    refuses(desk.put("a.narc", &wide), "unpack a.narc", limits::unpacked_bytes(wide.len() as u64));
}

#[test]
fn a_result_that_would_be_too_large_is_not_begun() {
    let desk = crate::graphics::sprites();
    desk.put("n.ppm", note(2));
    for target in ["mp4", "gif", "apng", "png", "rgb"] {
        refuses(&desk, &format!("convert n.ppm --to {target} --scale 40"), limits::OUTPUT_PIXELS);
    }
    for target in ["mp4", "wav", "rgb"] {
        refuses(&desk, &format!("convert n.ppm --to {target} --loops 1000000"), limits::OUTPUT_SECONDS);
    }
    let song = crate::midi::desk();
    refuses(&song, "convert song.sseq --bank bank.sbnk --seconds 21601", limits::OUTPUT_SECONDS);

    let objects = [(-256, -128), (248, 120)].map(|(x, y)| Object { x, y, size: [8, 8], ..Object::default() });
    let cells = Cells::new(Mapping::Units32, vec![Cell { objects: objects.into(), ..Cell::default() }]);
    let mut bank = Animations::parse(&desk.read("in/a.nanr")).unwrap();
    bank.animations[0].frames = vec![Step::new(0, 1); 8193];
    desk.put("in/a.ncer", cells.to_bytes().unwrap()).put("in/a.nanr", bank.to_bytes().unwrap());
    refuses(&desk, "convert in/a.nanr --animation 0", limits::SPRITE_PIXELS);
}

/// These are counted as they come, so what is spent by then is in proportion to the limit.
#[test]
#[ignore = "needs 2.5 GB of memory and a minute"]
fn the_limits_that_take_long_to_reach_hold_too() {
    let desk = Desk::new();
    let mut endless =
        desk.command_after("ulimit -d 2500000; mkfifo pipe; (cat /dev/zero >pipe 2>&- &); exec <pipe", "info -");
    Ran::expecting(1, &mut endless).says("too many bytes from a pipe");

    desk.put("a.narc", narc(&[text("a")])).run("unpack a.narc -o parts");
    edit_manifest(&desk, |manifest| manifest["members"] = json!(vec![json!({"file": "0.bin"}); 65_536]));
    refuses_within(100 << 10, &desk, "pack parts -o out", limits::NARC_MEMBERS);

    let song = Sequence::from_text(&format!("a:\n{}rest 1\njump a", "pan 1\npan 2\n".repeat(50)));
    desk.put("a.sseq", song.unwrap().to_bytes().unwrap());
    refuses_within(500 << 10, &desk, "convert a.sseq --to midi --loops 200000", limits::MIDI_EVENTS);

    // Seventeen folders, each with all the files that FAT allows one.
    let slots = [&b"A       BIN\x20"[..], &[0; 20]].concat().repeat(65_536);
    let mut image =
        (0..17).fold(Image::new(32).with("pad", ""), |image, n| image.with(&format!("D{n:02}"), &slots[..63_000 * 32]));
    for number in 0..17 {
        let entry = image.find(format!("D{number:02}        ").as_bytes());
        image.0[entry + 11] = 0x10;
    }
    refuses_within(1 << 20, desk.put("card.img", image.0), "check card.img", limits::DISK_ENTRIES);
}
