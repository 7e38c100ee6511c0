//! Textures, fonts, messages and multi-cells.

mod figures;
mod fonts;
mod game;
mod messages;
mod peers;
pub mod samples;
mod textures;

use crate::support::Desk;

/// Asserts that `unpack` and `pack` give the file again, and leaves it unpacked as `parts`.
#[track_caller]
fn assert_survives(desk: &Desk, name: &str) {
    _ = std::fs::remove_dir_all(desk.path("parts"));
    desk.run(&format!("unpack {name} -o parts"));
    desk.run("pack parts --force -o packed.bin");
    assert!(desk.read("packed.bin") == desk.read(name), "{name} came back changed");
}

/// Every shorter part of a file is refused or read, and never stops the program.
fn assert_cuts_are_refused(desk: &Desk, name: &str) {
    let whole = desk.read(name);
    (8..whole.len() - 40)
        .step_by(whole.len() / 23 + 1)
        .for_each(|end| _ = desk.put(format!("cut/{end}"), &whole[..end]));
    desk.exits(1, "check cut").says("0 whole");
    desk.exits(1, "convert cut -o cut-results");
}
