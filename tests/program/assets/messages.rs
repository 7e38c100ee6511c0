use super::samples::{font, messages};
use super::{assert_cuts_are_refused, assert_survives};
use crate::support::Desk;

const TEXTS: [&str; 5] =
    ["Hi, {010000}!\n\"Two\" \\ {{lines}}", "", "=1+1", "'-x\u{4}\r", "{ff00000200}red{ff00000000}"];

fn texts_of(desk: &Desk, name: &str) -> Vec<String> {
    let messages = desk.run(&format!("convert {name} --to json -o -")).json()["messages"].take();
    messages.as_array().unwrap().iter().map(|message| message["text"].as_str().unwrap().into()).collect()
}

fn desk_with(extension: &str) -> Desk {
    let desk = Desk::new();
    messages(&desk, "a.bmg", "utf-16", &TEXTS);
    desk.run(&format!("convert a.bmg -o a.{extension}"));
    desk
}

#[test]
fn the_bytes_are_those_of_the_format() {
    let desk = Desk::new();
    messages(&desk, "a.bmg", "shift-jis", &["あ{ff00}", ""]);
    let mut expected = vec![0; 96];
    let parts: [(usize, &[u8]); 3] = [
        (0, b"MESGbmg1\x60\0\0\0\x02\0\0\0\x03"),
        (32, b"INF1\x20\0\0\0\x02\0\x04\0\0\0\0\0\x01\0\0\0\x08"),
        (64, b"DAT1\x20\0\0\0\0\x82\xA0\x1A\x04\xFF"),
    ];
    parts.iter().for_each(|(at, bytes)| expected[*at..][..bytes.len()].copy_from_slice(bytes));
    assert_eq!(desk.read("a.bmg"), expected);
}

#[test]
fn every_encoding_comes_back_from_every_format() {
    for encoding in ["utf-8", "utf-16", "shift-jis", "windows-1252"] {
        let desk = Desk::new();
        messages(&desk, "a.bmg", encoding, &TEXTS);
        assert_eq!(texts_of(&desk, "a.bmg"), TEXTS);
        assert_survives(&desk, "a.bmg");
        for format in ["json", "po", "csv"] {
            desk.run(&format!("convert a.bmg -o a.{format}"));
            let ran = desk.run(&format!("import a.{format} --into a.bmg -o {format}.bmg"));
            assert!(
                desk.read(format!("{format}.bmg")) == desk.read("a.bmg") && !ran.messages().contains("warning"),
                "{format}"
            );
        }
        assert_cuts_are_refused(&desk, "a.bmg");
    }
}

#[test]
fn a_catalogue_is_read_as_editors_save_it() {
    let desk = desk_with("po");
    let translated = "# note\nmsgctxt \"2\"\nmsgid \"=1+1\"\nmsgstr \"\"\n\"Grü\"\n  \"\\303\\237e\\n\"";
    desk.replace("a.po", "msgctxt \"2\"\nmsgid \"=1+1\"\nmsgstr \"\"", translated);
    desk.replace("a.po", "msgctxt \"3\"", "#, fuzzy\n#| msgid \"old\"\nmsgctxt \"3\"").replace(
        "a.po",
        "}\"\nmsgstr \"\"\n\nmsgctxt \"4",
        "}\"\nmsgstr \"unsure\"\nmsgctxt \"4",
    );
    let text = desk.text("a.po") + "\n#, fuzzy\n#~ msgid \"gone\"\n#~ msgstr \"weg\"\n";
    let utf16: Vec<u8> = format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = text.replace("UTF-8", "ISO-8859-1").chars().map(|own| own as u8).collect();
    for saved in
        [text.clone().into_bytes(), format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into_bytes(), utf16, latin]
    {
        desk.put("de.po", saved)
            .run("import de.po --into a.bmg --force -o b.bmg")
            .says("fuzzy or as needing work: message 3");
        assert_eq!(texts_of(&desk, "b.bmg"), [TEXTS[0], "", "Grüße\n", TEXTS[3], TEXTS[4]]);
    }
    desk.put("de.po", text.replace("\"Grü\"", "\"Grü")).exits(1, "import de.po --into a.bmg -o c.bmg").says("line 23");
}

