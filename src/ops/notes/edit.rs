//! Changes a file, and in particular a note.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, limits, phrase};
use parapara_flipnote::{AnyDraft, AnyFrame, Ink, NoteKind, Speed, Track, kwz, ppm};

use super::authorship::locked_by;
use super::settings::frames_among;
use super::{Music, Settings, sound, splice};
use crate::model::{Input, Output, Workspace, Writer, is_about, pictures, pointing_to_repair};
use crate::ops::unpack::write_new_version;

/// The choices of [`Workspace::edit`]. The default changes nothing.
///
/// Edits apply in the order of the fields. Frames count from 0 and are those of the note as it was opened, except in
/// `settings`. A range that ends at `usize::MAX` ends with the last frame.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct EditOptions {
    /// The speed. As on a console, the note's music speeds up or slows down with it.
    pub speed: Option<Speed>,
    /// The frames that get `paper` and `pens`; with none, all.
    pub frames: Vec<RangeInclusive<usize>>,
    /// The colour of the paper.
    pub paper: Option<Ink>,
    /// The colours of layers, which count from 1: one on a DSi, and one or both on a 3DS.
    pub pens: Vec<(usize, Vec<Ink>)>,
    /// Whether layers, which count from 1, are shown.
    pub layers_visible: Vec<(usize, bool)>,
    /// The only frames to keep, with the music that plays during them.
    pub trim: Option<RangeInclusive<usize>>,
    /// Frames to remove. The music stays as it is.
    pub delete: Vec<RangeInclusive<usize>>,
    /// Notes, pictures, folders or videos, each to go before a frame.
    pub insert: Vec<(usize, PathBuf)>,
    /// Notes, pictures, folders or videos to go at the end.
    pub append: Vec<PathBuf>,
    /// Whether the frames are turned round. The music is not.
    pub reverse: bool,
    /// Tracks to remove, with the triggers of effects.
    pub remove_tracks: Vec<Track>,
    /// The settings that creating and editing share.
    pub settings: Settings,
    /// For an option file instead of a note: keys and their new values.
    pub set: Vec<(String, String)>,
}

impl EditOptions {
    /// Whether anything but `set` is asked for.
    fn changes_a_note(&self) -> bool {
        // `PrivateKey` has no `PartialEq`, so the `Debug` texts are compared. That also covers fields that are added
        // later.
        format!("{:?}", Self { set: Vec::new(), ..self.clone() }) != format!("{:?}", Self::default())
    }
}

struct Edited {
    bytes: Vec<u8>,
    /// The name that the file should have, if not the input's.
    name: Option<String>,
}

impl Workspace {
    /// Writes a changed copy of `input` and gives its path. With no change, the copy has the same bytes.
    ///
    /// The output may be the input's own file, which is then replaced whole or not at all. If the output has the
    /// extension of a container around the input, that whole container is written. `warn` is called for each problem
    /// that does not stop the work.
    pub fn edit(
        &self,
        input: &Input,
        output: &Output,
        options: &EditOptions,
        warn: impl Fn(&Error) + Sync,
    ) -> Result<PathBuf> {
        let input = &input.sole_file()?;
        super::output_name::check(self, input.format(), output)?;
        let mounted = &self.mounting(options.insert.iter().map(|(_, path)| path).chain(&options.append))?;
        let Edited { bytes, name } = edited(mounted, input, options, &warn).within(input.path().display())?;
        let own_name = || match input.path().file_name() {
            Some(name) if name != "-" => name.to_owned(),
            _ => input.stem.with_extension(input.format().extension()).into(),
        };
        let writer = Writer::new(self, output, options.settings.paths());
        for added in options.insert.iter().map(|(_, path)| path).chain(&options.append) {
            writer.sources.add([added]);
            if self.files.is_folder(added) {
                writer.sources.add(pictures::pictures_in(self, added, &|_| {})?.iter().map(|picture| &picture.path));
            }
        }
        write_new_version(&writer, input, bytes.into(), || name.map_or_else(own_name, Into::into), &warn)
    }
}

fn edited(workspace: &Workspace, input: &Input, options: &EditOptions, warn: &dyn Fn(&Error)) -> Result<Edited> {
    let (handler, data) = (input.format().handler(), || input.blob.bytes(limits::NOTE_BYTES));
    match (handler.note_kind(), handler.setter()) {
        (Some(NoteKind::Ppm), _) => edit_note::<ppm::Draft>(workspace, &data()?, options, warn),
        (Some(_), _) => edit_note::<kwz::Draft>(workspace, &data()?, options, warn),
        (None, Some(_)) if options.changes_a_note() => Err(Error::request(phrase!(
            "only {} KEY=VALUE changes options; the other settings are for notes",
            Setting::Set
        ))),
        (None, Some(set)) => Ok(Edited { bytes: set(input, &options.set, warn)?, name: None }),
        (None, None) => Err(Error::unsupported(format!("a {} cannot be edited", input.format().title()))),
    }
}

