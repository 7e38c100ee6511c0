//! Files that are not ours but are easily taken for ours, so that each can be called what it is.

use parapara_core::Error;
use parapara_core::phrase;
use parapara_core::wording::{Operation, Phrase, Setting};

use super::Probe;

pub(crate) struct Foreign {
    /// A noun that takes an `s` in the plural.
    pub name: &'static str,
    /// What someone is told who named the file.
    explanation: &'static str,
    advice: Option<fn() -> Phrase>,
}

impl Foreign {
    const fn new(name: &'static str, explanation: &'static str) -> Self {
        Self { name, explanation, advice: None }
    }

    const fn advising(self, advice: fn() -> Phrase) -> Self {
        Self { advice: Some(advice), ..self }
    }

    pub fn error(&self) -> Error {
        self.advice.into_iter().fold(Error::unsupported(self.explanation), |error, advice| error.advising(advice()))
    }
}

pub(super) static EMPTY: Foreign = Foreign::new("empty file", "the file is empty");
pub(super) static UNKNOWN: Foreign = Foreign::new("other file", "not a format that parapara knows")
    .advising(|| phrase!("if it is raw data, {} FORMAT names its format", Setting::From));
pub(super) static ROM_HEADER: Foreign = Foreign::new("ROM header", "the header of a DS ROM, without the rest of it");

type Test = fn(&Probe<'_>) -> bool;

static KNOWN: &[(Test, Foreign)] = &[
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
        |probe| crate::disk::has_exfat(probe.head, probe.blob),
        Foreign::new("exFAT image", "an exFAT image, whose folders parapara does not read")
            .advising(|| phrase!("{} finds the notes in it", Operation::Recover)),
    ),
    (
        |probe| is_zip_like(probe.head),
        Foreign::new("zip-like archive", "a zip, 7z, rar or gzip archive; extract it first"),
    ),
    (
        |probe| {
            probe.head.starts_with(b"\x89PNG")
                || probe.head.starts_with(b"GIF8")
                || probe.head.starts_with(b"\xFF\xD8\xFF")
        },
        Foreign::new("ordinary picture", "an ordinary PNG, GIF or JPEG picture")
            .advising(|| phrase!("{} and {} take those", Operation::Create, Operation::Import)),
    ),
];

pub(crate) fn is_zip_like(head: &[u8]) -> bool {
    [&b"PK\x03\x04"[..], b"7z\xBC\xAF", b"Rar!", b"\x1F\x8B\x08"].iter().any(|magic| head.starts_with(magic))
}

pub(super) fn recognise(probe: &Probe<'_>) -> Option<&'static Foreign> {
    KNOWN.iter().find(|(test, _)| test(probe)).map(|(_, foreign)| foreign)
}

/// Says what has become of a file that is named like a `title` and starts with `head`.
pub(super) fn explain_ruin(title: &str, head: &[u8]) -> Error {
    let start = head.trim_ascii_start().to_ascii_lowercase();
    Error::malformed(match head {
        [] => EMPTY.explanation.into(),
        [blank @ (0x00 | 0xFF), ..] if head.iter().all(|byte| byte == blank) => {
            format!("named like a {title}, but it starts with only {blank:#04X} bytes, as a wiped file does")
        }
        [_] | [_, _] | [_, _, _] => format!("the file is cut short, to {}", crate::text::counted(head.len(), "byte")),
        _ if start.starts_with(b"<!doctype html") || start.starts_with(b"<html") => {
            format!("named like a {title}, but it is a web page; download it again")
        }
        _ => format!("named like a {title}, but it starts with \"{}\"", head[..head.len().min(4)].escape_ascii()),
    })
}

/// The usual extensions of a game's files, for those that parapara does not read too.
pub(super) fn extension_by_magic(head: &[u8]) -> &'static str {
    const MAGICS: &str = "BMD0 nsbmd BTX0 nsbtx BCA0 nsbca BTP0 nsbtp BTA0 nsbta BMA0 nsbma BVA0 nsbva RTFN nftr \
        RCMN nmcr RAMN nmar MESG bmg NARC narc RLCN nclr RGCN ncgr RCSN nscr RECN ncer RNAN nanr SDAT sdat";
    let words: Vec<&str> = MAGICS.split_whitespace().collect();
    words.chunks(2).find(|pair| head.starts_with(pair[0].as_bytes())).map_or("bin", |pair| pair[1])
}