#[test]
fn a_table_is_read_as_spreadsheets_save_it() {
    let desk = desk_with("csv");
    let exported = desk.text("a.csv");
    assert!(
        exported.starts_with('\u{FEFF}') && exported.contains("2,\"'=1+1\",\"\"\r\n3,\"''-x{U+0004}{U+000D}\""),
        "{exported}"
    );
    let table = "sep=;\r\nNotes;Translation;Number;Source\r\nok;\"é;\r\n\"\"b\"\"\";2,0;'=1+1\r\n;;;\r\n;'+3;1\r\n";
    let utf16: Vec<u8> =
        format!("\u{FEFF}{}", table.replace(";\r\n\"", "\0").replace(';', "\t").replace('\0', ";\n\""))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
    for saved in [table.into(), utf16, table.chars().map(|own| own as u8).collect()] {
        desk.put("de.csv", saved).run("import de.csv --into a.bmg --force -o b.bmg").says("messages changed: 2 of 5");
        assert_eq!(texts_of(&desk, "b.bmg")[1..3], ["+3", "é;\n\"b\""]);
    }
    desk.run("import de.csv --into a.bmg --force -o b.bmg").says("read as windows-1252");
    desk.replace("a.csv", "'=1+1", "typed here")
        .run("import a.csv --into a.bmg -o c.bmg")
        .says("the source is not what the game has, in message 2");
}

#[test]
fn what_cannot_go_in_names_its_message() {
    let desk = Desk::new();
    messages(&desk, "a.bmg", "windows-1252", &TEXTS);
    let import = |rows: &str, flags: &str, code| {
        desk.put("a.csv", format!("number,translation\n{rows}"))
            .exits(code, &format!("import a.csv --into a.bmg --force -o b.bmg {flags}"))
    };
    import("2,Łódź", "", 1).says("message 2: Windows-1252 has no 'Ł' (U+0141)");
    import("4,{ff00000200}rot", "", 1).says("message 4: it has lost the escape sequence {ff00000000}");
    import("2,{name}\n9,a\n1,a\n1,b", "", 1)
        .says("starts no escape")
        .says("no such message")
        .says("twice")
        .says("messages 2, 9, 1 cannot go in");
    import("2,Ja, bitte", "", 1).says("line 2: \" bitte\" is in a column with no heading");
    ["2,\"Nein\n3,Ja", "2,\"Ja\" bitte"]
        .iter()
        .for_each(|rows| _ = import(rows, "", 1).says("line 2: a quote is not closed"));
    assert!(!desk.path("b.bmg").exists());
    import("4,rot\n2,{}", "--drop-escapes", 0);
    assert_eq!(texts_of(&desk, "b.bmg")[2..], ["", TEXTS[3], "rot"]);
}

#[test]
fn bytes_that_are_no_text_stay_until_their_message_is_edited() {
    let desk = Desk::new();
    messages(&desk, "a.bmg", "utf-16", &["a\u{ABCD}", "b"]);
    let mut bytes = desk.read("a.bmg");
    bytes[77] = 0xD8;
    desk.put("a.bmg", bytes).run("convert a.bmg").says("U+FFFD stands for what is not UTF-16 in message 0");
    assert_survives(&desk, "a.bmg");
    desk.replace("a.json", "\"b\"", "\"c\"").run("import a.json --into a.bmg -o b.bmg");
    assert_eq!(desk.read("b.bmg")[74..82], *b"a\0\xCD\xD8\0\0c\0");
    desk.replace("a.json", "\"a", "\"A")
        .exits(1, "import a.json --into a.bmg -o c.bmg")
        .says("message 0: it holds U+FFFD");
}

#[test]
fn the_font_tells_of_missing_glyphs_and_wide_lines() {
    let desk = Desk::new();
    font(&desk, "a.nftr", "utf-16");
    messages(&desk, "old.bmg", "utf-16", &["HH\nx", "\u{E000}"]);
    messages(&desk, "new.bmg", "utf-16", &["Hx{ff00000200}é", "\u{E000}\nHxxé"]);
    let ran = desk.run("check new.bmg --font a.nftr --original old.bmg");
    ran.says("messages 0, 1: the font has no glyph for 'é'")
        .says("message 1: line 2 is 18 pixels wide, and the original's widest is 12");
    assert_eq!(ran.text().matches("warning").count(), 3, "{}", ran.text());
    desk.run("convert new.bmg");
    messages(&desk, "short.bmg", "utf-16", &["x"]);
    desk.run("import new.json --into short.bmg --dry-run").says("from a file of 2 messages").says("added: 1");
    desk.run("import new.json --into old.bmg --font a.nftr --dry-run").says("line 1 is 13 pixels wide");
    desk.exits(1, "check new.bmg --font old.bmg").says("--font takes an NFTR");
}
