//! The pairings file.

use serde_json::{Value, json};

use super::{Art, arts, pixels};
use crate::archive::samples::narc;
use crate::support::Desk;

/// `game/a.narc` has two screens, each after its palette and its tiles.
fn game() -> (Desk, Vec<Art>) {
    let (desk, arts) = (Desk::new(), arts(2));
    desk.put(
        "game/a.narc",
        narc(&arts.iter().flat_map(|art| [art.nclr(0), art.ncgr(), art.nscr()]).collect::<Vec<_>>()),
    );
    (desk, arts)
}

fn saved(desk: &Desk) -> Value {
    serde_json::from_slice(&desk.read("p.json")).unwrap()
}

/// The first screen in the second's colours.
fn recoloured(arts: &[Art]) -> Art {
    Art { colours: arts[1].colours.clone(), indices: arts[0].indices.clone(), ..arts[0] }
}

const CORRECTION: &str = r#"{"version": 1, "pictures": {"a.narc/2": {"palette": "a.narc/3"}}}"#;

#[test]
fn every_choice_is_recorded_and_gives_the_same_pictures_again() {
    let (desk, arts) = game();
    desk.run("convert game -o out --pairings p.json").says("wrote the choices for 2 pictures to p.json");
    let entry = |at: usize| json!({"tiles": format!("a.narc/{}", at + 1), "palette": format!("a.narc/{at}"), "palette_at": 0, "first_tile": 0});
    assert_eq!(saved(&desk), json!({"version": 1, "pictures": {"a.narc/2": entry(0), "a.narc/5": entry(3)}}));
    let written = desk.read("p.json");
    let again = desk.run("convert game -o out --pairings p.json");
    assert!(!again.says("2 already done").messages().contains("warning"), "{}", again.messages());
    desk.run("convert game -o again --pairings p.json");
    assert_eq!(desk.read("p.json"), written);
    arts[1].assert_is(&desk, "again/a/5.png");
}

#[test]
fn a_correction_holds_wherever_the_game_lies_and_however_it_is_named() {
    let (desk, arts) = game();
    desk.put("p.json", CORRECTION).put("elsewhere/copy/a.narc", desk.read("game/a.narc"));
    desk.run("convert game -o all --pairings p.json");
    desk.run("convert elsewhere/copy/a.narc -o archive --pairings p.json");
    desk.run("convert game/a.narc/2 -o one.png --pairings p.json");
    ["all/a/2.png", "archive/2.png", "one.png"].iter().for_each(|name| recoloured(&arts).assert_is(&desk, name));
    arts[1].assert_is(&desk, "all/a/5.png");
    assert_eq!(saved(&desk)["pictures"]["a.narc/2"]["palette"], "a.narc/3");
}

#[test]
fn flags_override_the_file_and_correct_it() {
    let (desk, arts) = game();
    desk.run("convert game -o out --pairings p.json");
    desk.run("convert game/a.narc/2 --palette game/a.narc/3 --pairings p.json -o one.png");
    assert_eq!(saved(&desk)["pictures"]["a.narc/2"]["palette"], "a.narc/3");
    desk.run("convert game -o out --pairings p.json").says("out/a/2.png is not what it gives now");
    desk.run("convert game -o out --pairings p.json --force");
    recoloured(&arts).assert_is(&desk, "out/a/2.png");
}

#[test]
fn import_uses_the_same_pairings() {
    let (desk, arts) = game();
    let mut edited = recoloured(&arts);
    edited.indices.reverse();
    desk.put("new/a.ncgr", edited.ncgr())
        .put("new/a.nclr", edited.nclr(0))
        .run("convert new/a.ncgr --width 64 -o new.png");
    desk.exits(1, "import new.png --into game/a.narc/2 -o out/a.narc");
    desk.exits(1, "import new.png --into game/a.narc/2 -o out/a.narc --pairings p.json").says("p.json");
    desk.put("p.json", CORRECTION).run("import new.png --into game/a.narc/2 -o out/a.narc --pairings p.json");
    desk.run("convert out/a.narc/2 --pairings p.json -o shown.png");
    assert_eq!(pixels(&desk, "shown.png"), pixels(&desk, "new.png"));
}

