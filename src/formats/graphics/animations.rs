//! NANR.

use parapara_core::{Faults, Result};
use parapara_nitro::graphics::{Animations, Sequence};
use serde::Serialize;

use super::import::{new, put_back};
use super::{GraphicFile, Graphics};
use crate::model::{
    Conversion, Description, Format, FormatEntry, Graphic, Kind, Packing, Role, Target, Targets, Unpacking,
};
use crate::text::{counted, json};

pub(in crate::formats) const NANR: FormatEntry = FormatEntry {
    name: "nanr",
    title: "DS animation bank",
    extensions: &["nanr"],
    kind: Kind::Picture,
    recognises: |probe| Animations::recognises(probe.head),
    handler: &Graphics::<Animations> {
        parse_raw: None,
        make: Some(|request| new::sprites(request, true)),
        update: Some(put_back::picture),
    },
};

#[derive(Serialize)]
struct Fields<'a> {
    animations: &'a [NamedSequence<'a>],
}

#[derive(Serialize)]
struct NamedSequence<'a> {
    #[serde(flatten)]
    sequence: &'a Sequence,
    name: Option<&'a String>,
}

impl GraphicFile for Animations {
    const ROLE: Role = Role::Animations;
    const DRAWN_WITH: &[Role] = &[Role::Palette, Role::Tiles, Role::Cells];

    fn parse(data: &[u8]) -> Result<Self> {
        Self::parse(data)
    }

    fn into_graphic(self) -> Graphic {
        Graphic::Animations(self)
    }

    fn faults(&self) -> Faults {
        self.framing.faults()
    }

    fn describe(&self) -> Description {
        let name = |number: usize| self.labels.as_ref().and_then(|labels| labels.names.get(number));
        let named =
            self.animations.iter().enumerate().map(|(number, sequence)| NamedSequence { sequence, name: name(number) });
        let animations = &named.collect::<Vec<_>>();
        let mut description = Description::new(&Fields { animations });
        for (number, NamedSequence { sequence, name }) in animations.iter().enumerate() {
            let seconds = sequence.frames.iter().map(|step| f64::from(step.duration)).sum::<f64>() / 60.0;
            let (frames, mode) = (counted(sequence.frames.len(), "frame"), json::name_of(&sequence.mode));
            let name = name.map(|name| format!("{name}: ")).unwrap_or_default();
            description
                .line(format_args!("Animation {number}"), format_args!("{name}{frames}, {seconds:.2} s, {mode}"));
        }
        description
    }

    /// An animation bank becomes a still picture if one cell or a sprite sheet is asked for.
    fn targets(options: &Conversion) -> Targets {
        let is_still = options.graphics.cell.is_some() || options.graphics.sheet;
        if is_still { Targets::PNG } else { Targets::of_animation(Target::Gif, options.result.share) }
    }

    fn unpack(self, format: Format, folder: &Unpacking<'_>) -> Result<()> {
        folder.manifest(format, &self)
    }

    fn pack(folder: &Packing<'_>) -> Result<Vec<u8>> {
        folder.in_manifest(folder.manifest::<Self>()?.to_bytes())
    }
}
