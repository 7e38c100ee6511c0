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
