//! A flag of `convert` that has no effect gets one warning.

use rayon::prelude::*;

use crate::pairs::desk;
use crate::support::{Desk, note};

const NOTE: &str = "mine.ppm --to gif";
const SONG: &str = "song.sseq --bank music.sbnk";
const SCREEN: &str = "title.nscr";

/// Each flag, the rest of a command on which it has an effect, and of one on which it has none.
const FLAGS: &[(&str, &str, &str)] = &[
    ("--from ppm", NOTE, "CARD --to gif"),
    ("--scale 2", NOTE, "mine.ppm --to wav"),
    ("--loops 2", SONG, SCREEN),
    ("--no-tags", NOTE, "mine.ppm --to rgb"),
    ("--frames 1", NOTE, "hero.nanr"),
    ("--layer 1", NOTE, "mine.ppm --to wav"),
    ("--thumbnail", "mine.ppm", SCREEN),
    ("--track bgm", "mine.ppm", SONG),
    ("--salvage", NOTE, SCREEN),
    ("--crop", "mine.kwz --to gif", NOTE),
    ("--raw-sound", "mine.kwz --to wav", "mine.kwz --to gif"),
    ("--name {author}", NOTE, "mine.ppm --join"),
    ("--share", NOTE, SCREEN),
    ("--min-seconds 1", "hero.nanr", SONG),
    ("--canvas 1:1", "hero.nanr", "mine.ppm --to flac"),
    ("--loudness -20", SONG, NOTE),
    ("--loudness -20", "music.swar", "song.sseq --bank music.sbnk --stems"),
    ("--sort author", "mine.ppm --join", NOTE),
    ("--reverse", "mine.ppm --join", NOTE),
    ("--author tester", NOTE, SCREEN),
    ("--id 5123456000ABCDEF", NOTE, SCREEN),
    ("--started-by tester", NOTE, SCREEN),
    ("--root-id 5123456000ABCDEF", NOTE, SCREEN),
    ("--parent-author tester", NOTE, SCREEN),
    ("--parent-id 5123456000ABCDEF", NOTE, SCREEN),
    ("--since 2009", NOTE, SCREEN),
    ("--until 2011", NOTE, SCREEN),
    ("--sticker heart", "CARD --to gif", SCREEN),
    ("--folder 001", "CARD --to gif", SCREEN),
    ("--palette hero.nclr", SCREEN, "title.nclr"),
    ("--tiles title.ncgr", SCREEN, "hero.ncgr"),
    ("--cells hero.ncer", "hero.nanr", SCREEN),
    ("--multicells figure.nmcr", "figure.nmar", "figure.nmcr"),
    ("--animations figure.nanr", "figure.nmcr", "hero.nanr"),
    ("--texture wall", "house.nsbmd", SCREEN),
    ("--texture-palette wall_pl", "house.nsbmd", SCREEN),
    ("--text H", "font.nftr", SCREEN),
    ("--bpp 4", "tiles.bin --from ntft", SCREEN),
    ("--width 64", "title.ncgr", SCREEN),
    ("--palette-row 0", "hero.ncgr", SCREEN),
    ("--palette-at 0", SCREEN, "title.nclr"),
    ("--first-tile 0", SCREEN, "hero.ncgr"),
    ("--pairings pairings.json", SCREEN, NOTE),
    ("--height 8", "picture.npf", SCREEN),
    ("--cell 0", "hero.ncer", NOTE),
    ("--animation 0", "hero.nanr", NOTE),
    ("--sheet", "hero.ncer", "mine.ppm"),
    ("--opaque", SCREEN, NOTE),
    ("--parts", "a.narc", SCREEN),
    ("--sequence 12", "game.sdat", SONG),
    ("--wave 0", "music.swar", "flute.strm"),
    ("--effects", "game.sdat", SONG),
    ("--seconds 1", SONG, "flute.strm"),
    ("--fade 1", SONG, "song.sseq --to midi"),
    ("--stems", SONG, NOTE),
    ("--tracks 0", "song.sseq --to midi", NOTE),
    ("--interpolate", SONG, "song.sseq --to midi"),
    ("--gain -3", SONG, "flute.strm"),
    ("--bank music.sbnk", "song.sseq", "game.sdat"),
    ("--waves music.swar", "music.sbnk", "game.sdat"),
];

/// These are about the run as a whole.
const ALWAYS_USED: &str = "--files-from --output --force --to --only --verbose --quiet --join --tidy --json --help";

fn name_of(flag: &str) -> &str {
    flag.split(' ').next().unwrap()
}

#[test]
fn each_flag_is_reported_where_it_has_no_effect_and_only_there() {
    let desk = desk();
    FLAGS.par_iter().enumerate().for_each(|(number, (flag, used, unused))| {
        for (rest, expected) in [(used, vec![]), (unused, vec![name_of(flag)])] {
            let messages = desk.run(&format!("convert {rest} {flag} -o out/{number}/{}/", expected.len())).messages();
            let warned =
                messages.lines().filter_map(|line| line.strip_prefix("warning: ")?.split_once(" had no effect"));
            assert_eq!(warned.map(|(name, _)| name).collect::<Vec<_>>(), expected, "{rest} {flag}\n{messages}");
        }
    });
}

#[test]
fn the_table_has_every_flag_of_the_help() {
    let help = Desk::new().run("convert -h").text();
    let rows = help.lines().filter(|line| line.starts_with("  -") || line.starts_with("      --"));
    let flags: Vec<_> = rows.filter_map(|line| line.split_whitespace().find(|word| word.starts_with("--"))).collect();
    assert!(flags.len() > 50);
    let known = || FLAGS.iter().map(|(flag, ..)| name_of(flag)).chain(ALWAYS_USED.split(' '));
    flags.iter().for_each(|flag| assert!(known().any(|known| known == *flag), "{flag} has no row"));
}

#[test]
fn a_batch_warns_once_and_not_if_any_input_used_the_flag() {
    let desk = desk();
    desk.put("three.ppm", note(1));
    let ran = desk.run("convert one.ppm two.ppm three.ppm --to wav --scale 2 -o sound");
    assert_eq!(ran.messages().matches("--scale had no effect").count(), 1);
    for summary in ["2 converted", "2 already done"] {
        let ran = desk.run("convert one.ppm title.nscr --scale 1 --loops 2 --opaque -o mixed");
        assert!(!ran.says(summary).messages().contains("no effect"));
    }
}
