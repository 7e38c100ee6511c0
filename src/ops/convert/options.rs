//! What a conversion is asked to make.

use std::ops::RangeInclusive;
use std::path::Path;
use std::time::Duration;

use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, Result, phrase};
use parapara_flipnote::Track;
use parapara_media::Canvas;

use super::only::Only;
use crate::model::{
    Companions, Conversion, GraphicsOptions, LOUDNESS_RANGE, NoteOptions, ResultOptions, SoundOptions, Target,
    TextureOptions, Workspace, extensions,
};
use crate::ops::card::{Filter, SortKey, Template};

/// The settings of a conversion. By default, each input becomes the format that most people want for it.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// The format. Without one, it follows from the output's extension, or else from the input.
    pub to: Option<Target>,
    /// The one kind of file to convert. Without one, a folder or card that holds notes gives only those.
    pub only: Option<Only>,
    /// How many times larger pictures become: by default 4 for video, and 1 for the rest.
    pub scale: Option<usize>,
    /// How many times an animation plays; by default once.
    pub loops: Option<u32>,
    /// The frames, counted from 0. An end past the last frame means the last frame.
    pub frames: Option<RangeInclusive<usize>>,
    /// One layer alone, counted from 1 as on the console. Its paper is transparent where the format allows.
    pub layer: Option<usize>,
    /// A note's thumbnail instead of its frames.
    pub thumbnail: bool,
    /// One track as it is stored, instead of the mix.
    pub track: Option<Track>,
    /// Whether what is left of a damaged note is converted, with a warning for each loss.
    pub salvage: bool,
    /// Whether a converted DSi note is cut to its own 256x192, and a folder icon to its 24x24.
    pub crop: bool,
    /// The height of one of Hatena's pictures; its width is among the companions.
    pub height: Option<usize>,
    /// Whether a converted DSi note's sound is left as distorted as it is stored.
    pub sound_as_stored: bool,
    /// What is made of a game's music and samples.
    pub sound: SoundOptions,
    /// Which notes are converted.
    pub filter: Filter,
    /// How the results of notes are named inside the output folder, instead of mirroring the inputs.
    pub name: Option<Template>,
    /// The files that graphics are drawn with, and what raw data does not say.
    pub companions: Companions,
    /// One cell alone, counted from 0.
    pub cell: Option<usize>,
    /// One animation alone, counted from 0.
    pub animation: Option<usize>,
    /// Whether cells and animations become one sprite sheet with a JSON atlas.
    pub sheet: bool,
    /// Whether the first colour of a palette is shown, instead of being transparent.
    pub opaque: bool,
    /// Whether a walk also gives palettes, the tiles of assembled pictures, and animations that do not move.
    pub parts: bool,
    /// Whether results leave out their title, author and date.
    pub no_tags: bool,
    /// Whether results are made for sharing on sites: at least 3 s long, at -16 LUFS, and as video at a constant 24 to
    /// 60 frames a second, with a 48 kHz sound track. `min_length` and `loudness` override the first two.
    pub share: bool,
    /// A note or animation that is shorter is repeated whole until it is this long.
    pub min_length: Option<Duration>,
    /// The aspect ratio that the frames are padded to, with black bars.
    pub canvas: Option<Canvas>,
    /// The integrated loudness of the sound in LUFS, from -60 to -5. True peaks then stay under -1 dBFS.
    pub loudness: Option<f64>,
    /// Whether the notes become one video, with a chapter for each.
    pub join: bool,
    /// The order of joined notes; by default their dates.
    pub sort: Vec<SortKey>,
    /// Whether that order is turned round.
    pub reverse: bool,
    /// Whether only notes are converted, each distinct one once, into one folder under names of their date, time and
    /// author. It excludes `name`. With `join`, it only drops the duplicates.
    pub tidy: bool,
    /// One texture alone, by its name, or as `#3` by its number from 0.
    pub texture: Option<String>,
    /// The palette that textures are drawn with, named in the same way.
    pub texture_palette: Option<String>,
    /// What a font draws, instead of its sheet.
    pub text: Option<String>,
}

/// The settings that decide which inputs are converted, and how their results are named or joined.
pub(super) struct BatchOptions<'a> {
    pub only: Option<Only>,
    pub filter: &'a Filter,
    pub name: Option<Template>,
    /// Whether copies of a note are passed over. `name` is then the tidy one.
    pub tidy: bool,
    /// Whether a note whose headers are damaged is taken too.
    pub salvage: bool,
    pub join: bool,
    pub sort: &'a [SortKey],
    pub reverse: bool,
    /// The format of the results, if one was chosen.
    pub to: Option<Target>,
}

impl Options {
    /// The palettes, banks and other companions that the options name.
    pub(super) fn companion_paths(&self) -> impl Iterator<Item = &std::path::PathBuf> {
        self.companions.paths().chain(&self.sound.bank).chain(&self.sound.waves)
    }

