//! Kinds of file that parapara does not read but that users are likely to try, so that a message can say what each is.

use parapara_core::phrase;
use parapara_core::wording::Operation;

use crate::model::{
    CONSOLE_EXPORT, Foreign, ORDINARY_PICTURE, Recognises, is_console_export, is_zip_like, ordinary_picture_extension,
};

pub(super) const LOOKALIKES: &[(Recognises, Foreign)] =
    &[(super::archive::is_lone_header, Foreign::new("ROM header", "the header of a DS ROM, without the rest of it"))];

pub(super) const OTHERS: &[(Recognises, Foreign)] = &[
    (|probe| is_console_export(probe.name), CONSOLE_EXPORT),
    (
        |probe| probe.name.starts_with("._") || probe.head.starts_with(b"\x00\x05\x16\x07"),
        Foreign::new(
            "macOS ._ file",
            "a macOS ._ file, which holds only Finder data; the real file has the same name without \"._\"",
        ),
    ),
    (
        |probe| matches!(probe.head, [b'P', b'1'..=b'7', space, ..] if space.is_ascii_whitespace()),
        Foreign::new("Netpbm picture", "a Netpbm picture, which shares only .ppm with Flipnotes"),
    ),
    (
        |probe| crate::fat::has_exfat(probe.head, probe.blob),
        Foreign::new("exFAT image", "an exFAT image, whose folders parapara does not read")
            .advising(|| phrase!("{} finds the notes in it", Operation::Recover)),
    ),
    (
        |probe| probe.head.starts_with(b"PK\x07\x08") || (probe.extension == "zip" && !probe.head.is_empty()),
        Foreign::new(
            "incomplete zip",
            "not a whole zip, but one of several parts or damaged at its start; extract it first",
        ),
    ),
    (
        |probe| is_zip_like(probe.head),
        Foreign::new(
            "zip-like archive",
            "a rar, a single compressed file or a document; parapara opens only zip, tar and 7z archives, so extract it first",
        ),
    ),
    (
        |probe| ordinary_picture_extension(probe.head).is_some(),
        Foreign::new(ORDINARY_PICTURE, "an ordinary PNG, GIF or JPEG picture")
            .advising(|| phrase!("{} and {} take those", Operation::Create, Operation::Import)),
    ),
];

/// A row of [`UNREAD`]. The name must take `a`, and an `s` in the plural.
macro_rules! unread {
    ($magic:literal, $name:literal, $short:literal) => {
        ($magic, Foreign::new($name, concat!("a ", $name, " (", $short, "), which parapara does not read")))
    };
}

pub(super) const UNREAD: &[(&[u8], Foreign)] = &[
    unread!(b"BCA0", "model animation", "NSBCA"),
    unread!(b"BTP0", "texture pattern animation", "NSBTP"),
    unread!(b"BTA0", "texture movement animation", "NSBTA"),
    unread!(b"BMA0", "material colour animation", "NSBMA"),
    unread!(b"BVA0", "visibility animation", "NSBVA"),
    unread!(b" APS", "particle archive", "SPA"),
    unread!(b"RNEN", "sprite entity bank", "NENR"),
    unread!(b"NCCL", "source palette", "NCL"),
    unread!(b"NCCG", "source tile file", "NCG"),
    unread!(b"NCSC", "source screen", "NSC"),
    unread!(b"NCOB", "source cell bank", "NCE"),
    unread!(b"GSEM1gmb", "Super Mario 64 DS message file", "a relative of BMG"),
    unread!(b"MODS", "Mobiclip video", "MODS"),
    unread!(b"VXDS", "VX video", "Actimagine"),
    unread!(b"NKMD", "Mario Kart course map", "NKM"),
    unread!(b"sadl", "Procyon sound stream", "SADL"),
    unread!(b"smdl", "Procyon song", "SMDL"),
    unread!(b"swdl", "Procyon instrument bank", "SWDL"),
    unread!(b"sedl", "Procyon effect bank", "SEDL"),
];
