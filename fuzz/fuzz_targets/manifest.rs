//! A bundle that is packed as an unpacked folder: its manifest, and the files which that names.

#![no_main]

use parapara::unpacked::PackOptions;
use parapara_fuzz::files::{self, Scratch};
use sha1::{Digest, Sha1};

/// A note's layout ends with its SHA-1, which would keep every change from its parser.
fn reseal(layout: &std::path::Path) {
    if let Ok(mut bytes) = std::fs::read(layout)
        && let Some((content, digest)) = bytes.split_last_chunk_mut::<20>()
    {
        *digest = Sha1::digest(content).into();
        std::fs::write(layout, bytes).unwrap();
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let scratch = Scratch::default();
    let folder = scratch.put_bundle("unpacked", data);
    reseal(&folder.join("layout.bin"));
    let mut options = PackOptions::default();
    // The manifest of a disk could otherwise name any file of this computer.
    options.base = Some(scratch.put("base.img", b""));
    if let Ok(packed) = scratch.pack(&folder, &options) {
        files::inspect(&packed);
    }
});

libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    parapara_fuzz::text::mutate(data, size, max_size, seed)
});
