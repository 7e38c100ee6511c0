//! Bytes in, bytes out.

use std::sync::Mutex;

use parapara::convert::{self, Target};
use parapara::{ErrorKind, Found, Input, Inputs, Output, inspect};

use crate::support::{memory, no_warning, sample, to};

#[test]
fn bytes_give_what_a_file_gives() {
    let memory = memory();
    for (name, target) in [("note.ppm", Target::Wav), ("note.kwz", Target::Apng), ("palette.nclr.lz", Target::Pal)] {
        let (input, output) = (Input::from_bytes(name, sample(name)).unwrap(), format!("result.{target}"));
        memory.convert(&Inputs::new([name]), &Output::at(&output), &to(target), |_| {}).unwrap();
        assert_eq!(convert::to_bytes(&input, &to(target), no_warning), memory.read(output), "{name}");
        let describe = |input: &Input| inspect::describe(input, &Default::default()).unwrap().fields;
        assert_eq!(describe(&input), describe(&memory.open(name).unwrap()));
    }
}

#[test]
fn a_member_finds_its_companions_through_its_container() {
    let memory = memory();
    let mut options = to(Target::Png);
    options.companions.width = Some(16);
    let convert = |path| memory.convert_to_bytes(&memory.open(path).unwrap(), &options, no_warning).unwrap();
    assert_eq!(convert("named.carc/hero/hero.ncgr"), convert("hero.ncgr"));

    let (alone, warnings) = (Input::from_bytes("hero.ncgr", sample("hero.ncgr")).unwrap(), Mutex::new(Vec::new()));
    convert::to_bytes(&alone, &to(Target::Png), |warning| warnings.lock().unwrap().push(warning.to_string())).unwrap();
    assert_eq!(warnings.into_inner().unwrap(), ["no palette was found, so it is grey; name one with `palette`"]);
}

#[test]
fn a_palette_that_a_walk_found_is_converted_when_it_is_asked_for() {
    let memory = memory();
    let Some(Found::Input(found)) = memory.walk(&Inputs::new(["other"])).last() else { panic!("it is the palette") };
    let convert = |input: &Input| memory.convert_to_bytes(input, &to(Target::Png), no_warning).unwrap();
    assert_eq!(convert(&found), convert(&memory.open("other/red.nclr").unwrap()));
}

#[test]
fn what_cannot_be_one_file_or_needs_ffmpeg_is_refused() {
    let memory = memory();
    let failure = |name, target| memory.convert_to_bytes(&memory.open(name).unwrap(), &to(target), |_| {}).unwrap_err();
    for (name, target) in [("note.ppm", Target::Png), ("sound.sdat", Target::Wav), ("game.nds", Target::Png)] {
        assert!(failure(name, target).to_string().contains("several files"), "{name}");
    }
    assert_eq!(failure("note.ppm", Target::Mp3).kind(), ErrorKind::Unsupported);
    assert_eq!(Input::from_bytes("a.txt", *b"text").unwrap_err().kind(), ErrorKind::Unsupported);
}
