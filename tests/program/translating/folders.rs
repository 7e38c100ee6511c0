//! Many edits in one build.

use parapara::nitro::compression::Codec;
use parapara::nitro::sound::Sequence;

use super::screens::{ink, nclr, nscr, tiles};
use super::{Canvas, rom_of};
use crate::archive::samples::{narc, squeezed};
use crate::support::Desk;

const RECORD: &str = "out/.parapara-origins";

/// `game.nds` has `count` compressed archives, in each of which two screens share their tiles.
fn game(count: usize) -> Desk {
    let archive =
        squeezed(Codec::Lz10, &narc(&[nclr(), tiles(4).to_bytes().unwrap(), nscr(&[0, 0, 1, 2]), nscr(&[1, 3])]));
    let mut files: Vec<_> = (0..count).map(|number| (format!("a{number}.carc"), archive.clone())).collect();
    let props = crate::manual::props::desk();
    files.extend(
        ["game.sdat", "hero.nclr", "hero.ncgr", "hero.ncer", "hero.nanr", "music.swar"]
            .map(|name| (name.into(), props.read(name))),
    );
    let desk = Desk::new();
    desk.put("game.nds", rom_of(&files)).put("flute.wav", props.read("flute.wav"));
    desk
}

fn paint(desk: &Desk, name: &str, index: u16) -> Canvas {
    Canvas::open(desk, name).filled([1, 1, 3, 3], ink(0, index)).save(desk, name)
}

#[test]
fn every_edit_goes_in_and_every_other_result_stays_with_a_record_or_without() {
    for (count, has_record) in [(2, false), (60, true)] {
        let desk = game(count);
        desk.run("convert game.nds -o out");
        assert_eq!(desk.path(RECORD).exists(), has_record);
        let edits = [("a0/2", 9), ("a0/3", 10), ("a1/3", 11)]
            .map(|(name, index)| (name, paint(&desk, &format!("out/{name}.png"), index)));
        Canvas::open(&desk, "out/a1/2.png").save(&desk, "out/a1/2.png");
        desk.put("out/music/001.wav", desk.read("flute.wav"));
        let ran = desk.run("import out --into game.nds -o hack.nds");
        ran.says("out/a0/3.png -> game.nds/a0.carc/3: pixels changed: 9").says("4 edited files changed");
        desk.run("convert hack.nds -o new");
        edits.iter().for_each(|(name, painted)| {
            assert!(painted.looks_like(&Canvas::open(&desk, &format!("new/{name}.png"))), "{name}")
        });
        desk.run("convert game.nds -o old");
        let differs = |name: &String| {
            !name.starts_with('.') && desk.read(format!("new/{name}")) != desk.read(format!("old/{name}"))
        };
        assert_eq!(
            desk.files("old").into_iter().filter(differs).collect::<Vec<_>>(),
            ["a0/2.png", "a0/3.png", "a1/3.png", "music/001.wav"]
        );
    }
}

#[test]
fn midi_and_samples_from_other_runs_go_in_too() {
    let desk = game(60);
    desk.run("convert game.nds --only pictures -o out");
    desk.run("convert game.nds --to midi -o out");
    desk.run("convert game.nds/game.sdat/waves/BGM.swar -o out/samples");
    desk.put("tune.sseq", Sequence::from_text("note E4 100 24\nrest 24\nend\nalign").unwrap().to_bytes().unwrap());
    desk.run("convert tune.sseq --force -o out/game/SEQ_TITLE.mid");
    desk.put("out/samples/002.wav", desk.read("flute.wav"))
        .run("import out --into game.nds -o hack.nds")
        .says("2 edited files");
    desk.run("import out/game/SEQ_TITLE.mid --into game.nds/game.sdat/sequences/SEQ_TITLE.sseq -o one.nds");
    desk.run("import flute.wav --into one.nds/game.sdat/waves/BGM.swar --wave 2 -o two.nds");
    desk.run("unpack hack.nds -o a");
    desk.run("unpack two.nds -o b");
    assert!(desk.read("a/game.sdat") == desk.read("b/game.sdat"));
}

#[test]
fn one_bad_edit_stops_all_and_a_dry_run_writes_nothing() {
    let desk = game(60);
    desk.run("convert game.nds -o out");
    let (before, painted) = (desk.read("game.nds"), paint(&desk, "out/a0/2.png", 9));
    let good = Canvas::open(&desk, "out/a7/2.png");
    good.clone().filled([17, 0, 1, 1], [255, 0, 255, 255]).save(&desk, "out/a7/2.png");
    desk.exits(1, "import out --into game.nds --in-place").says("out/a7/2.png: x 17, y 0");
    good.save(&desk, "out/a7/2.png");
    desk.run("import out --into game.nds --dry-run -o hack.nds").says("out/a0/2.png ->").says("would write hack.nds");
    desk.run("import out --into game.nds --dry-run --in-place");
    assert!(desk.read("game.nds") == before && !desk.path("hack.nds").exists());

    desk.run("import out --into game.nds --in-place");
    painted.assert_shown(&desk, "game.nds/a0.carc/2");
    let once = desk.read("game.nds");
    desk.run("import out --into game.nds --in-place").says("nothing in it was edited");
    assert!(desk.read("game.nds") == once);
}

