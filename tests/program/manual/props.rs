//! The files that the manual's examples name.

use std::sync::LazyLock;

use parapara::flipnote::card::NameSeed;
use parapara::flipnote::ppm::{Draft, Frame};
use parapara::nitro::sound::{Bank, Instrument, Program, Sequence, Tone};
use serde_json::{Value, json};

use crate::archive::samples::{rom, text};
use crate::assets::samples;
use crate::bundles::{tgz, zip};
use crate::images::Image;
use crate::support::{Desk, ID, SAVED, draft, note};

/// A folder with all of them.
pub fn desk() -> Desk {
    static FILES: LazyLock<Vec<(String, Vec<u8>)>> = LazyLock::new(|| {
        let desk = Desk::new();
        notes(&desk);
        graphics(&desk);
        assets(&desk);
        sound(&desk);
        game(&desk);
        let kept = desk.files("").into_iter().filter(|name| !name.starts_with("parts/"));
        kept.map(|name| (name.clone(), desk.read(name))).collect()
    });
    let desk = Desk::new();
    FILES.iter().for_each(|(name, bytes)| _ = desk.put(name, bytes));
    desk
}

fn copy(desk: &Desk, from: &str, names: &str) {
    names.split(' ').for_each(|name| _ = desk.put(name, desk.read(from)));
}

fn notes(desk: &Desk) {
    let mut mika = Draft::new("Mika", ID, SAVED).unwrap();
    mika.push(Frame::default());
    let name = NameSeed::from(ID).file_name(&mika.authors().current.filename).unwrap();
    let place = format!("private/ds/app/4B475545/001/{name}");
    desk.put(format!("CARD/{place}"), mika.to_bytes().unwrap());
    desk.put("card.img", Image::new(12).with(&place, mika.to_bytes().unwrap()).0);
    let files = [(&place[..], &mika.to_bytes().unwrap()[..])];
    desk.put("backup.zip", zip(&files)).put("notes.tar.gz", tgz(&files));
    desk.run("card reindex CARD");
    desk.run("card sticker CARD --set heart");
    desk.put("parts/long.ppm", draft(50).to_bytes().unwrap()).run("edit parts/long.ppm --date 2011-01-01 -o note.ppm");
    desk.put("mine.ppm", note(3)).put("cut.ppm", &note(3)[..note(3).len() - 999]);
    copy(desk, "mine.ppm", "one.ppm two.ppm");
    desk.run("convert mine.ppm -o cat.gif");
    desk.run("convert note.ppm -o edited.aseprite");
    desk.run("convert mine.ppm --to png -o parts/frames");
    for number in 0..13 {
        copy(desk, &format!("parts/frames/00{}.png", number % 3), &format!("drawings/{number}.png"));
    }
    desk.run("convert mine.ppm -o flute.wav");
    // Files are known by their content, so these need neither an encoder nor FFmpeg.
    copy(desk, "flute.wav", "bang.wav song.mp3 song.flac");
    copy(desk, "cat.gif", "film.mp4");
    copy(desk, "drawings/0.png", "photo.jpg sketch.jpg");
}

fn graphics(desk: &Desk) {
    desk.run("import drawings/0.png -o title.nscr");
    desk.run("convert title.nscr");
    desk.run("convert note.ppm --frames 0-3 --layer 1 -o walk.gif");
    desk.run("import walk.gif -o hero.nanr");
    desk.run("convert hero.ncer --cell 3 -o hero.png");
    copy(desk, "hero.ncgr", "new.ncgr");
    desk.put("tiles.bin", text("tile")).put("map.bin", text("map")).put("arm9.bin", vec![0xE1; 20_000]);
    desk.run("compress tiles.bin --codec lz10 -o tiles.lz");
}

fn assets(desk: &Desk) {
    samples::texture_file(desk, "walls", &[("wall", samples::stripes(5))]);
    desk.put("house.nsbmd", samples::model(&desk.read("walls.nsbtx"), "wall", "wall_pl"));
    copy(desk, "walls/wall.png", "wall.png");
    samples::font(desk, "font.nftr", "utf-16");
    desk.put("Sans.ttf", samples::true_type("Hxäöüß"));
    samples::messages(desk, "menu.bmg", "utf-16", &["Hx", "xH"]);
    copy(desk, "menu.bmg", "old.bmg new.bmg");
    desk.run("convert menu.bmg -o de.po");
    desk.run("import walk.gif -o figure.nmar");
}

fn sound(desk: &Desk) {
    let song = Sequence::from_text("note C4 100 12\nrest 12\nend\nalign").unwrap().to_bytes().unwrap();
    let mut bank = Bank::default();
    let flute = Instrument { tone: Tone::Sample, wave: 0, slot: 0, root_key: 60, envelope: [127; 4], pan: 64 };
    bank.programs.push(Some(Program::Single(flute)));
    desk.put("song.sseq", song).put("music.sbnk", bank.to_bytes().unwrap());
    desk.put("music.swar", crate::sound_files::waves().to_bytes().unwrap());
    desk.run("convert song.sseq -o parts/song.mid");

    let playing = json!({"bank": 0, "volume": 100, "channel_priority": 64, "player_priority": 64, "player": 0});
    let mut sequences = vec![Value::from(serde_json::Map::new()); 12];
    sequences.push(json!({"name": "SEQ_TITLE", "record": {"file": 0, "playing": playing}}));
    let manifest = json!({
        "version": 1, "format": "sdat", "files": [{"file": "song"}, {"file": "bank"}, {"file": "waves"}],
        "tables": {
            "has_names": true, "sequence_archives": [], "players": [], "groups": [], "stream_players": [], "streams": [],
            "sequences": sequences,
            "banks": [{"name": "BGM", "record": {"file": 1, "wave_archives": [0, null, null, null]}}],
            "wave_archives": [{"name": "BGM", "record": {"file": 2, "flags": 0}}],
        },
    });
    for (from, name) in [("song.sseq", "song"), ("music.sbnk", "bank"), ("music.swar", "waves")] {
        copy(desk, from, &format!("parts/sdat/{name}"));
    }
    desk.put("parts/sdat/parapara.json", manifest.to_string()).run("pack parts/sdat -o game.sdat");
    copy(desk, "parts/song.mid", "tune.mid");
}

/// In `a.narc`, 10 is a palette, 11 tiles and 12 their cells.
fn game(desk: &Desk) {
    (0..10).for_each(|number| _ = desk.put(format!("folder/{number}"), text("filler")));
    for (extension, number) in [("nclr", 10), ("ncgr", 11)] {
        copy(desk, &format!("hero.{extension}"), &format!("folder/{number}"));
    }
    desk.run("compress hero.ncer --codec lz10 -o folder/12");
    desk.run("pack folder -o a.narc");
    desk.put("parts/game.nds", rom()).run("unpack parts/game.nds -o parts/game");
    copy(desk, "a.narc", "parts/game/data/a.narc");
    copy(desk, "game.sdat", "parts/game/data/sound.sdat");
    copy(desk, "menu.bmg", "parts/game/data/menu.bmg");
    copy(desk, "font.nftr", "parts/game/data/font.nftr");
    desk.run("pack parts/game -o game.nds");
    desk.run("replace game.nds readme.txt tiles.bin -o hack.nds");
    desk.run("patch make game.nds hack.nds -o hack.xdelta");
    desk.run("convert game.nds --only pictures -o pictures");
    desk.put("game.zip", zip(&[("game.nds", &desk.read("game.nds"))]));
}
