//! Flipnote Hatena's files.

use parapara::flipnote::hatena::{Embedded, Field, Menu};
use parapara::media::{import, png};

use crate::support::{Desk, corpus, note};

#[test]
fn pictures_come_back_through_each_format() {
    let desk = Desk::new();
    let colours = [[255, 0, 0, 255], [8, 132, 255, 255], [0, 0, 0, 255]];
    let pixels: Vec<_> = (0..12 * 5).map(|at| colours[at % 7 % 3]).collect();
    png::write_rgba(std::fs::File::create(desk.path("in.png")).unwrap(), 12, &pixels, 1).unwrap();
    for (name, flag, size) in
        [("a.ntft", "--to hatena-ntft", 16 * 8 * 2), ("a.npf", "", 16 + 32 + 40), ("a.nbf", "", 16 + 512 + 80)]
    {
        desk.run(&format!("import in.png -o {name} {flag}"));
        assert_eq!(desk.read(name).len(), size);
        let file = desk.run(&format!("convert {name} --width 12 --height 5 -o -")).0.stdout;
        assert_eq!(import::picture(&file).unwrap().pixels, pixels, "{name}");
        desk.run(&format!("convert {name} -o {name}.png")).says("16x").says("is assumed");
        desk.exits(1, &format!("convert {name} --width 12 --height 99 -o -")).says("does not hold");
    }
    let many: Vec<_> = (0..32).map(|at| [8 * at, 0, 0, 255]).collect();
    png::write_rgba(std::fs::File::create(desk.path("many.png")).unwrap(), 32, &many, 1).unwrap();
    desk.exits(1, "import many.png -o b.npf").says("expected at most 15, found 32");
}

#[test]
fn a_menu_is_edited_as_json_and_holds_its_previews() {
    let plain = |text: &str| Field::Plain(text.into());
    let rows =
        vec![vec![plain("0"), plain("02")], vec![plain("4"), plain("a.ppm"), plain("3"), Field::Label("うご".into())]];
    let files = Some(vec![Embedded { extension: "tmb", bytes: note(7)[..0x6A0].into() }]);
    let menu = Menu { rows, files, ..Menu::default() };
    let desk = Desk::new();
    desk.put("menu", menu.to_bytes().unwrap()).run("unpack menu -o parts");
    assert_eq!(desk.run("pack parts -o -").0.stdout, desk.read("menu"));
    assert_eq!(desk.run("info menu/0 --json").json()["frame_count"], 7);
    desk.run("convert parts/000.tmb -o thumbnail.png");
    desk.replace("parts/parapara.json", "うご", "memo").run("pack parts -o new.ugo");
    assert_eq!(desk.run("info new.ugo --json").json()["items"][0]["label"], "memo");
    desk.put("text.ugo", b"UGAR\x02\0\0\0\xEF\xBF\xBD\x01\0\0\0\0\0\0")
        .exits(1, "check text.ugo")
        .says("conversion to text");
}

#[test]
#[ignore = "needs the corpus"]
fn real_menus_pack_to_the_same_bytes() {
    let paths = corpus().join("flipnote/hatena").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let menus: Vec<_> = paths.filter(|path| path.extension().unwrap() == "ugo").collect();
    assert!(!menus.is_empty());
    for path in menus {
        let desk = Desk::new();
        desk.put("m.ugo", std::fs::read(&path).unwrap()).run("unpack m.ugo");
        assert!(desk.run("pack m -o -").0.stdout == desk.read("m.ugo"), "{}", path.display());
    }
}
