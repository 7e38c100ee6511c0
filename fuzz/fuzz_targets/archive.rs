//! A NARC, PAK or ROM with all that is inside it.

#![no_main]

use parapara::nitro::archive::Rom;
use parapara::{Input, unpacked::PackOptions};
use parapara_fuzz::files::{self, Scratch};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let scratch = Scratch::default();
    let path = scratch.put("archive.pak", data);
    // A ROM is known by its CRCs, but can be opened with wrong ones.
    let is_rom = data.len() >= 0x160 && Rom::parse(&data).is_ok();
    let as_rom = || is_rom.then(|| Input::open_as(&path, "nds".parse().unwrap()).ok()).flatten();
    let Some(input) = Input::open(&path).ok().or_else(as_rom) else { return };
    files::inspect(&path);
    let Some(folder) = scratch.round_trip(&input, data.len().is_multiple_of(8)) else { return };

    std::fs::write(folder.join("added.bin"), b"one more member").unwrap();
    if let Ok(grown) = scratch.pack(&folder, &PackOptions::default()) {
        files::inspect(&grown);
    }
});
