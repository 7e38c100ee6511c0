//! A zip, tar or 7z archive: its list of members, and their content.

#![no_main]

use parapara::{Found, Inputs, Workspace};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let memory = Workspace::in_memory();
    memory.write("a", data).unwrap();
    for found in memory.walk(&Inputs::new(["a"])).take(64) {
        let (Found::PassedOver(path, _) | Found::Failed(path, _)) = &found else { continue };
        assert!(path.starts_with("a") && path.iter().all(|part| part != ".."), "{} leads outside", path.display());
        let _ = memory.read(path);
    }
});
