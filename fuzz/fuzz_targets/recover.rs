//! Rescue from any bytes: through a file system, through deleted entries, and by carving.

#![no_main]

use parapara::Output;
use parapara::recover::{self, Event, State};
use parapara_fuzz::files::Scratch;
use parapara_fuzz::notes;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let scratch = Scratch::default();
    let tell = |event: Event<'_>| {
        if let Event::Found(finding) = event
            && let Some(path) = &finding.path
        {
            assert!(path.starts_with(scratch.path("out")));
            if finding.state < State::Partial {
                notes::assert_plays(&std::fs::read(path).unwrap());
            }
        }
    };
    let searched = recover::run(&scratch.put("card.img", data), &Output::at(scratch.path("out")), tell);
    // An empty file is refused, and so may a compressed archive be.
    let archives: [&[u8]; 5] = [b"PK", b"7z", b"\x1F\x8B", b"\xFD7zXZ", b"\x28\xB5\x2F\xFD"];
    if !data.is_empty() && !archives.iter().any(|magic| data.starts_with(magic)) {
        searched.unwrap();
    }
});