#[test]
fn a_file_from_another_system_or_editor_is_read() {
    let (desk, arts) = game();
    let text = CORRECTION.replace("a.narc/2", r"A.NARC\\002").replace("a.narc/3", r"a.narc\\3").replace(' ', "\r\n");
    desk.put("p.json", format!("\u{FEFF}{text}")).run("convert game -o out --pairings p.json");
    recoloured(&arts).assert_is(&desk, "out/a/2.png");
}

#[test]
fn a_wrong_file_is_refused_with_its_cause_and_left_as_it_is() {
    let (desk, _) = game();
    let cases = [
        (CORRECTION.replace("palette", "pallete"), "pallete"),
        (CORRECTION.replace("1,", "2,"), "another version"),
        (CORRECTION.replace(r#""palette": "a.narc/3""#, r#""palette_row": 16"#), "a.narc/2: palette_row is too large"),
        (CORRECTION.replace("}}}", r#"}, "a.narc/02": {}}}"#), "the same picture"),
        (CORRECTION.replace("}}}", r#"}, "a.narc/2": {}}}"#), "the same picture"),
        ("A letter".into(), "not a pairings file"),
    ];
    for (text, cause) in cases {
        desk.put("p.json", &text).exits(2, "convert game -o out --pairings p.json").says("p.json").says(cause);
        assert_eq!((desk.text("p.json"), desk.path("out").exists()), (text, false));
    }
    desk.put("p.json", CORRECTION.replace("/3", "/9"))
        .exits(1, "convert game -o out --pairings p.json")
        .says("in the pairings");
    desk.put("p.json", CORRECTION.replace("a.narc/2", "b.narc/2"));
    desk.run("convert game -o other --pairings p.json").says("none of its pictures were among the inputs");
}

#[test]
fn a_shared_file_cannot_have_an_unrelated_file_changed() {
    let (desk, _) = game();
    desk.run("convert game/a.narc/2 -o a.png");
    desk.put("letter.txt", [b'x'; 4096])
        .put("p.json", CORRECTION.replace(r#"palette": "a.narc/3"#, r#"tiles": "../letter.txt"#));
    desk.exits(1, "import a.png --into game/a.narc/2 --pairings p.json -o out/").says("in the pairings");
    assert_eq!(desk.read("letter.txt"), [b'x'; 4096]);
}

#[test]
fn an_entry_that_fits_nothing_is_named() {
    let (desk, _) = game();
    desk.put("p.json", CORRECTION.replace("}}}", r#"}, "b.narc/5": {}}}"#));
    desk.run("convert game -o out --pairings p.json").says("the game has no b.narc/5");
    desk.put("p.json", CORRECTION)
        .run("import out/a/5.png --into game/a.narc/5 --pairings p.json -o a.narc")
        .says("no entry for it");
}

#[test]
fn animations_follow_a_correction_of_their_cells() {
    let desk = crate::graphics::sprites();
    desk.put("in/other.nclr", crate::graphics::nclr([0, 0, 255, 255])).run("convert in -o out --pairings p.json");
    desk.run("convert in/a.ncer --palette in/other.nclr --pairings p.json -o cells");
    desk.run("convert in/a.nanr --animation 0 --pairings p.json -o a.gif").says("palette in/other.nclr");
}

#[test]
fn a_correction_of_one_picture_fits_the_whole_game_wherever_the_file_lies() {
    let (desk, arts) = game();
    desk.put("deep/game/sub/a.narc", desk.read("game/a.narc"));
    desk.run("convert deep/game/sub/a.narc/2 --palette deep/game/sub/a.narc/3 --pairings notes/p.json -o one.png");
    desk.run("convert deep/game -o out --pairings notes/p.json");
    recoloured(&arts).assert_is(&desk, "out/sub/a/2.png");
}
