//! Finds the settings that had no effect on a run.
//!
//! Code that acts on a setting records that with `Delivery::uses`. A setting that was given and that nothing used gets
//! a warning. So a forgotten call shows at once as a false warning, and no setting is ever ignored silently.

use parapara_core::wording::{Phrase, Setting};
use parapara_core::{Error, phrase};

use super::options::Options;
use crate::model::{Companions, RunState, SoundOptions};
use crate::ops::card::Filter;

/// The settings that choose among notes, which are used together.
pub(super) const FILTERS: &[Setting] = &[
    Setting::Author,
    Setting::Id,
    Setting::Since,
    Setting::Until,
    Setting::Sticker,
    Setting::Folder,
    Setting::StartedBy,
    Setting::RootId,
    Setting::ParentAuthor,
    Setting::ParentId,
];

/// One warning for each setting that was given and not used.
pub(super) fn warnings(options: &Options, is_format_unused: bool, state: &RunState) -> Vec<Error> {
    let from = (Setting::From, is_format_unused, "files that are named, and not those in a folder".into());
    let rows = [general(options), filters(&options.filter), graphics(&options.companions), sound(&options.sound)];
    let unused =
        rows.into_iter().flatten().chain([from]).filter(|&(setting, is_given, _)| is_given && !state.was_used(setting));
    unused
        .map(|(setting, _, scope)| Error::request(phrase!("{} had no effect: it is for {}", setting, scope)))
        .collect()
}

/// A setting, whether it was given, and what it is for.
///
/// The functions below take their options apart with no `..`, so a new field does not compile until it has a row.
type Row = (Setting, bool, Phrase);

fn general(options: &Options) -> Vec<Row> {
    let Options {
        // These always act, or have their rows below.
        to: _,
        only: _,
        join: _,
        tidy: _,
        filter: _,
        companions: _,
        sound: _,
        scale,
        loops,
        no_tags,
        frames,
        layer,
        thumbnail,
        track,
        salvage,
        crop,
        sound_as_stored,
        name,
        share,
        min_length,
        canvas,
        loudness,
        sort,
        reverse,
        height,
        cell,
        animation,
        sheet,
        opaque,
        parts,
        texture,
        texture_palette,
        text,
    } = options;
    vec![
        (Setting::Scale, scale.is_some(), "pictures and videos".into()),
        (Setting::Loops, loops.is_some(), "notes, animations and songs".into()),
        (Setting::NoTags, *no_tags, "the pictures, videos and sound of notes, and the sound of songs".into()),
        (Setting::Frames, frames.is_some(), "notes".into()),
        (Setting::Layer, layer.is_some(), "the pictures and videos of notes".into()),
        (Setting::Thumbnail, *thumbnail, "notes".into()),
        (Setting::Track, track.is_some(), phrase!("notes; a song has {}", Setting::Tracks)),
        (Setting::Salvage, *salvage, "notes".into()),
        (Setting::Crop, *crop, "the frames of DSi Library notes and of folder icons".into()),
        (Setting::RawSound, *sound_as_stored, "the sound of DSi Library notes".into()),
        (Setting::Name, name.is_some(), "notes that each get a result of their own".into()),
        (Setting::Share, *share, "videos, GIF, APNG and sound, but not stems".into()),
        (Setting::MinSeconds, min_length.is_some(), "videos, GIF, APNG and the whole mix of a note".into()),
        (Setting::Canvas, canvas.is_some(), "the frames of notes and animations".into()),
        (Setting::Loudness, loudness.is_some(), "results with sound, but not stems".into()),
        (Setting::Sort, !sort.is_empty(), phrase!("{}", Setting::Join)),
        (Setting::Reverse, *reverse, phrase!("{}", Setting::Join)),
        (Setting::Height, height.is_some(), "Hatena's pictures".into()),
        (Setting::Cell, cell.is_some(), "the cells of an NCER".into()),
        (Setting::Animation, animation.is_some(), "the animations of an NANR or an NMAR".into()),
        (Setting::Sheet, *sheet, "the cells of an NCER and the animations of an NANR".into()),
        (Setting::Opaque, *opaque, "DS tiles, screens, cells and animations".into()),
        (Setting::Parts, *parts, "DS graphics in a folder or an archive".into()),
        (Setting::Texture, texture.is_some(), "the textures of an NSBTX or an NSBMD".into()),
        (Setting::TexturePalette, texture_palette.is_some(), "textures that have a palette".into()),
        (Setting::Text, text.is_some(), "fonts".into()),
    ]
}

