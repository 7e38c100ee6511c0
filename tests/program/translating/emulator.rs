//! An edited homebrew game, booted.

use std::process::Command;

use super::Canvas;
use crate::support::{Desk, Ran, corpus};

const BOOT: &str = "import os, sys
from desmume.emulator import DeSmuME
emulator = DeSmuME()
emulator.open(os.path.abspath(sys.argv[1]))
for _ in range(180): emulator.cycle(with_joystick=False)
# The emulator leaves the low three bits of a colour empty, where we repeat the high ones.
emulator.screenshot().crop((0, 0, 256, 192)).point(lambda value: value | value >> 5).save(sys.argv[2])";

fn top_screen(desk: &Desk, rom: &str) -> Canvas {
    let mut python = Command::new("python3");
    python.args(["-c", BOOT, rom, "screen.png"]).envs([("SDL_VIDEODRIVER", "dummy"), ("SDL_AUDIODRIVER", "dummy")]);
    Ran::expecting(0, python.current_dir(desk.path("")).env("XDG_CONFIG_HOME", desk.path("")));
    Canvas::open(desk, "screen.png")
}

#[test]
#[ignore = "needs the corpus, and Python with py-desmume"]
fn a_patched_game_boots_and_shows_what_was_painted() {
    const TITLE: &str = "work/bg/menutop.map.png";
    let desk = Desk::new();
    desk.put("game.nds", std::fs::read(corpus().join("nitro/archive/kahnerc-973d12-spirited_ds.nds")).unwrap());
    desk.run("convert game.nds --only pictures -o work");
    let old = Canvas::open(&desk, TITLE);
    // Stripes over the picture, and below it, where the map repeats one tile. Those make the tile file grow.
    let stripe = |canvas: Canvas, at: usize| canvas.filled([20 + 9 * at, 100, 4, 110], old.at(30 + 9 * at, 150));
    let mut painted = (0..20).fold(old.clone(), stripe).save(&desk, TITLE);
    desk.run("import work --into game.nds -o hack.xdelta").says("it grows");
    desk.run("patch apply game.nds hack.xdelta -o hack.nds");

    painted.0.pixels.truncate(256 * 192);
    // A transparent pixel has the colour of the backdrop, which the screen shows there.
    painted.0.pixels.iter_mut().for_each(|pixel| pixel[3] = 255);
    assert!(!painted.looks_like(&top_screen(&desk, "game.nds")));
    assert!(painted.looks_like(&top_screen(&desk, "hack.nds")));
}
