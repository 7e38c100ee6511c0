//! A ROM in memory.

use parapara::unpacked::{PackOptions, UnpackOptions};
use parapara::{Output, inspect};

use crate::support::{memory, no_warning, sample};

#[test]
fn a_rom_is_unpacked_edited_and_packed() {
    let (memory, mut options) = (memory(), UnpackOptions::default());
    options.recursive = true;
    memory.unpack(&memory.open("game.nds").unwrap(), &Output::at("game"), &options, no_warning).unwrap();
    let pack = |name| memory.pack("game".as_ref(), &Output::at(name), &PackOptions::default(), |_| {}).unwrap();
    assert_eq!(memory.read(pack("same.nds")).unwrap(), sample("game.nds"));

    memory.write("game/data/new.txt", b"added").unwrap();
    assert_eq!(memory.read(pack("more.nds").join("data/new.txt")).unwrap(), b"added");
}

#[test]
fn a_member_is_replaced_three_containers_deep() {
    let (memory, member) = (memory(), "data/a.narc/2/1");
    memory.write("new.bin", b"a new member").unwrap();
    let (game, output) = (memory.open("game.nds").unwrap(), Output::at("hack.nds"));
    memory.replace(&game, member.as_ref(), "new.bin".as_ref(), &output, no_warning).unwrap();
    assert_eq!(memory.read(format!("hack.nds/{member}")).unwrap(), b"a new member");
    for other in ["readme.txt", "data/a.narc/1", "data/a.narc/2/0"] {
        assert_eq!(memory.read(format!("hack.nds/{other}")), memory.read(format!("game.nds/{other}")));
    }
    assert!(!inspect::check(&memory.open("hack.nds").unwrap(), &Default::default()).unwrap().faults.is_damaged());
}

#[test]
fn a_change_to_a_stale_input_does_not_undo_an_earlier_one() {
    let (memory, mut output) = (memory(), Output::at("game.nds"));
    output.replace = true;
    memory.write("new.bin", b"new").unwrap();
    let game = memory.open("game.nds").unwrap();
    let replace = |member: &str| memory.replace(&game, member.as_ref(), "new.bin".as_ref(), &output, no_warning);
    replace("readme.txt").unwrap();
    assert!(replace("data/a.narc/2/1").unwrap_err().to_string().contains("was changed"));
    assert_eq!(memory.read("game.nds/readme.txt").unwrap(), b"new");
}

#[test]
fn an_unpacked_file_is_changed_by_removing_and_writing_it() {
    let memory = memory();
    let game = memory.open("game.nds").unwrap();
    memory.unpack(&game, &Output::at("game"), &UnpackOptions::default(), no_warning).unwrap();
    assert_eq!(memory.write("game/readme.txt", b"new").unwrap_err().to_string(), "game/readme.txt exists");
    assert!(memory.write("game/other/", b"new").is_err());
    memory.remove("game/readme.txt").unwrap();
    memory.write("game/readme.txt", b"new").unwrap();
    memory.pack("game".as_ref(), &Output::at("hack.nds"), &PackOptions::default(), no_warning).unwrap();
    assert_eq!(memory.read("hack.nds/readme.txt").unwrap(), b"new");
}
