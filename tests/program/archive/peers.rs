//! Real archives, and another reader of ours.

use std::process::Command;

use super::samples::{rom, text};
use super::survives;
use crate::support::{Desk, Ran, corpus};

const READ_WITH_NDSPY: &str = r#"
from pathlib import Path
import ndspy.lz10, ndspy.narc, ndspy.rom

def read(name):
    return Path(name).read_bytes()

assert ndspy.lz10.decompress(read("top.lz")) == read("plain/top.txt")
named = ndspy.narc.NARC(ndspy.lz10.decompress(read("a.carc")))
for name in ["top.txt", "a/b/low.txt"]:
    assert named.getFileByName(name) == read("plain/" + name)

rom = ndspy.rom.NintendoDSRom(read("b.nds"))
assert rom.getFileByName("data/new/added.txt") == read("game/data/new/added.txt")
assert ndspy.narc.NARC(rom.getFileByName("data/a.narc")).files[0] == read("game/data/a.narc/0.bin")
assert rom.loadArm9Overlays()[0].data == read("game/_system/overlay9/0.bin")
assert rom.arm9PostData == read("game/_system/arm9-footer.bin")
assert rom.rsaSignature[:0x88] == read("game/_system/signature.bin")
"#;

#[test]
#[ignore = "needs Python with ndspy"]
fn ndspy_reads_what_is_written() {
    let desk = Desk::new();
    desk.put("plain/top.txt", text("top")).put("plain/a/b/low.txt", "low").run("pack plain -o a.carc");
    desk.run("compress plain/top.txt --codec lz10 -o top.lz");
    desk.put("a.nds", rom()).run("unpack a.nds --recursive -o game");
    for name in ["data/new/added.txt", "first.txt", "data/a.narc/0.bin", "_system/overlay9/0.bin"] {
        desk.put(format!("game/{name}"), text(name));
    }
    desk.run("pack game -o b.nds");
    Ran::expecting(0, Command::new("python3").args(["-c", READ_WITH_NDSPY]).current_dir(desk.path("")));
}

#[test]
#[ignore = "needs the corpus"]
fn every_real_archive_is_whole_and_survives() {
    let files = corpus().join("nitro/archive").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let archives: Vec<_> = files.filter(|path| path.extension().is_some_and(|ending| ending != "json")).collect();
    assert!(archives.len() > 30);
    for path in archives {
        let (desk, name) = (Desk::new(), path.file_name().unwrap().to_str().unwrap());
        desk.put(name, std::fs::read(&path).unwrap()).run(&format!("check {name}"));
        survives(&desk, name);
    }
}
