//! An Aseprite file becomes a note or is refused, and that note comes back from its own Aseprite file.

#![no_main]

use parapara::convert::{self, Target};
use parapara::notes::CreateOptions;
use parapara::{Output, Workspace};
use parapara_fuzz::assert_same;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (workspace, mut options) = (Workspace::in_memory(), CreateOptions::default());
    workspace.write("a.aseprite", data).unwrap();
    options.duration = Some(0.3);
    if workspace.create(&["a.aseprite"], &Output::at("note"), &options, |_| {}).is_err() {
        return;
    }
    let mut export = convert::Options::default();
    export.to = Some(Target::Aseprite);
    let sprite = workspace.convert_to_bytes(&workspace.open("note").unwrap(), &export, |_| {}).unwrap();
    workspace.write("b.aseprite", &sprite).unwrap();
    (options.duration, options.original) = (None, Some("note".into()));
    let again = workspace.create(&["b.aseprite"], &Output::at("again"), &options, |_| {});
    assert_same(again.and_then(|_| workspace.read("again")), &workspace.read("note").unwrap());
});
