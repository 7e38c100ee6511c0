//! A card in memory.

use std::path::Path;

use parapara::card::{AddOptions, Filter};
use parapara::convert::Target;
use parapara::flipnote::card::Sticker;
use parapara::flipnote::ppm::{Draft, Frame};
use parapara::flipnote::{ConsoleId, Timestamp};
use parapara::{ErrorKind, Inputs, Output};

use crate::support::{memory, to, tree};

const NOTE: &str = "private/ds/app/4B475545/001/TBCDEF_09661D7AED043_000";

#[test]
fn a_card_is_converted_once_and_the_disk_is_not_touched() {
    let (memory, card, output) = (memory(), Inputs::new(["card"]), Output::at("pictures in memory"));
    let first = memory.convert(&card, &output, &to(Target::Apng), |_| {}).unwrap();
    assert_eq!((first.written, first.failed), (2, 0));
    let picture = memory.read(format!("pictures in memory/{NOTE}.apng")).unwrap();
    let reader = png::Decoder::new(std::io::Cursor::new(picture)).read_info().unwrap();
    assert_eq!((reader.info().size(), reader.info().is_animated()), ((256, 192), true));
    assert!(!Path::new("pictures in memory").exists());

    let again = memory.convert(&card, &output, &to(Target::Apng), |_| {}).unwrap();
    assert_eq!((again.written, again.skipped, again.outdated), (0, 2, 0));
    let mut larger = to(Target::Apng);
    larger.scale = Some(2);
    assert_eq!(memory.convert(&card, &output, &larger, |_| {}).unwrap().outdated, 2);
}

#[cfg(feature = "mp4")]
#[test]
fn notes_become_videos_by_a_template_and_one_joined_video() {
    let (memory, card, mut options) = (memory(), Inputs::new(["card"]), to(Target::Mp4));
    options.name = Some("{year}".parse().unwrap());
    memory.convert(&card, &Output::at("videos"), &options, |_| {}).unwrap();
    assert_eq!(memory.files_in("videos"), ["videos/.parapara-names", "videos/2010.mp4"].map(Path::new));
    (options.name, options.join) = (None, true);
    assert_eq!(memory.convert(&card, &Output::at("all.mp4"), &options, |_| {}).unwrap().joined, 2);
    assert_eq!(&memory.read("all.mp4").unwrap()[4..8], b"ftyp");
}

#[test]
fn notes_are_added_listed_and_given_stickers() {
    let (memory, console) = (memory(), ConsoleId(0x5123_4560_00AB_CDEF));
    let mut draft = Draft::new("Ada", console, Timestamp(800_000_000)).unwrap();
    draft.push(Frame::default());
    memory.write("new.ppm", &draft.to_bytes().unwrap()).unwrap();
    let mut options = AddOptions::default();
    options.console = Some(console);
    let plan = memory.add_notes("card/private/ds/app/4B475545".as_ref(), &Inputs::new(["new.ppm"]), &options).unwrap();
    plan.apply(|_| {}).unwrap();
    assert_eq!(memory.reindex("card".as_ref()).unwrap().steps().count(), 0);

    let mut by_ada = Filter::default();
    by_ada.authors = vec!["ada".into()];
    let list = || memory.catalogue(&Inputs::new(["card"]), &by_ada).notes;
    memory.set_stickers(&list(), &[Sticker::Crown], &[]).unwrap().apply(|_| {}).unwrap();
    let [note] = &list()[..] else { panic!("one note is Ada's") };
    assert_eq!((&*note.folder, &note.stickers[..]), ("001", &[Sticker::Crown][..]));
}

#[test]
fn nothing_is_replaced_unasked_and_an_input_never() {
    let (memory, mut output) = (memory(), Output::at("note.ppm"));
    let before = tree(&memory, "");
    assert_eq!(memory.write("note.ppm", b"").unwrap_err().kind(), ErrorKind::Io(std::io::ErrorKind::AlreadyExists));
    assert!(memory.write("note.ppm/inside", b"").is_err() && memory.write("card", b"").is_err());
    output.replace = true;
    assert_eq!(memory.convert(&Inputs::new(["./note.ppm"]), &output, &to(Target::Ppm), |_| {}).unwrap().failed, 1);
    assert_eq!(tree(&memory, ""), before);
}
