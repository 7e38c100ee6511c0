//! The library, called as a program written against the first release calls it. Add tests, but leave these as they are.

use std::fs;
use std::path::Path;
use std::sync::Mutex;

use parapara::convert::{self, Event, Target};
use parapara::flipnote::card::Sticker;
use parapara::flipnote::{Note, Signature};
use parapara::inspect::{self, CheckOptions};
use parapara::nitro::compression::Codec;
use parapara::notes::{self, CreateOptions, EditOptions, Ink, RepairOptions};
use parapara::unpacked::{self, PackOptions, UnpackOptions};
use parapara::{Error, ErrorKind, Found, Input, Inputs, Output, card, compress, import, media, recover, viewer};

use crate::support::Desk;

const WHITE: [u8; 4] = [255; 4];

impl Desk {
    fn input(&self, name: &str) -> Input {
        Input::open(self.path(name)).unwrap()
    }

    fn inputs(&self, name: &str) -> Inputs {
        Inputs::new([self.path(name)])
    }

    fn at(&self, name: &str) -> Output {
        Output::at(self.path(name))
    }

    /// The first frame of a note, or a picture, at its own size.
    fn pixels(&self, name: &str) -> Vec<[u8; 4]> {
        let (mut options, picture) = (convert::Options::default(), format!("{name}.png"));
        (options.to, options.scale, options.frames) =
            (Some(Target::Png), Some(1), name.ends_with("ppm").then_some(0..=0));
        convert::run(&self.inputs(name), &self.at(&picture), &options, |_| {}).unwrap();
        media::import::picture(&self.read(&picture)).unwrap().pixels
    }
}

fn ignore(_: &Error) {}

#[test]
fn convert_draws_a_frame() {
    let pixels = Desk::new().pixels("note.ppm");
    assert_eq!(pixels.len(), 256 * 192);
    // The top row is ink, and so is a square of 8 pixels.
    assert_eq!(pixels.iter().filter(|&&pixel| pixel != WHITE).count(), 256 + 64);
}

#[test]
fn convert_reports_a_batch_and_skips_what_is_done() {
    let desk = Desk::new();
    let inputs = Inputs::new(["note.ppm", "damaged/ruined.ppm"].map(|name| desk.path(name)));
    let run = || {
        let events = Mutex::new(Vec::new());
        let summary = convert::run(&inputs, &desk.at("videos"), &convert::Options::default(), |event| {
            events.lock().unwrap().push(match event {
                Event::Wrote { output, .. } => ("wrote", output.to_owned()),
                Event::Skipped { output, .. } => ("skipped", output.to_owned()),
                Event::Failed { input, .. } => ("failed", input.to_owned()),
                _ => return,
            })
        });
        let (summary, mut events) = (summary.unwrap(), events.into_inner().unwrap());
        events.sort();
        ([summary.written, summary.skipped, summary.failed], events)
    };
    let (failure, video) = (("failed", desk.path("damaged/ruined.ppm")), desk.path("videos/note.mp4"));
    assert_eq!(run(), ([1, 0, 1], vec![failure.clone(), ("wrote", video.clone())]));
    assert_eq!(run(), ([0, 1, 1], vec![failure, ("skipped", video)]));
    assert_eq!(&desk.read("videos/note.mp4")[4..8], b"ftyp");
}

#[test]
fn inputs_are_known_by_their_content() {
    let desk = Desk::new();
    let input = desk.input("named.carc/hero/hero.ncgr");
    assert_eq!((input.format().name(), input.compression()), ("ncgr", Some(Codec::Lz11)));
    let found: Vec<_> = desk.inputs("card").walk().collect();
    assert_eq!(
        found.iter().filter(|found| matches!(found, Found::Input(input) if input.format().name() == "ppm")).count(),
        2
    );
    let missing = Input::open(desk.path("missing")).err().unwrap();
    assert_eq!(missing.kind(), ErrorKind::Io(std::io::ErrorKind::NotFound));
}

