//! A bundle of a BMG and perhaps a translation: the first comes back from each format, and takes the second.

#![no_main]

use parapara::convert::Target;
use parapara_fuzz::memory::Subject;
use parapara_fuzz::{assert_same, bundle};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let files = bundle::files(data);
    let Some(messages) = files.first().and_then(|(_, data)| Subject::open(data, &["bmg"])) else { return };
    let target = [Target::Json, Target::Po, Target::Csv][data.len() % 3];
    let exported = messages.convert(|options| options.to = Some(target)).unwrap();
    assert_same(messages.import(&exported, |_| {}).and_then(|new| new.workspace.read("new")), files[0].1);
    for (_, edit) in files.iter().skip(1).take(1) {
        let _ = messages.import(edit, |_| {});
    }
});
