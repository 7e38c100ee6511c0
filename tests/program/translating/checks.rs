//! The secure area's CRC, and a DSi's hashes.

use parapara::nitro::archive::{NameTable, Piece, Rom, RomContent, RomPart};

use super::rom_of;
use crate::archive::samples::{noise, set_word, text, word};
use crate::support::Desk;

fn crc16(bytes: &[u8]) -> [u8; 2] {
    let step = |crc: u16| crc >> 1 ^ if crc & 1 == 1 { 0xA001 } else { 0 };
    bytes.iter().fold(0xFFFF, |crc, &byte| (0..8).fold(crc ^ u16::from(byte), |crc, _| step(crc))).to_le_bytes()
}

fn sealed(mut rom: Vec<u8>) -> Vec<u8> {
    let crc = crc16(&rom[..0x15E]);
    rom[0x15E..0x160].copy_from_slice(&crc);
    rom
}

/// Has `game.nds` with the secure area's CRC as `crc` gives it, `code` for it with one byte changed, and `new.bin`.
fn game(crc: impl Fn(&mut [u8]) -> [u8; 2]) -> Desk {
    let (desk, mut rom) = (Desk::new(), rom_of(&[("a.bin".into(), text("a"))]));
    let crc = crc(&mut rom[0x4000..0x8000]);
    rom[0x6C..0x6E].copy_from_slice(&crc);
    let mut code = rom[0x4000..0x9000].to_vec();
    code[0x900] ^= 1;
    desk.put("game.nds", sealed(rom)).put("code", code).put("new.bin", noise(999));
    desk
}

#[test]
fn a_crc_of_the_plain_bytes_is_made_anew() {
    let desk = game(|area| crc16(area));
    desk.run("unpack game.nds -o parts");
    desk.put("parts/_system/arm9.bin", desk.read("code"));
    for edit in ["replace game.nds _system/arm9.bin code", "pack parts"] {
        assert!(!desk.run(&format!("{edit} --force -o hack.nds")).messages().contains("warning"));
        let rom = desk.read("hack.nds");
        assert!(rom[0x6C..0x6E] == crc16(&rom[0x4000..0x8000]) && rom[0x4900] != desk.read("game.nds")[0x4900]);
        assert_eq!(desk.run("check hack.nds --json").json()["faults"], serde_json::json!([]));
    }
}

#[test]
fn any_other_crc_stays_with_a_warning_and_check_reports_it() {
    let decrypted = |area: &mut [u8]| {
        area[..8].copy_from_slice(b"\xFF\xDE\xFF\xE7\xFF\xDE\xFF\xE7");
        [1, 2]
    };
    for (desk, words) in [(game(|_| [1, 2]), "does not fit"), (game(decrypted), "cannot be checked")] {
        assert!(!desk.run("replace game.nds a.bin new.bin -o files.nds").messages().contains("warning"));
        desk.run("replace game.nds _system/arm9.bin code -o hack.nds").says("the secure area has changed");
        assert_eq!(desk.read("hack.nds")[0x6C..0x6E], [1, 2]);
        assert!(desk.run("check hack.nds").text().contains(words));
    }
}

#[test]
fn a_folder_from_before_the_crc_was_recorded_gets_the_warning() {
    let desk = game(|area| crc16(area));
    desk.run("unpack game.nds -o parts");
    let mut manifest: serde_json::Value = serde_json::from_slice(&desk.read("parts/parapara.json")).unwrap();
    manifest["layout"].as_object_mut().unwrap().remove("secure_crc").unwrap();
    assert!(
        !desk
            .put("parts/parapara.json", manifest.to_string())
            .run("pack parts -o same.nds")
            .messages()
            .contains("warning")
    );
    desk.put("parts/_system/arm9.bin", desk.read("code"))
        .run("pack parts -o hack.nds")
        .says("the secure area has changed");
}

/// Its hashes follow its one file, and the DSi's code follows those.
fn dsi_rom() -> Vec<u8> {
    let (mut header, mut names, mut rom) = (vec![0; 0x4000], NameTable::default(), Vec::new());
    header[0x12] = 3;
    names.add_file(0, b"a.bin", 0).unwrap();
    let parts = &[(RomPart::Arm9, Piece::new(&[1; 0x1000])), (RomPart::Arm7, Piece::new(&[2; 0x400]))];
    let content = RomContent {
        header: &header,
        parts,
        files: &[Piece::new(&[3; 2000])],
        names: &names,
        overlays: &Default::default(),
    };
    Rom::write(content, None, &mut rom).unwrap();
    rom.resize(0x7000, 0xFF);
    let parts = [
        (0x1F0, 0x1F4, 0x6000, 200),
        (0x1F8, 0x1FC, 0x6400, 20),
        (0x1C0, 0x1CC, 0x6800, 0x400),
        (0x1D0, 0x1DC, 0x6C00, 0x400),
    ];
    for (offset_field, size_field, offset, size) in parts {
        rom[offset..offset + size].copy_from_slice(&noise(size));
        [(offset_field, offset), (size_field, size)]
            .into_iter()
            .for_each(|(field, value)| set_word(&mut rom, field, value));
    }
    let fields = [
        (0x80, 0x6800),
        (0x1E0, 0x4000),
        (0x1E4, 0x2000),
        (0x1E8, 0x6800),
        (0x1EC, 0x800),
        (0x200, 0x400),
        (0x210, 0x7000),
    ];
    fields.into_iter().for_each(|(field, value)| set_word(&mut rom, field, value));
    sealed(rom)
}

#[test]
fn a_dsi_rom_s_sizes_cover_its_tables_and_its_stale_hashes_are_told() {
    let desk = Desk::new();
    desk.put("game.nds", dsi_rom()).put("large", noise(9000)).put("equal", [4; 2000]).run("unpack game.nds -o parts");
    assert!(!desk.run("pack parts -o same.nds").messages().contains("warning"));
    assert!(desk.run("check game.nds").text().contains("cannot be checked"));
    desk.run("replace game.nds a.bin equal -o equal.nds").says("hashes and signature no longer match");
    desk.put("parts/a.bin", [4; 2000]).run("pack parts -o packed.nds").says("hashes and signature no longer match");

    desk.run("replace game.nds a.bin large -o hack.nds").says("hashes and signature no longer match");
    let rom = desk.read("hack.nds");
    let [used, hashed, sector_hashes, block_hashes, code, whole] =
        [0x80, 0x1E4, 0x1F0, 0x1F8, 0x1C0, 0x210].map(|field| word(&rom, field));
    assert!(sector_hashes > 0x6000 && rom[sector_hashes..][..200] == noise(200));
    assert_eq!((0x4000 + hashed, used, code, whole), (sector_hashes, block_hashes + 0x400, used, rom.len()));
    assert!(desk.run("check hack.nds").text().contains("the ROM was edited"));
}