fn edit_note<D: AnyDraft>(
    workspace: &Workspace,
    data: &[u8],
    options: &EditOptions,
    warn: &dyn Fn(&Error),
) -> Result<Edited> {
    if !options.set.is_empty() {
        return Err(Error::request(phrase!(
            "{} is for option.bin; a note has a setting of its own for each change",
            Setting::Set
        )));
    }
    let settings = &options.settings;
    let mut draft = D::from_bytes(data).map_err(pointing_to_repair)?;
    let (author, was_locked) = (draft.authors().current, draft.locked());
    draft.set_speed(options.speed.unwrap_or(draft.speed()))?;
    recolour(&mut draft, options)?;
    splice::rearrange(workspace, &mut draft, options, warn)?;
    options.remove_tracks.iter().try_for_each(|&track| draft.remove_track(track))?;
    apply_settings(workspace, &mut draft, settings, warn)?;

    settings.author.record_edit(workspace, &mut draft)?;
    if was_locked {
        warn(&locked_by(&author));
    }
    Ok(Edited { bytes: settings.finish.bytes_advising(&draft, advise, warn)?, name: settings.name_on_disk(&draft) })
}

fn advise(limit: Error) -> Error {
    match Track::ALL.into_iter().find(|&track| is_about(&limit, track)) {
        Some(Track::Bgm) => limit.advising(phrase!(
            "{} shortens the note with its music, and {} replaces the music",
            Setting::Trim,
            Setting::Audio
        )),
        Some(effect) => limit.advising(phrase!("{} {} removes it", Setting::RemoveTrack, effect.to_string())),
        None => {
            limit.advising(phrase!("add fewer frames, or remove some with {} or {}", Setting::Trim, Setting::Delete))
        }
    }
}

fn recolour<D: AnyDraft>(draft: &mut D, options: &EditOptions) -> Result<()> {
    let all = [0..=usize::MAX];
    for range in if options.frames.is_empty() { &all[..] } else { &options.frames } {
        let range = frames_among(range, draft.frames().len()).about(Setting::Frames)?;
        for frame in &mut draft.frames_mut()[range] {
            options.paper.map_or(Ok(()), |paper| frame.set_paper(paper))?;
            options.pens.iter().try_for_each(|(layer, inks)| set_pens::<D>(frame, *layer, inks))?;
        }
    }
    let mut visible = draft.layers_visible();
    for &(layer, shown) in &options.layers_visible {
        visible[layer_index::<D>(layer)?] = shown;
    }
    draft.set_layers_visible(&visible);
    Ok(())
}

/// The index of the layer that counts from 1 as `number`.
fn layer_index<D: AnyDraft>(number: usize) -> Result<usize> {
    let known = if D::Frame::LAYERS == 2 { "1 or 2" } else { "1, 2 or 3" };
    let missing = || Error::request(format!("a {} note has no such layer", D::CONSOLE)).expected(known, number);
    number.checked_sub(1).filter(|&layer| layer < D::Frame::LAYERS).ok_or_else(missing)
}

fn set_pens<D: AnyDraft>(frame: &mut D::Frame, number: usize, inks: &[Ink]) -> Result<()> {
    let layer = layer_index::<D>(number)?;
    if inks.len() > D::Frame::PENS {
        return Err(Error::request("too many colours for one layer").expected(D::Frame::PENS, inks.len()));
    }
    inks.iter().enumerate().try_for_each(|(pen, &ink)| frame.set_pen(layer, pen, ink))
}

fn apply_settings<D: AnyDraft>(
    workspace: &Workspace,
    draft: &mut D,
    settings: &Settings,
    warn: &dyn Fn(&Error),
) -> Result<()> {
    let count = draft.frames().len();
    settings.check_frames(count)?;
    settings.set_flags_and_effects(workspace, draft, warn)?;
    draft.set_thumbnail_frame(settings.thumbnail_frame.unwrap_or(draft.thumbnail_frame()))?;
    for (number, frame) in draft.frames_mut().iter_mut().enumerate() {
        settings.set_triggers::<D>(number, frame);
    }
    settings.warn_of_mute_effects(draft, warn);
    match &settings.music {
        Music::Own => {
            let Some(mut music) = draft.track(Track::Bgm).filter(|_| settings.volume.is_some()) else { return Ok(()) };
            sound::warn_if_clipped(sound::set_volume(&mut music.samples, settings.volume), warn);
            let recorded = draft.bgm_speed();
            draft.set_track(Track::Bgm, &music.samples)?;
            draft.set_bgm_speed(recorded)
        }
        Music::Silence => draft.remove_track(Track::Bgm),
        Music::File(path) => {
            let seconds = count as f64 / draft.speed().fps();
            let mut samples = sound::read_music::<D>(workspace, path, seconds, warn)?;
            sound::warn_if_cut::<D>(path, &samples, seconds, warn);
            samples.truncate(sound::samples_in::<D>(seconds));
            sound::warn_if_clipped(sound::set_volume(&mut samples, settings.volume), warn);
            draft.set_track(Track::Bgm, &samples)?;
            draft.set_bgm_speed(draft.speed())
        }
    }
}
