//! The files of Flipnote Hatena.

mod menu;
pub(super) mod picture;
mod preview;

use parapara_flipnote::hatena::{ImageKind, MAGIC};

use crate::model::{FormatEntry, Kind, Probe};

pub(super) const TMB: FormatEntry = FormatEntry {
    name: "tmb",
    title: "Hatena preview",
    extensions: &["tmb"],
    kind: Kind::Picture,
    recognises: super::note::is_preview,
    handler: &preview::Previews,
};

/// This format is never recognised directly, because raw tiles have the same extension. The handler of raw tiles passes
/// a file on to this one if no palette is found for it.
pub(super) const NTFT: FormatEntry = FormatEntry {
    name: "hatena-ntft",
    title: "Hatena true-colour picture",
    extensions: &["ntft"],
    kind: Kind::Picture,
    recognises: |_| false,
    handler: &picture::Pictures(ImageKind::Ntft),
};

pub(super) const NPF: FormatEntry = FormatEntry {
    name: "npf",
    title: "Hatena picture",
    extensions: &["npf"],
    recognises: |probe| kind_of(probe) == Some("npf"),
    handler: &picture::Pictures(ImageKind::Npf),
    ..NTFT
};
pub(super) const NBF: FormatEntry = FormatEntry {
    name: "nbf",
    title: "Hatena background",
    extensions: &["nbf"],
    recognises: |probe| kind_of(probe) == Some("nbf"),
    handler: &picture::Pictures(ImageKind::Nbf),
    ..NTFT
};

pub(super) const UGO: FormatEntry = FormatEntry {
    name: "ugo",
    title: "Hatena menu",
    extensions: &["ugo"],
    kind: Kind::Other,
    recognises: |probe| kind_of(probe) == Some("ugo"),
    handler: &menu::Menus,
};

/// Tells `npf`, `nbf` and `ugo` files apart, which have the same magic number. Without one of those extensions, a file
/// is a menu if it has one section or starts with a row of text, an NPF if its palette is small, and otherwise an NBF.
fn kind_of<'a>(probe: &Probe<'a>) -> Option<&'a str> {
    probe.head.starts_with(MAGIC).then(|| match (probe.extension, &probe.head[4..]) {
        (known @ ("npf" | "nbf" | "ugo"), _) => known,
        (_, [1, ..] | [_, _, _, _, _, _, _, _, _, _, _, _, b'0'..=b'4', b'\t', ..]) => "ugo",
        (_, [_, _, _, _, ..=32, 0, ..]) => "npf",
        _ => "nbf",
    })
}
