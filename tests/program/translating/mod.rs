//! A translator's job: edits that show what was painted and nothing else, many in one build, shared as a patch.

mod checks;
mod emulator;
mod folders;
mod music;
mod patches;
mod real_games;
mod screens;
mod sprites;

use parapara::nitro::archive::{NameTable, Piece, Rom, RomContent, RomPart};

use crate::canvas::{CLEAR, Canvas};

/// A ROM with these files at its root.
pub fn rom_of(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let (mut header, mut names, mut image) = (vec![0; 0x4000], NameTable::default(), Vec::new());
    header[..18].copy_from_slice(b"PARAPARA\0\0\0\0APRE01");
    header[0x14] = 7;
    files.iter().enumerate().for_each(|(id, (name, _))| _ = names.add_file(0, name.as_bytes(), id).unwrap());
    let (code, files): (_, Vec<_>) =
        (crate::archive::samples::noise(0x5000), files.iter().map(|(_, bytes)| Piece::new(bytes)).collect());
    let parts = &[(RomPart::Arm9, Piece::new(&code)), (RomPart::Arm7, Piece::new(b"second processor"))];
    Rom::write(
        RomContent { header: &header, parts, files: &files, names: &names, overlays: &Default::default() },
        None,
        &mut image,
    )
    .unwrap();
    image
}
