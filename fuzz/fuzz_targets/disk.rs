//! A save or card image: its partition table, its FAT volumes, and a change to them.

#![no_main]

use parapara::Input;
use parapara::unpacked::PackOptions;
use parapara_fuzz::files::{self, Scratch};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let scratch = Scratch::default();
    let Ok(input) = Input::open(scratch.put("card.img", data)) else { return };
    files::inspect(input.path());
    let Some(folder) = scratch.round_trip(&input, false).filter(|_| input.format().name() == "card-image") else {
        return;
    };
    std::fs::write(folder.join("A file with a long name.txt"), [7; 700]).unwrap();
    if let Ok(changed) = scratch.pack(&folder, &PackOptions::default()) {
        assert!(files::is_sound(&Input::open(changed).unwrap()), "a change damaged the image");
    }
});
