//! A ROM's banner.

use parapara::core::Picture;
use parapara::media::png;
use parapara::nitro::archive::{Banner, Icon, IconAnimation, Step};
use parapara::nitro::graphics::Colour;

use crate::support::Desk;

pub fn banner() -> Banner {
    // Entries 1 and 9 have the same colour.
    let icon = Icon {
        pixels: std::array::from_fn(|at| (at % 13) as u8),
        palette: std::array::from_fn(|n| Colour(n as u16 % 8 * 99)),
    };
    let steps = vec![Step { duration: 5, icon: 1, palette: 2, flips: [true, false] }; 3];
    let animation = Some(IconAnimation { icons: Box::new(std::array::from_fn(|_| icon.clone())), steps });
    Banner { version: 0x103, icon, titles: vec!["Game\nMaker".into(); 8], animation, residue: Default::default() }
}

#[test]
fn a_banner_is_known_by_its_crc_and_shows_its_titles_and_icon() {
    let desk = Desk::new();
    desk.put("b", banner().to_bytes().unwrap());
    assert_eq!(desk.run("info b --json").json()["titles"][7], "Game\nMaker");
    desk.run("check b");
    let frames = desk.run("convert b --to rgb -o -").0.stdout;
    assert_eq!((frames.len(), &frames[30 * 3..31 * 3]), (3 * 32 * 32 * 3, &Colour(99).to_rgba()[..3]));
}

#[test]
fn odd_bytes_come_back_until_it_is_edited() {
    let mut bytes = banner().to_bytes().unwrap();
    bytes[0x240 + 24] = b'x';
    bytes.extend([0xFF; 64]);
    let desk = Desk::new();
    desk.put("banner.bin", &bytes).exits(1, "check banner.bin").says("CRC at 0x2");
    desk.run("unpack banner.bin -o b");
    assert!(desk.run("pack b -o -").0.stdout == bytes);

    let palette = vec![[0; 4], [8, 16, 248, 255], [248, 16, 8, 255]];
    let mut file = Vec::new();
    png::write(
        &mut file,
        &Picture { width: 32, height: 32, pixels: (0..1024).map(|at| (at % 3) as u8).collect(), palette },
        1,
    )
    .unwrap();
    desk.put("b/icon.png", file).replace("b/parapara.json", "Maker", "A longer maker").run("pack b -o new.bnr");
    desk.run("check new.bnr");
    let new = Banner::parse(&desk.read("new.bnr")).unwrap();
    assert_eq!(new.titles[0], "Game\nA longer maker");
    let shown = |at: usize| new.icon.palette[usize::from(new.icon.pixels[at])].to_string();
    assert_eq!((new.icon.pixels[3], shown(4).as_str(), shown(5).as_str()), (0, "#0810FF", "#FF1008"));
}

#[test]
fn a_result_that_is_older_than_its_input_is_not_silently_taken_for_done() {
    let desk = Desk::new();
    desk.put("game/b.bnr", banner().to_bytes().unwrap()).run("convert game -o out");
    assert!(!desk.run("convert game -o out").messages().contains("warning"));
    // As when the results are copied with their times.
    let result = std::fs::File::options().write(true).open(desk.put("out/b.png", "older").path("out/b.png")).unwrap();
    result.set_modified(std::time::UNIX_EPOCH).unwrap();
    desk.run("convert game -o out").says("--force makes it again");
}

#[test]
fn replacing_in_a_member_writes_the_container_that_the_output_names() {
    let desk = Desk::new();
    desk.put("inner/b.bnr", banner().to_bytes().unwrap()).put("text", "no banner").run("pack inner -o outer/in.carc");
    desk.run("pack outer -o all.narc");
    desk.run("replace all.narc/in.carc b.bnr text -o new.narc").says("is a ROM banner, and its replacement is not");
    desk.exits(1, "info new.narc/in.carc/b.bnr").says("not a format");
}