fn filters(filter: &Filter) -> Vec<Row> {
    let Filter { authors, ids, since, until, stickers, folders, root_authors, root_ids, parent_authors, parent_ids } =
        filter;
    let given = [
        (Setting::Author, !authors.is_empty()),
        (Setting::Id, !ids.is_empty()),
        (Setting::Since, since.is_some()),
        (Setting::Until, until.is_some()),
        (Setting::Sticker, !stickers.is_empty()),
        (Setting::Folder, !folders.is_empty()),
        (Setting::StartedBy, !root_authors.is_empty()),
        (Setting::RootId, !root_ids.is_empty()),
        (Setting::ParentAuthor, !parent_authors.is_empty()),
        (Setting::ParentId, !parent_ids.is_empty()),
    ];
    given.map(|(setting, is_given)| (setting, is_given, "choosing among notes".into())).into()
}

fn graphics(companions: &Companions) -> Vec<Row> {
    let Companions {
        palette,
        tiles,
        cells,
        depth,
        width,
        palette_row,
        palette_at,
        first_tile,
        pairings,
        multicells,
        animations,
    } = companions;
    vec![
        (Setting::Palette, palette.is_some(), "DS tiles, screens, cells and animations".into()),
        (Setting::Tiles, tiles.is_some(), "DS screens, cells and animations".into()),
        (Setting::Cells, cells.is_some(), "DS tiles and animations".into()),
        (Setting::Multicells, multicells.is_some(), "the animations of an NMAR".into()),
        (Setting::Animations, animations.is_some(), "multi-cells and their animations".into()),
        (Setting::PaletteRow, palette_row.is_some(), "DS tiles, cells and animations".into()),
        (Setting::PaletteAt, palette_at.is_some(), "DS tiles, screens, cells and animations".into()),
        (Setting::FirstTile, first_tile.is_some(), "DS screens, cells and animations".into()),
        (Setting::Pairings, pairings.is_some(), "DS tiles, screens, cells and animations".into()),
        (Setting::Bpp, depth.is_some(), "raw tiles and screens".into()),
        (Setting::Width, width.is_some(), "sheets of tiles, raw screens and Hatena's pictures".into()),
    ]
}

fn sound(options: &SoundOptions) -> Vec<Row> {
    let SoundOptions { sequence, wave, effects, length, fade, stems, tracks, interpolation, bank, waves, gain } =
        options;
    vec![
        (Setting::Sequence, sequence.is_some(), "sound archives and sequence archives".into()),
        (Setting::Wave, wave.is_some(), "wave archives".into()),
        (Setting::Effects, *effects, "the songs of a sound archive".into()),
        (Setting::Seconds, length.is_some(), "DS songs".into()),
        (Setting::Fade, fade.is_some(), "the sound of DS songs".into()),
        (Setting::Stems, *stems, phrase!("the sound of DS songs; a note has {}", Setting::Track)),
        (Setting::Tracks, !tracks.is_empty(), phrase!("DS songs; a note has {}", Setting::Track)),
        (Setting::Interpolate, *interpolation != Default::default(), "the sound of DS songs".into()),
        (Setting::Gain, gain.is_some(), phrase!("the sound of DS songs; for the rest there is {}", Setting::Loudness)),
        (Setting::Bank, bank.is_some(), "sequences that are converted by themselves".into()),
        (
            Setting::Waves,
            !waves.is_empty(),
            phrase!("a bank that is converted by itself or named with {}", Setting::Bank),
        ),
    ]
}