#[test]
fn inspect_describes_and_checks() {
    let (desk, options) = (Desk::new(), CheckOptions::default());
    let note = inspect::describe(&desk.input("note.ppm"), &options).unwrap();
    assert_eq!(note.fields["frame_count"], 3);
    assert_eq!(note.fields["authors"]["current"]["name"], "Tester");
    assert!(!note.lines.is_empty());
    let archive = inspect::describe(&desk.input("nested.narc"), &options).unwrap();
    assert_eq!(archive.fields["members"][2]["format"], "narc");

    let whole = inspect::check(&desk.input("note.ppm"), &options).unwrap();
    assert!(whole.plays() && !whole.faults.is_damaged());
    assert_eq!(whole.signature, Some(Signature::Absent));
    assert!(!whole.console_objections.unwrap().is_empty());
    let cut = inspect::check(&desk.input("damaged/cut.ppm"), &options).unwrap();
    assert!(!cut.plays() && cut.faults.is_damaged());
}

#[test]
fn an_unpacked_archive_packs_back_and_takes_an_edit() {
    let (desk, mut options) = (Desk::new(), UnpackOptions::default());
    options.recursive = true;
    let folder = unpacked::unpack(&desk.input("named.carc"), &desk.at("parts"), &options, ignore).unwrap();
    assert_eq!(folder, desk.path("parts"));
    assert!(desk.read("parts/hero/hero.ncgr") == desk.read("hero.ncgr"));
    let pack = |output: &Output| unpacked::pack(&folder, output, &PackOptions::default(), ignore);
    let mut output = desk.at("new.carc");
    assert_eq!(pack(&output).unwrap(), desk.path("new.carc"));
    assert!(desk.read("new.carc") == desk.read("named.carc"));

    fs::write(folder.join("hero/hero.nclr"), desk.read("other/red.nclr")).unwrap();
    assert!(pack(&output).is_err() && desk.read("new.carc") == desk.read("named.carc"));
    output.replace = true;
    pack(&output).unwrap();
    unpacked::unpack(&desk.input("new.carc"), &desk.at("again"), &options, ignore).unwrap();
    assert!(desk.read("again/hero/hero.nclr") == desk.read("other/red.nclr"));
}

#[test]
fn replace_reaches_into_a_rom_and_keeps_the_compression() {
    let (desk, member) = (Desk::new(), Path::new("data/a.narc/1"));
    unpacked::replace(&desk.input("game.nds"), member, &desk.path("title.nclr"), &desk.at("hack.nds"), ignore).unwrap();
    let new = desk.input("hack.nds/data/a.narc/1");
    assert_eq!((new.format().name(), new.compression()), ("nclr", Some(Codec::Lz11)));
    compress::decompress(new.path(), None, &desk.at("out.nclr")).unwrap();
    assert!(desk.read("out.nclr") == desk.read("title.nclr"));
}

#[test]
fn notes_are_made_edited_and_repaired() {
    let (desk, mut create) = (Desk::new(), CreateOptions::default());
    let drawing = desk.pixels("note.ppm");
    create.settings.author.name = Some("Ada".into());
    let made = notes::create(&[desk.path("note.ppm.png")], &desk.at("made.ppm"), &create, ignore).unwrap();
    assert_eq!(made, [desk.path("made.ppm")]);
    assert_eq!(Note::parse(&desk.read("made.ppm")).unwrap().metadata().authors.current.name, "Ada");
    assert!(desk.pixels("made.ppm") == drawing);

    let mut edit = EditOptions::default();
    (edit.paper, edit.trim) = (Some(Ink::Black), Some(0..=1));
    notes::edit(&desk.input("note.ppm"), &desk.at("edited.ppm"), &edit, ignore).unwrap();
    assert_eq!(Note::parse(&desk.read("edited.ppm")).unwrap().metadata().frame_count, 2);
    // The square's pen is the inverse of the paper.
    assert_eq!(desk.pixels("edited.ppm").iter().filter(|&&pixel| pixel == WHITE).count(), 64);

    let damaged = notes::open_damaged(&desk.path("damaged/no-sound.ppm")).unwrap();
    let repaired = notes::repair(&damaged, &desk.at("saved.ppm"), &RepairOptions::default(), ignore).unwrap();
    assert!(repaired.frames_saved == 3 && !repaired.losses.is_empty());
    assert!(!Note::check(&desk.read("saved.ppm")).is_damaged());
}

