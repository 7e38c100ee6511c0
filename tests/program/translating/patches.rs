//! xdelta and BPS.

use std::process::Command;

use parapara::nitro::compression::Codec;

use super::screens::{ink, nclr, nscr, tiles};
use super::{Canvas, rom_of};
use crate::archive::samples::{narc, noise, squeezed, text};
use crate::support::{Desk, Ran};

/// Pairs of an old and a new file. The last spans several of xdelta's windows.
fn pairs() -> Vec<[Vec<u8>; 2]> {
    let (old, large) = (noise(300_000), noise(18 << 20));
    let mut dotted = old.clone();
    dotted.iter_mut().step_by(1001).for_each(|byte| *byte ^= 1);
    vec![
        [vec![], text("new")],
        [text("old"), vec![]],
        [old.clone(), dotted],
        [old.clone(), [&old[200_000..], &text("between"), &[0xFF; 5000], &old[7..150_001]].concat()],
        [old[..1000].to_vec(), [&text("again").repeat(50), &old[500..]].concat()],
        [large.clone(), [&large[..5 << 20], &old[..333], &large[(5 << 20) + 9..], &vec![0; 9 << 20]].concat()],
    ]
}

#[test]
fn a_patch_gives_the_new_file_and_carries_only_what_is_new() {
    for (number, [old, new]) in pairs().into_iter().enumerate() {
        let desk = Desk::new();
        desk.put("old", &old).put("new", &new);
        for name in ["p.xdelta", "p.bps"] {
            desk.run(&format!("patch make old new -o {name}"));
            desk.run(&format!("patch apply old {name} --force -o result"));
            assert!(desk.read("result") == new, "{number} {name}");
            assert!(number == 4 || desk.read(name).len() < 4000, "{number} {name}: {}", desk.read(name).len());
        }
    }
}

#[test]
fn the_wrong_file_and_a_damaged_patch_are_refused() {
    let (desk, old) = (Desk::new(), noise(5000));
    // The patch does not copy from the byte that differs here.
    let other = [&old[..4999], &[!old[4999]]].concat();
    desk.put("old", &old).put("new", [&old[..4000], &text("new")].concat()).put("other", other);
    for name in ["p.xdelta", "p.bps"] {
        desk.run(&format!("patch make old new -o {name}"));
        desk.exits(1, &format!("patch apply other {name} -o out"))
            .says("for another file")
            .says("5000 bytes with CRC-32");
        desk.exits(1, &format!("patch apply new {name} -o out")).says("has this patch already");
        desk.exits(1, &format!("patch apply {name} old -o out")).says("it is the patch");
        assert_eq!(desk.run(&format!("info {name} --json")).json()["base"]["size"], 5000);
        let whole = desk.read(name);
        for at in 0..whole.len().min(90) {
            let flipped = [&whole[..at], &[whole[at] ^ 0x55], &whole[at + 1..]].concat();
            for damaged in [&whole[..at], &flipped] {
                let ran = Ran(desk.put("bad", damaged).command("patch apply old bad -o -").output().unwrap());
                assert!(
                    ran.0.status.code() == Some(1) || ran.0.stdout == desk.read("new"),
                    "{name} {at}: {}",
                    ran.messages()
                );
            }
        }
    }
    desk.put("p.ips", "PATCHEOF").exits(1, "patch apply old p.ips -o out").says("an IPS patch");
    desk.exits(1, "patch make old new -o q.ips").says(".xdelta or .bps");
    assert!(!desk.path("out").exists());
}

/// A screen in a large compressed archive, before a thousand files that lie close together.
fn game() -> Desk {
    let words: Vec<u8> = noise(150_000).iter().map(|byte| b'a' + byte % 4).collect();
    let archive = narc(&[words[..70_000].into(), nclr(), tiles(4).to_bytes().unwrap(), nscr(&[0, 0, 1, 2]), words]);
    let mut archive = squeezed(Codec::Lz10, &archive);
    archive.resize(archive.len().next_multiple_of(4), 0);
    let (desk, filler) = (Desk::new(), noise(512_000));
    let others = filler.chunks(512).enumerate().map(|(number, bytes)| (format!("{number}.bin"), bytes.into()));
    desk.put("game.nds", rom_of(&[("a.carc".into(), archive)].into_iter().chain(others).collect::<Vec<_>>()));
    desk
}

