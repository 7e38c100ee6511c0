//! Two files: the second as a patch for the first, and as what a patch is to make of it.

#![no_main]

use std::path::Path;

use parapara::{Output, Workspace};
use parapara_fuzz::{assert_same, bundle};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [(_, old), (_, new)] = bundle::files(data)[..] else { return };
    let (memory, [base, other]) = (Workspace::in_memory(), ["old", "new"].map(Path::new));
    memory.write(base, old).and_then(|()| memory.write(other, new)).unwrap();
    let _ = memory.apply_patch(base, other, &Output::at("any"), |_| {});
    for (patch, result) in [("a.xdelta", "a"), ("b.bps", "b")] {
        let patch = memory.make_patch(base, other, &Output::at(patch), |_| {}).unwrap();
        let result = memory.apply_patch(base, &patch, &Output::at(result), |_| {});
        assert_same(result.and_then(|path| memory.read(path)), new);
    }
});
