use super::samples::{BLACK, font, true_type};
use super::{assert_cuts_are_refused, assert_survives};
use crate::canvas::Canvas;
use crate::support::Desk;

/// The rows of `text` in a font, with a digit for each level.
fn drawn(desk: &Desk, font: &str, text: &str) -> Vec<String> {
    desk.run(&format!("convert {font} --text {text} --force -o line.png"));
    let line = Canvas::open(desk, "line.png").0;
    line.pixels.chunks(line.width).map(|row| row.iter().map(|pixel| (pixel[3] / 85).to_string()).collect()).collect()
}

fn desk_with_font() -> Desk {
    let desk = Desk::new();
    font(&desk, "a.nftr", "utf-16");
    desk
}

#[test]
fn a_line_is_drawn_with_the_fallback_for_what_is_missing() {
    let desk = desk_with_font();
    let rows = drawn(&desk, "a.nftr", "Hxé");
    assert_eq!(
        [&rows[1], &rows[2], &rows[7], &rows[8]],
        ["0000000000000", "3333300000000", "3333303333030", "0000000000000"]
    );
    desk.run("convert a.nftr --text é").says("fallback glyph stands in for 'é' (U+00E9)");
    assert_eq!(desk.run("info a.nftr --json").json()["characters"], "?Hx");
    assert_survives(&desk, "a.nftr");
    assert_cuts_are_refused(&desk, "a.nftr");
}

#[test]
fn a_painted_cell_becomes_a_character_with_measured_widths() {
    let desk = desk_with_font();
    desk.run("convert a.nftr");
    for sheet in ["a.png", "a.json"] {
        desk.run(&format!("import {sheet} --into a.nftr --force -o same.nftr")).says("glyphs changed: 0");
        assert!(desk.read("same.nftr") == desk.read("a.nftr"));
    }
    Canvas::open(&desk, "a.png").filled([28, 8, 3, 1], [85, 85, 85, 255]).save(&desk, "a.png");
    desk.exits(1, "import a.png --into a.nftr -o b.nftr").says("cell 3 of the sheet is painted");
    desk.replace("a.json", r#"{"cell": 0,"#, r#"{"cell": 3, "chars": "ŁI"}, {"cell": 0,"#);
    desk.run("import a.png --into a.nftr -o b.nftr").says("characters added: 2");
    assert_eq!(drawn(&desk, "b.nftr", "ŁIH")[7], "22202220333330");

    Canvas::open(&desk, "a.png")
        .filled([16, 3, 1, 1], BLACK)
        .filled([1, 1, 1, 1], [255, 0, 0, 255])
        .save(&desk, "a.png");
    desk.run("import a.png --into a.nftr -o c.nftr")
        .says(r#"not drawn, in the cells 1 "H""#)
        .says("nearest is taken for 1 pixel");
    desk.replace("a.json", "ŁI", "ŁH").exits(1, "import a.json --into a.nftr -o d.nftr").says("has 'H' (U+0048) too");
}

#[test]
fn letters_come_from_a_true_type_font_at_the_fonts_own_size() {
    let desk = desk_with_font();
    desk.put("sans.ttf", true_type("HxÄ"));
    desk.exits(1, "import sans.ttf --into a.nftr -o b.nftr").says("--text");
    desk.exits(1, "import sans.ttf --into a.nftr --text Äő -o b.nftr").says("it has no 'ő'");
    desk.run("import sans.ttf --into a.nftr --text HÄ -o b.nftr").says("keeps its own 'H'");
    let rows = drawn(&desk, "b.nftr", "ÄH");
    assert_eq!([&rows[1], &rows[2], &rows[7], &rows[8]], ["0000000000", "3330333330", "3330333330", "0000000000"]);
    desk.run("import sans.ttf --into a.nftr --text H --redraw --font-size 20 -o c.nftr").says("squeezed");
    assert_eq!(drawn(&desk, "c.nftr", "H")[0], "3333330");

    font(&desk, "japanese.nftr", "shift-jis");
    desk.exits(1, "import sans.ttf --into japanese.nftr --text Ä -o d.nftr").says("Shift-JIS has no code for 'Ä'");
}

#[test]
fn bdf_goes_out_and_back() {
    let desk = desk_with_font();
    desk.run("convert a.nftr -o a.bdf").says("no greys");
    desk.run("import a.bdf --into a.nftr -o same.nftr");
    assert!(desk.read("same.nftr") == desk.read("a.nftr"));
    let letter =
        "STARTCHAR y\r\nENCODING 121\r\nDWIDTH 4 0\r\nBBX 2 2 1 -1\r\nBITMAP\r\nC0\r\n40\r\nENDCHAR\r\nENDFONT";
    desk.replace("a.bdf", "ENDFONT", letter).run("import a.bdf --into a.nftr -o b.nftr").says("characters added: 1");
    assert_eq!(drawn(&desk, "b.nftr", "y")[7..9], ["0330", "0030"]);
    desk.replace("a.bdf", "BBX 2 2 1 -1", "BBX 2 2 1 9")
        .exits(1, "import a.bdf --into a.nftr -o c.nftr")
        .says("too large");
    desk.replace("a.bdf", "C0\r", "G0\r")
        .exits(1, "import a.bdf --into a.nftr -o c.nftr")
        .says("not a row of a bitmap");
}

#[test]
fn a_font_whose_ink_is_its_lowest_level_keeps_to_that() {
    let desk = desk_with_font();
    desk.run("convert a.nftr");
    Canvas::open(&desk, "a.png")
        .filled([10, 3, 5, 6], [170, 170, 170, 255])
        .filled([19, 5, 4, 4], [170, 170, 170, 255])
        .save(&desk, "a.png");
    desk.run("import a.png -o pale.nftr");
    desk.put("sans.ttf", true_type("HxÄ")).run("import sans.ttf --into pale.nftr --text Ä -o b.nftr");
    assert_eq!(drawn(&desk, "b.nftr", "ÄH")[2], "1110111110");
    desk.run("convert b.nftr --to bdf -o -").says("F8\nF8");

    Canvas::open(&desk, "a.png")
        .filled([10, 3, 5, 6], BLACK)
        .filled([11, 4, 3, 4], [170, 170, 170, 255])
        .save(&desk, "a.png");
    desk.run("import a.png -o ringed.nftr");
    desk.run("convert ringed.nftr -o a.bdf");
    desk.replace("a.bdf", "DWIDTH 6 0", "DWIDTH 7 0").run("import a.bdf --into ringed.nftr -o wide.nftr");
    assert_eq!(drawn(&desk, "wide.nftr", "H")[3], "3111300");
    desk.replace("a.bdf", "F8", "F0").run("import a.bdf --into ringed.nftr -o flat.nftr").says("lost in 'H'");
    desk.run("import sans.ttf --into ringed.nftr --text Ä -o c.nftr").says("have an outline");
}