#[test]
fn an_edit_becomes_a_small_patch_though_its_file_grows() {
    let desk = game();
    desk.run("convert game.nds/a.carc/3 -o a.png");
    let painted = Canvas::open(&desk, "a.png").filled([1, 1, 12, 3], ink(0, 9)).save(&desk, "a.png");
    desk.put("new.bin", noise(3000)).run("import a.png --into game.nds/a.carc/3 -o hack.nds");
    painted.assert_shown(&desk, "hack.nds/a.carc/3");
    desk.run("replace game.nds 0.bin new.bin -o other.nds");
    for name in ["p.xdelta", "p.bps"] {
        for (edit, result) in
            [("import a.png --into game.nds/a.carc/3", "hack.nds"), ("replace game.nds 0.bin new.bin", "other.nds")]
        {
            desk.run(&format!("{edit} --force -o {name}"));
            assert!(desk.read(name).len() < 4000, "{edit}: {}", desk.read(name).len());
            assert!(desk.run(&format!("patch apply game.nds {name} -o -")).0.stdout == desk.read(result));
        }
    }
    desk.run("check other.nds");
}

#[test]
fn no_other_command_writes_a_whole_file_under_a_patch_s_name() {
    let desk = game();
    desk.run("unpack game.nds -o parts");
    desk.exits(1, "pack parts -o hack.xdelta").says("parapara patch make");
    desk.exits(1, "compress game.nds --codec lz10 -o hack.bps").says("not a patch");
    desk.exits(1, "replace game.nds 0.bin parts/1.bin -o hack.ips").says(".xdelta or .bps");
}

fn other(desk: &Desk, line: &str) -> Ran {
    Ran::expecting(0, Command::new("sh").args(["-c", line]).current_dir(desk.path("")))
}

#[test]
#[ignore = "needs xdelta3, and bps-apply and bps-diff of python-bps-continued"]
fn other_programs_apply_ours_and_we_apply_theirs() {
    for [old, new] in pairs() {
        let desk = Desk::new();
        desk.put("old", &old).put("new", &new).run("patch make old new -o ours.xdelta");
        desk.run("patch make old new -o ours.bps");
        other(&desk, "xdelta3 -d -s old ours.xdelta a && cmp a new && bps-apply old b ours.bps && cmp b new");
        let mut makers: Vec<_> = ["", "-S none", "-S lzma -9 -W 65536", "-n -A -S none"]
            .map(|flags| format!("xdelta3 -f {flags} -e -s old new theirs"))
            .into();
        // It takes minutes over larger files.
        makers.extend((1..10_000).contains(&new.len()).then(|| "bps-diff old new > theirs".into()));
        for maker in makers {
            other(&desk, &maker);
            let ran = desk.run("patch apply old theirs -o -");
            assert!(ran.0.stdout == new && ran.messages().contains("no checksums") == maker.contains("-n"), "{maker}");
        }
    }
    let (desk, words) = (Desk::new(), noise(9000).iter().map(|byte| b'a' + byte % 9).collect::<Vec<_>>());
    desk.put("old", noise(3000)).put("new", [noise(3000), words].concat()).put("other", text("other").repeat(99));
    other(&desk, "xdelta3 -S djw -e -s old new djw && xdelta3 -e -s old new lzma && xdelta3 recode -S none djw plain");
    desk.exits(1, "patch apply old djw -o out").says("its secondary compression is djw");
    desk.exits(1, "patch apply other lzma -o out").says("for another file");
    assert!(desk.run("patch apply old plain -o -").0.stdout == desk.read("new"));
}
