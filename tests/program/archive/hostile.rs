//! Archives that are broken, or made to do harm.

use parapara::nitro::archive::NameTable;
use parapara::nitro::compression::{Codec, Effort};

use super::samples::{ENTRIES, named_narc, narc, set_word, sharing, squeezed, text};
use super::survives;
use crate::support::Desk;

#[test]
fn any_name_unpacks_inside_the_folder_and_packs_back() {
    let names = b"..|.|../../up|/root|a\\b|C:x|same|same|SAME|nul|COM1.txt|dot.|\xFF\x83|%41|\x1B[2J\0|parapara.json|\
        PARAPARA.STORED|.hidden|old~|Thumbs.db|_unnamed|x|x.bin";
    let (mut table, mut members) = (NameTable::default(), Vec::new());
    for name in names.split(|&byte| byte == b'|') {
        let inside = table.add_folder(0, name, members.len()).unwrap();
        for folder in [0, inside] {
            let id = table.add_file(folder, name, members.len()).unwrap();
            members.insert(id, squeezed(Codec::Lz10, &text(&members.len().to_string())));
        }
    }
    members.push("nameless".into());
    let desk = Desk::new();
    survives(desk.put("a.narc", named_narc(&table, &members)), "a.narc");
    assert_eq!(desk.files("flat").len(), members.len() + 1);
    assert_eq!(desk.files("").len(), 1 + desk.files("flat").len() + desk.files("deep").len());
    assert!(!desk.run("info a.narc").text().contains('\x1B'));
}

#[test]
fn a_folder_cycle_costs_only_the_names() {
    let mut table = NameTable::default();
    let folder = table.add_folder(0, b"loop", 0).unwrap();
    table.add_file(folder, b"file", 0).unwrap();
    let mut file = named_narc(&table, &[text("a")]);
    let name = file.windows(4).position(|bytes| bytes == b"loop").unwrap();
    file[name + 4] = 0;
    let desk = Desk::new();
    desk.put("a.narc", file).exits(1, "check a.narc").says(&format!("at {:#X}: a folder is inside itself", name - 1));
    survives(&desk, "a.narc");
    assert_eq!(desk.read("flat/0.bin"), text("a"));
}

#[test]
fn a_bad_range_is_named_and_blocks_no_other_member() {
    let mut file = narc(&[text("a"), text("b"), text("c")]);
    set_word(&mut file, ENTRIES + 8, 100);
    set_word(&mut file, ENTRIES + 20, 1 << 30);
    let desk = Desk::new();
    let checked = desk.put("a.narc", file).exits(1, "check a.narc");
    checked.says("member 1 at 0xB0: it overlaps member 0").says("member 2 at 0x2C: it passes the end");
    assert_eq!(checked.text().matches("passes the end").count(), 1);
    survives(&desk, "a.narc");
    assert_eq!(desk.files("flat"), ["0.bin", "1.bin", "parapara.json", "parapara.stored/gaps"]);
    desk.put("new", "mended").run("replace a.narc 2 new -o b.narc");
    desk.run("unpack b.narc -o b");
    assert_eq!([desk.read("b/0.bin"), desk.read("b/2.bin")], [text("a"), "mended".into()]);
}

#[test]
fn members_that_share_a_range_part_when_one_is_edited() {
    let mut file = narc(&[vec![], text("shared")]);
    file.copy_within(ENTRIES + 8..ENTRIES + 16, ENTRIES);
    let desk = Desk::new();
    desk.put("a.narc", file).run("check a.narc");
    survives(&desk, "a.narc");
    desk.put("flat/0.bin", text("SHARED")).run("pack flat -o b.narc");
    assert_eq!(desk.read("b.narc"), narc(&[text("SHARED"), text("shared")]));
}

#[test]
fn bombs_are_refused_and_leave_nothing() {
    let desk = Desk::new();
    desk.put("deep.narc", (0..40).fold(text("core"), |inner, _| narc(&[inner])));
    desk.put("wide.narc", sharing(vec![1; 1 << 20], 60_000));
    desk.put("dense.narc", sharing(Codec::Lz11.compress(&vec![0; 15 << 20], Effort::Fast).unwrap(), 5000));
    for (name, limit) in [("deep", "containers inside"), ("wide", "bytes unpacked"), ("dense", "bytes unpacked")] {
        desk.exits(1, &format!("check {name}.narc")).says(limit);
        desk.exits(1, &format!("unpack {name}.narc --recursive -o out")).says(limit);
    }
    assert_eq!(desk.files("").len(), 3);
}