#[test]
fn import_makes_a_screen_that_shows_the_picture() {
    let desk = Desk::new();
    let picture = desk.pixels("title.nscr");
    let options = import::Options::default();
    let mut made = import::run(&[desk.path("title.nscr.png")], &desk.at("new/a.nscr"), &options, ignore).unwrap();
    made.files.sort();
    assert_eq!(made.files, ["new/a.ncgr", "new/a.nclr", "new/a.nscr"].map(|name| desk.path(name)));
    assert!(desk.pixels("new/a.nscr") == picture);
}

#[test]
fn compression_is_undone() {
    let (desk, options) = (Desk::new(), compress::Options::default());
    let packed = compress::compress(&desk.path("note.ppm"), Codec::Lz10, &desk.at("note.lz"), &options).unwrap();
    assert!(desk.read("note.lz")[0] == 0x10 && desk.read("note.lz").len() < desk.read("note.ppm").len());
    compress::decompress(&packed, None, &desk.at("back.ppm")).unwrap();
    assert!(desk.read("back.ppm") == desk.read("note.ppm"));
}

#[test]
fn a_card_is_listed_and_changes_only_when_a_plan_is_applied() {
    let desk = Desk::new();
    let by = |author: &str| {
        let mut filter = card::Filter::default();
        filter.authors.push(author.into());
        card::catalogue(&desk.inputs("card"), &filter).notes
    };
    let mika = by("mika");
    assert_eq!((mika.len(), &mika[0].stickers[..]), (2, &[Sticker::Heart][..]));
    assert_eq!(mika[1].duplicate_of.as_ref(), Some(&mika[0].path));

    let plan = card::add(&desk.path("card"), &desk.inputs("note.ppm"), &card::AddOptions::default()).unwrap();
    assert!(plan.steps().any(|step| matches!(step, card::Step::Note { .. })) && by("tester").is_empty());
    plan.apply(|_| {}).unwrap();
    card::set_stickers(&by("tester"), &[Sticker::Crown], &[]).unwrap().apply(|_| {}).unwrap();
    assert_eq!(by("tester")[0].stickers, [Sticker::Crown]);
    assert_eq!(card::reindex(&desk.path("card")).unwrap().steps().count(), 0);
}

#[test]
fn recover_saves_live_deleted_and_carved_notes() {
    let (desk, saved) = (Desk::new(), Mutex::new(Vec::new()));
    let summary = recover::run(&desk.path("card.img"), &desk.at("found"), |event| {
        if let recover::Event::Found(recover::Finding { path: Some(path), method, .. }) = event {
            let author = Note::parse(&fs::read(path).unwrap()).unwrap().metadata().authors.current.name.clone();
            saved.lock().unwrap().push(format!("{} {author}", method.name()));
        }
    });
    let (summary, mut saved) = (summary.unwrap(), saved.into_inner().unwrap());
    saved.sort();
    assert_eq!(saved, ["carved Loose", "deleted Gone", "file Mika"]);
    assert_eq!((summary.saved(), summary.count(recover::State::Lost)), (3, 1));
}

#[test]
fn a_gallery_converts_each_note_once() {
    let desk = Desk::new();
    let write = || viewer::gallery(&desk.path("note.ppm"), &card::Filter::default(), &desk.at("site"), |_| {}).unwrap();
    assert_eq!([write(), write()].map(|gallery| (gallery.notes, gallery.converted)), [(1, 1), (1, 0)]);
    assert!(desk.path("site/index.html").is_file());
}