    /// Takes the format from the name of the output if none was chosen, and refuses choices that exclude each other.
    pub(crate) fn resolve(&self, workspace: &Workspace, output: Option<&Path>) -> Result<Conversion> {
        self.companions.check()?;
        let extension = output.map(extensions::extension).unwrap_or_default();
        // If a format was chosen, the output may be a folder with any name. Its extension is then checked later, and
        // only if a single file is written to it.
        if let Some(path) = output.filter(|_| self.to.is_none() || self.join) {
            extensions::refuse_unwritten(workspace, path, self.to.map(Target::extension))?;
        }
        let to = self.to.or(extension.parse().ok());
        let whole_only = self.frames.is_some() || self.layer.is_some() || self.loops.is_some();
        let conflicts = [
            (self.scale == Some(0), phrase!("{} must be at least 1", Setting::Scale)),
            (
                self.cell.is_some() && self.animation.is_some(),
                phrase!("choose either {} or {}", Setting::Cell, Setting::Animation),
            ),
            (self.cell.is_some() && self.sheet, phrase!("choose either {} or {}", Setting::Cell, Setting::Sheet)),
            (
                self.sheet && to.is_some_and(|to| to != Target::Png),
                phrase!("{} makes a PNG, and no other format", Setting::Sheet),
            ),
            (
                to.is_some_and(Target::is_note) && (whole_only || self.scale.is_some()),
                phrase!(
                    "a note becomes a note whole, with no {}, {}, {} or {}; {} changes it",
                    Setting::Frames,
                    Setting::Layer,
                    Setting::Loops,
                    Setting::Scale,
                    Operation::Edit
                ),
            ),
            (self.tidy && self.name.is_some(), phrase!("choose either {} or {}", Setting::Tidy, Setting::Name)),
            (
                self.tidy && self.only.is_some_and(|only| only != Only::Notes),
                phrase!("{} takes only notes", Setting::Tidy),
            ),
            (
                self.text.is_some() && to.is_some_and(|to| to != Target::Png),
                phrase!("{} makes a PNG, and no other format", Setting::Text),
            ),
            (self.loops == Some(0), phrase!("{} must be at least 1", Setting::Loops)),
            (self.layer == Some(0), phrase!("{} counts from 1", Setting::Layer)),
            (
                self.frames.as_ref().is_some_and(RangeInclusive::is_empty),
                phrase!("{} ends before it starts", Setting::Frames),
            ),
            (
                self.thumbnail && self.track.is_some(),
                phrase!("choose either {} or {}", Setting::Thumbnail, Setting::Track),
            ),
            (
                self.thumbnail && to.is_some_and(|to| to != Target::Png),
                phrase!("{} makes a PNG, and no other format", Setting::Thumbnail),
            ),
            (
                self.track.is_some() && to.is_some_and(|to| !to.is_recording()),
                phrase!("{} makes WAV, FLAC, M4A or MP3, and no other format", Setting::Track),
            ),
            (
                self.loudness.is_some_and(|loudness| !LOUDNESS_RANGE.contains(&loudness)),
                phrase!("{} must be from -60 to -5, such as -16", Setting::Loudness),
            ),
            (
                self.join && (self.thumbnail || self.track.is_some() || to.is_some_and(|to| !to.is_video())),
                phrase!("{} makes an MP4, MKV or WebM, and nothing else", Setting::Join),
            ),
            (
                self.join && self.only.is_some_and(|only| only != Only::Notes),
                phrase!("{} takes only notes", Setting::Join),
            ),
            (
                (self.thumbnail || self.track.is_some()) && whole_only,
                phrase!(
                    "{} and {} give what is stored, so they take no {}, {} or {}",
                    Setting::Thumbnail,
                    Setting::Track,
                    Setting::Frames,
                    Setting::Layer,
                    Setting::Loops
                ),
            ),
        ];
        match conflicts.into_iter().find(|(conflict, _)| *conflict) {
            Some((_, problem)) => Err(Error::request(problem)),
            None => Ok(self.conversion(to)),
        }
    }

    fn conversion(&self, to: Option<Target>) -> Conversion {
        let &Self { scale, loops, no_tags, share, min_length, canvas, loudness, .. } = self;
        let &Self { layer, thumbnail, track, salvage, crop, sound_as_stored, .. } = self;
        let &Self { height, cell, animation, sheet, opaque, parts, .. } = self;
        let (frames, hidden_layers, companions) = (self.frames.clone(), Vec::new(), self.companions.clone());
        Conversion {
            to,
            result: ResultOptions { scale, loops, no_tags, share, min_length, canvas, loudness },
            note: NoteOptions {
                frames,
                layer,
                hidden_layers,
                thumbnail,
                track,
                salvage,
                salvage_if_damaged: false,
                crop,
                sound_as_stored,
            },
            graphics: GraphicsOptions { companions, height, cell, animation, sheet, opaque, parts },
            sound: self.sound.clone(),
            texture: TextureOptions { name: self.texture.clone(), palette: self.texture_palette.clone() },
            text: self.text.clone(),
        }
    }

    pub(super) fn batch(&self, to: Option<Target>) -> BatchOptions<'_> {
        let &Self { only, salvage, join, reverse, tidy, .. } = self;
        BatchOptions {
            only: only.or(tidy.then_some(Only::Notes)),
            filter: &self.filter,
            name: self.name.clone().or_else(|| tidy.then(Template::tidy)),
            tidy,
            salvage,
            join,
            sort: &self.sort,
            reverse,
            to,
        }
    }
}
