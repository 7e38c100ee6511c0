//! Archives to give the program.

use parapara::nitro::archive::{NameTable, Narc, Overlay, Pak, PakVersion, Piece, Rom, RomContent, RomPart};
use parapara::nitro::compression::{self, Codec, Effort};

/// The offset of a NARC's first allocation entry.
pub const ENTRIES: usize = 0x1C;
pub const ARM9_ADDRESS: usize = 0x200_0000;
/// Where the ARM9 code holds the end of its compressed part.
pub const END_POINTER: usize = 0x914;

pub fn text(word: &str) -> Vec<u8> {
    format!("{word}, ").repeat(60).into()
}

pub fn noise(length: usize) -> Vec<u8> {
    let step = |state: &u32| Some(state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223));
    std::iter::successors(Some(99), step).skip(1).take(length).map(|state| (state >> 24) as u8).collect()
}

/// Not the stream that `pack` would write, so that keeping it shows.
pub fn squeezed(codec: Codec, data: &[u8]) -> Vec<u8> {
    codec.compress(data, Effort::Farthest).unwrap()
}

pub fn word(file: &[u8], at: usize) -> usize {
    u32::from_le_bytes(file[at..at + 4].try_into().unwrap()) as usize
}

pub fn set_word(file: &mut [u8], at: usize, value: usize) {
    file[at..at + 4].copy_from_slice(&(value as u32).to_le_bytes());
}

fn pieces(members: &[Vec<u8>]) -> Vec<Piece<'_>> {
    members.iter().map(|member| Piece::new(member)).collect()
}

pub fn named_narc(names: &NameTable, members: &[Vec<u8>]) -> Vec<u8> {
    let mut file = Vec::new();
    Narc::write(names, &pieces(members), None, &mut file).unwrap();
    file
}

pub fn narc(members: &[Vec<u8>]) -> Vec<u8> {
    named_narc(&NameTable::default(), members)
}

pub fn pak(version: PakVersion, members: &[Vec<u8>], flags: &[u32]) -> Vec<u8> {
    let (members, mut file): (Vec<_>, _) = (pieces(members).into_iter().zip(flags.iter().copied()).collect(), vec![]);
    Pak::write(version, &members, None, &mut file).unwrap();
    file
}

/// Member 1 is LZ11, and member 2 a compressed archive whose member 0 is RLE.
pub fn layered() -> Vec<u8> {
    let inner = narc(&[squeezed(Codec::Rle, &[7; 99]), text("inner")]);
    narc(&[text("zero"), squeezed(Codec::Lz11, &text("one")), squeezed(Codec::Lz10, &inner)])
}

/// An untrimmed ROM as a retail one is built: compressed ARM9 code with a footer, an overlay, and a signature. Its
/// files are `readme.txt`, `data/a.narc`, which is [`layered`], and then the compressed overlay.
pub fn rom() -> Vec<u8> {
    let mut header = vec![0; 0x4000];
    header[..18].copy_from_slice(b"PARAPARA\0\0\0\0APRE01");
    set_word(&mut header, 0x28, ARM9_ADDRESS);
    set_word(&mut header, 0x84, 0x4000);
    let mut code = [vec![0xE1; 0x4000], text("main")].concat();
    code[END_POINTER + 8..][..8].copy_from_slice(b"\x21\x06\xC0\xDE\xDE\xC0\x06\x21");
    let mut arm9 = compression::blz_with_raw_start(&code, 0x4000, Effort::Nearest).unwrap();
    let end = ARM9_ADDRESS + arm9.len();
    set_word(&mut arm9, END_POINTER, end);
    let signature = [&b"ac\x01\x00"[..], &[0x5A; 0x84]].concat();
    let parts = [
        (RomPart::Arm9, Piece::new(&arm9)),
        (RomPart::Arm9Footer, Piece::new(b"\x21\x06\xC0\xDE\x00\x09\0\0\0\0\0\0")),
        (RomPart::Arm7, Piece::new(b"second processor")),
        (RomPart::Signature, Piece::new(&signature)),
    ];

    let mut names = NameTable::default();
    names.add_file(0, b"readme.txt", 0).unwrap();
    let data = names.add_folder(0, b"data", 1).unwrap();
    names.add_file(data, b"a.narc", 1).unwrap();
    let files = [text("read me"), layered(), squeezed(Codec::Blz, &text("overlay"))];
    let mut overlay = Overlay { file: 2, address: 0x210_0000, ..Overlay::default() };
    overlay.fit(&files[2]).unwrap();

    let (files, overlays, mut image) = (&pieces(&files), &[vec![overlay], vec![]], Vec::new());
    Rom::write(RomContent { header: &header, parts: &parts, files, names: &names, overlays }, None, &mut image)
        .unwrap();
    image.resize(0x2_0000, 0xFF);
    image
}

/// An archive whose `count` members are all the same bytes.
pub fn sharing(member: Vec<u8>, count: usize) -> Vec<u8> {
    let mut file = narc(&[vec![vec![]; count - 1], vec![member]].concat());
    let end = word(&file, ENTRIES + 8 * count - 4);
    (0..count).for_each(|id| set_word(&mut file, ENTRIES + 8 * id + 4, end));
    file
}
