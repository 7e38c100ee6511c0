//! All of them in one game.

use super::figures::figure;
use super::samples::{BLACK, font, messages, stripes, texture_file};
use crate::canvas::Canvas;
use crate::support::Desk;
use crate::translating::rom_of;

fn game() -> Desk {
    let desk = Desk::new();
    texture_file(&desk, "walls", &[("brick", stripes(5)), ("wood", stripes(9))]);
    font(&desk, "font.nftr", "utf-16");
    messages(&desk, "menu.bmg", "utf-16", &["Hx", "x"]);
    figure(&desk, "pet", "restart");
    desk.put("walk.nsbca", b"BCA0\xFF\xFE\x01\0".repeat(9)).run("compress walk.nsbca --codec lz10 -o run.lz");
    desk.run("compress menu.bmg --codec lz11 -o shop.lz");
    let names = "walls.nsbtx font.nftr menu.bmg shop.lz walk.nsbca run.lz pet.nmar pet.nmcr pet.nanr pet.ncer pet.ncgr pet.nclr";
    desk.put("game.nds", rom_of(&names.split(' ').map(|name| (name.into(), desk.read(name))).collect::<Vec<_>>()));
    desk
}

#[test]
fn a_folder_of_edited_textures_fonts_and_messages_goes_back() {
    // Pairings make the run keep a record. Without one, the game is converted again to find the edits.
    for flags in ["", "--pairings pairings.json"] {
        let desk = game();
        desk.run(&format!("convert game.nds -o out {flags}")).says("2 model animations");
        desk.run(&format!("convert game.nds --to po -o out {flags}"));
        desk.run("import out --into game.nds --dry-run").says("nothing in it was edited");
        let wood = stripes(9).filled([1, 1, 3, 3], BLACK).save(&desk, "out/walls.textures/wood.png");
        Canvas::open(&desk, "out/font.png").filled([28, 8, 3, 1], BLACK).save(&desk, "out/font.png");
        desk.replace("out/font.json", r#"{"cell": 0,"#, r#"{"cell": 3, "chars": "é"}, {"cell": 0,"#);
        desk.replace("out/menu.json", "\"Hx\"", "\"xé\"").replace(
            "out/shop.lz.po",
            "\"x\"\nmsgstr \"\"",
            "\"x\"\nmsgstr \"HHH\"",
        );
        let pet = "out/pet.nmcr.cells/000.png";
        let pet = Canvas::open(&desk, pet).filled([9, 1, 2, 2], [0, 0, 255, 255]).save(&desk, pet);
        let ran = desk.run("import out --into game.nds --font game.nds/font.nftr -o hack.nds");
        assert!(!ran.says("6 edited files changed 5 files").messages().contains("no glyph"));

        wood.assert_shown(&desk, "hack.nds/walls.nsbtx --texture wood");
        stripes(5).assert_shown(&desk, "hack.nds/walls.nsbtx --texture brick");
        pet.assert_shown(&desk, "hack.nds/pet.nmcr");
        desk.run("convert hack.nds/menu.bmg -o - --to json").says("\"xé\"");
        let ran = desk.run("check hack.nds --font hack.nds/font.nftr --original game.nds");
        ran.says("shop.lz: message 1: line 1 is 18 pixels wide, and the original's widest is 11");
        assert!(!ran.text().contains("no glyph"), "{}", ran.text());

        desk.replace("out/shop.lz.json", "Hx", "xH")
            .exits(1, "import out --into game.nds --dry-run")
            .says("would undo the other");
    }
}

#[test]
fn what_is_not_read_is_named() {
    let desk = game();
    desk.exits(1, "info walk.nsbca").says("a model animation (NSBCA), which parapara does not read");
    desk.run("info run.lz").says("a model animation, which is not read");
    let members = desk.run("info game.nds --json").json()["members"].take();
    assert_eq!(members.as_array().unwrap().iter().filter(|member| member["unread"] == "model animation").count(), 2);
    desk.run("convert game.nds --only text -o text");
    assert_eq!(desk.files("text"), ["menu.json", "shop.lz.json"]);
}
