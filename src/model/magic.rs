//! Magic numbers, including those of formats that have no handler.

/// The magic numbers of a game's files, with their usual extensions.
const GAME_FILES: [(&[u8; 4], &str); 18] = [
    (b"BMD0", "nsbmd"),
    (b"BTX0", "nsbtx"),
    (b"BCA0", "nsbca"),
    (b"BTP0", "nsbtp"),
    (b"BTA0", "nsbta"),
    (b"BMA0", "nsbma"),
    (b"BVA0", "nsbva"),
    (b"RTFN", "nftr"),
    (b"RCMN", "nmcr"),
    (b"RAMN", "nmar"),
    (b"MESG", "bmg"),
    (b"NARC", "narc"),
    (b"RLCN", "nclr"),
    (b"RGCN", "ncgr"),
    (b"RCSN", "nscr"),
    (b"RECN", "ncer"),
    (b"RNAN", "nanr"),
    (b"SDAT", "sdat"),
];

/// The usual extension of a file that starts with `head`; `bin` if its magic number is not known.
pub(crate) fn extension_by_magic(head: &[u8]) -> &'static str {
    GAME_FILES.iter().find(|(magic, _)| head.starts_with(*magic)).map_or("bin", |(_, extension)| extension)
}

pub(crate) fn is_zip_like(head: &[u8]) -> bool {
    [&b"PK\x03\x04"[..], b"7z\xBC\xAF", b"Rar!", b"\x1F\x8B\x08", b"\xFD7zXZ", b"\x28\xB5\x2F\xFD"]
        .iter()
        .any(|magic| head.starts_with(magic))
}

/// What a file is passed over as if it is a picture that any browser shows.
pub(crate) const ORDINARY_PICTURE: &str = "ordinary picture";

pub(crate) fn ordinary_picture_extension(head: &[u8]) -> Option<&'static str> {
    let kinds = [(&b"\x89PNG"[..], "png"), (b"GIF8", "gif"), (b"\xFF\xD8\xFF", "jpg")];
    kinds.into_iter().find(|(magic, _)| head.starts_with(magic)).map(|(_, extension)| extension)
}