#[test]
fn what_cannot_go_in_is_named() {
    let desk = game(60);
    desk.run("convert game.nds -o out");
    desk.put("out/a0/2 copy.png", desk.read("out/a0/2.png"))
        .run("import out --into game.nds -o same.nds")
        .says("out/a0/2 copy.png");
    assert!(desk.read("same.nds") == desk.read("game.nds"));
    desk.put("out/hero.gif", "edited")
        .exits(1, "import out --into game.nds -o hack.nds")
        .says("out/hero.gif")
        .says("cannot be imported");
    desk.put("other/a.png", desk.read("out/a0/2.png"))
        .exits(1, "import other --into game.nds -o hack.nds")
        .says("nothing in it is known as a result of");
    desk.exits(1, "import out --into game.nds --cell 1 -o hack.nds").says("import that file alone");
}

#[test]
fn an_edit_is_read_with_the_pairings_that_it_was_drawn_with_after_all_was_moved() {
    let desk = game(1);
    desk.put("p.json", r#"{"version": 1, "pictures": {"a0.carc/2": {"palette": "hero.nclr"}}}"#);
    desk.run("convert game.nds --only pictures --pairings p.json -o out");
    let old = Canvas::open(&desk, "out/a0/2.png");
    let painted = old.clone().filled([0, 0, 4, 4], old.at(16, 0)).save(&desk, "out/a0/2.png");
    desk.put("far/away/other.nds", desk.read("game.nds"));
    std::fs::rename(desk.path("out"), desk.path("far/work")).unwrap();
    desk.run("import far/work/a0 --into far/away/other.nds -o hack.nds");
    painted.assert_shown(&desk, "hack.nds/a0.carc/2 --pairings p.json");
}

#[test]
fn with_no_record_a_corrected_picture_asks_for_its_pairings() {
    let desk = game(1);
    desk.put("p.json", r#"{"version": 1, "pictures": {"a0.carc/2": {"palette": "hero.nclr"}}}"#);
    desk.run("convert game.nds --only pictures --pairings p.json -o out");
    std::fs::remove_file(desk.path(RECORD)).unwrap();
    let old = Canvas::open(&desk, "out/a0/2.png");
    let painted = old.clone().filled([0, 0, 4, 4], old.at(16, 0)).save(&desk, "out/a0/2.png");
    desk.exits(1, "import out --into game.nds -o hack.nds").says("give that --pairings file");
    desk.exits(1, "import out/a0/2.png --into game.nds -o hack.nds").says("import the whole folder");
    desk.run("import out --into game.nds --pairings p.json -o hack.nds");
    painted.assert_shown(&desk, "hack.nds/a0.carc/2 --pairings p.json");
}

#[test]
fn a_game_that_is_a_folder_gives_its_changed_files() {
    let desk = game(2);
    desk.run("unpack game.nds -o files/data");
    desk.run("convert files --only pictures -o out");
    let painted = paint(&desk, "out/data/a1/2.png", 9);
    desk.exits(1, "import out --into files").says("the game is a folder");
    desk.run("import out --into files -o new");
    assert_eq!(desk.files("new"), ["data/a1.carc"]);
    painted.assert_shown(&desk, "new/data/a1.carc/2");
}

#[test]
fn with_no_record_a_picture_that_no_editor_saved_is_not_taken_for_an_edit() {
    let desk = game(1);
    desk.run("convert game.nds --only pictures -o out");
    desk.run("convert game.nds/a0.carc/2 --palette game.nds/hero.nclr --force -o out/a0/2.png");
    desk.run("import out --into game.nds -o same.nds").says("no editor has saved").says("out/a0/2.png");
    assert!(desk.read("same.nds") == desk.read("game.nds"));
}

#[test]
fn a_record_that_is_cut_short_or_leads_out_of_the_game_does_no_harm() {
    let desk = game(60);
    desk.run("convert game.nds --only pictures -o out");
    let (record, painted) = (desk.text(RECORD), paint(&desk, "out/a59/2.png", 9));
    desk.put(RECORD, &record[..record.len() / 3]).run("import out --into game.nds -o hack.nds");
    painted.assert_shown(&desk, "hack.nds/a59.carc/2");
    desk.put(RECORD, record.replace("a59.carc/2", "../hack.nds/a59.carc/2"))
        .exits(1, "import out --into game.nds --in-place");
    desk.put(RECORD, record.replace("\"version\":1", "\"version\":2"))
        .exits(1, "import out --into game.nds --in-place")
        .says("another version");
}

#[test]
fn a_forgotten_output_never_means_the_game_itself() {
    let desk = game(1);
    desk.run("convert game.nds --only pictures -o out");
    let (before, _) = (desk.read("game.nds"), paint(&desk, "out/a0/2.png", 9));
    desk.exits(1, "import out --into game.nds --force").says("name a new file with -o, or add --in-place");
    assert!(!desk.run("import out --into game.nds --dry-run").says("1 edited file").messages().contains("would write"));
    assert!(desk.read("game.nds") == before);
}

#[test]
fn every_bad_edit_is_named_in_one_run() {
    let desk = game(3);
    desk.run("convert game.nds --only pictures -o out");
    for name in ["out/a0/2.png", "out/a2/3.png"] {
        Canvas::open(&desk, name).filled([1, 0, 1, 1], [255, 0, 255, 255]).save(&desk, name);
    }
    let ran = desk.exits(1, "import out --into game.nds -o hack.nds");
    ran.says("out/a0/2.png: x 1, y 0").says("out/a2/3.png: x 1, y 0").says("those 2 edits");
}
