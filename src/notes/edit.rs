//! Changes a file, and in particular a DSi note.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use parapara_core::{Error, Result, Within};
use parapara_flipnote::ppm::{Draft, Paper, Pen};
use parapara_flipnote::{Speed, Track};

use super::finish::is_about;
use super::settings::frames_among;
use super::{Authorship, Music, Settings, sound, splice};
use crate::{Input, Output};

/// The choices of [`edit`]. The default changes nothing.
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
    pub paper: Option<Paper>,
    /// The colours of layers, which count from 1.
    pub pens: Vec<(usize, Pen)>,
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
    /// All else.
    pub settings: Settings,
    /// For an option file instead of a note: keys and their new values.
    pub set: Vec<(String, String)>,
}

impl EditOptions {
    /// Whether anything but `set` is asked for.
    pub(crate) fn changes_a_note(&self) -> bool {
        // A signing key cannot be compared, and comparing the text takes in fields that are added later.
        format!("{:?}", Self { set: Vec::new(), ..self.clone() }) != format!("{:?}", Self::default())
    }
}

/// What a format makes of an edit.
pub(crate) struct Edited {
    pub bytes: Vec<u8>,
    /// The name that the file should have, if not the input's.
    pub name: Option<String>,
}

/// Writes a changed copy of `input` and gives its path. With no change it has the same bytes. The output may be the
/// input's own file, which is then replaced whole or not at all. `warn` hears of whatever does not stop the work.
pub fn edit(input: &Input, output: &Output, options: &EditOptions, warn: impl Fn(&Error) + Sync) -> Result<PathBuf> {
    let Edited { bytes, name } = input.format().handler().edit(input, options, &warn).within(input.path().display())?;
    let own_name = || match input.path().file_name() {
        Some(name) if name != "-" => name.to_owned(),
        _ => input.stem.with_extension(input.format().extension()).into(),
    };
    output.write(|| name.map_or_else(own_name, Into::into), |out| Ok(out.write_all(&bytes)?))
}

/// Edits the DSi note `data`.
pub(crate) fn edit_ppm(data: &[u8], options: &EditOptions, warn: &dyn Fn(&Error)) -> Result<Edited> {
    if !options.set.is_empty() {
        return Err(Error::request("--set is for option.bin; a note has a flag for each setting"));
    }
    let settings = &options.settings;
    let mut draft = Draft::from_bytes(data)?;
    let (author, was_locked) = (draft.authors().current, draft.locked());
    draft.set_speed(options.speed.unwrap_or(draft.speed()))?;
    recolour(&mut draft, options)?;
    splice::rearrange(&mut draft, options, warn)?;
    options.remove_tracks.iter().try_for_each(|&track| draft.remove_track(track))?;
    apply_settings(&mut draft, settings, warn)?;

    if settings.author != Authorship::default() || !draft.is_unchanged() {
        let (name, id, date) = settings.author.settle(&author.name, author.id.parse()?)?;
        draft.save_as(&name, id, date)?;
    }
    if was_locked {
        let name = author.display_name();
        warn(&Error::request(format!("its author, {name}, locked this note against changes by others")));
    }
    Ok(Edited { bytes: settings.finish.bytes_advising(&draft, advise, warn)?, name: settings.name_on_disk(&draft) })
}

fn advise(limit: Error) -> Error {
    match Track::ALL.into_iter().find(|&track| is_about(&limit, track)) {
        Some(Track::Bgm) => limit.advising("--trim shortens the note with its music, and --audio replaces the music"),
        Some(effect) => limit.advising(format!("--remove-track {effect} removes it")),
        None => limit.advising("add fewer frames, or remove some with --trim or --delete"),
    }
}

fn recolour(draft: &mut Draft, options: &EditOptions) -> Result<()> {
    let all = [0..=usize::MAX];
    for range in if options.frames.is_empty() { &all[..] } else { &options.frames } {
        let range = frames_among(range, draft.frames().len()).within("--frames")?;
        for frame in &mut draft.frames_mut()[range] {
            frame.paper = options.paper.unwrap_or(frame.paper);
            set_layers(&mut frame.pens, &options.pens)?;
        }
    }
    let mut visible = draft.layers_visible();
    set_layers(&mut visible, &options.layers_visible)?;
    draft.set_layers_visible(visible);
    Ok(())
}

fn set_layers<T: Copy>(layers: &mut [T; 2], changes: &[(usize, T)]) -> Result<()> {
    for &(number, value) in changes {
        let missing = || Error::request("a DSi note has no such layer").expected("1 or 2", number);
        *layers.get_mut(number.wrapping_sub(1)).ok_or_else(missing)? = value;
    }
    Ok(())
}

fn apply_settings(draft: &mut Draft, settings: &Settings, warn: &dyn Fn(&Error)) -> Result<()> {
    let count = draft.frames().len();
    settings.check_frames(count)?;
    settings.set_flags_and_effects(draft, warn)?;
    draft.set_thumbnail_frame(settings.thumbnail_frame.unwrap_or(draft.thumbnail_frame()))?;
    for (number, frame) in draft.frames_mut().iter_mut().enumerate() {
        frame.effects = settings.effects_on(number, frame.effects);
    }
    let started = std::array::from_fn(|effect| draft.frames().iter().any(|frame| frame.effects[effect]));
    settings.warn_of_mute_effects(draft, started, warn);
    match &settings.music {
        Music::Own => Ok(()),
        Music::Silence => draft.remove_track(Track::Bgm),
        Music::File(path) => {
            let seconds = count as f64 / draft.speed().fps();
            let mut samples = sound::read_music(path, seconds, warn)?;
            sound::warn_if_cut(path, &samples, seconds, warn);
            samples.truncate(sound::samples_in(seconds));
            draft.set_track(Track::Bgm, &samples)?;
            draft.set_bgm_speed(draft.speed())
        }
    }
}
