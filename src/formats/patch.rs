//! Patches, as files to look at. `ops::patch` makes and applies them.

use parapara_core::wording::Operation;
use parapara_core::{Result, phrase};
use serde::Serialize;

use crate::delta::{self, Fingerprint, PatchFormat};
use crate::model::{CheckOptions, Description, FormatEntry, Handler, Input, Kind};

pub(super) const XDELTA: FormatEntry = FormatEntry {
    name: "xdelta",
    title: "xdelta patch",
    extensions: &["xdelta", "vcdiff"],
    kind: Kind::Other,
    recognises: |probe| PatchFormat::by_magic(probe.head) == Some(PatchFormat::Xdelta),
    handler: &Patches,
};

pub(super) const BPS: FormatEntry = FormatEntry {
    name: "bps",
    title: "BPS patch",
    extensions: &["bps"],
    kind: Kind::Other,
    recognises: |probe| PatchFormat::by_magic(probe.head) == Some(PatchFormat::Bps),
    handler: &Patches,
};

#[derive(Serialize)]
struct Fields {
    base: Option<Fingerprint>,
    result: Option<Fingerprint>,
}

struct Patches;

impl Handler for Patches {
    fn is_patch(&self) -> bool {
        true
    }

    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let ends = delta::inspect(&input.blob)?;
        let mut description =
            Description::new(&Fields { base: ends.map(|ends| ends.base), result: ends.map(|ends| ends.result) });
        let base = ends.map_or("a file that it does not name".into(), |ends| ends.base.to_string());
        description.line_with_advice("For", &base, phrase!("{} applies it", Operation::PatchApply));
        ends.inspect(|ends| description.line("Gives", ends.result));
        Ok(description)
    }
}
