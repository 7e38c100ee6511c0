//! Cuts frames out of a note, and brings others in.

use std::path::Path;

use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, Result, Within, limits, phrase};
use parapara_flipnote::ppm::Thrift;
use parapara_flipnote::{AnyDraft, AnyFrame, Track, kwz};

use super::EditOptions;
use super::settings::frames_among;
use crate::model::{FrameMaker, Look, PictureSource, Reel, Workspace, pictures};

/// Trims, deletes, inserts, appends and reverses. All frame numbers in `options` refer to the note before any of these
/// edits.
pub(super) fn rearrange(
    workspace: &Workspace,
    draft: &mut impl AnyDraft,
    options: &EditOptions,
    warn: &dyn Fn(&Error),
) -> Result<()> {
    let count = draft.frames().len();
    let window = options.trim.as_ref().map_or(Ok(0..count), |range| frames_among(range, count)).about(Setting::Trim)?;
    let mut kept: Vec<bool> = (0..count).map(|frame| window.contains(&frame)).collect();
    for range in &options.delete {
        kept[frames_among(range, count).about(Setting::Delete)?].fill(false);
    }
    draft.trim(window.clone())?;
    let mut end = window.len();
    for run in kept[window].chunk_by(bool::eq).rev() {
        if !run[0] {
            draft.delete(end - run.len()..end)?;
        }
        end -= run.len();
    }

    let inserted = options.insert.iter().map(|(at, path)| (*at, path));
    let mut additions: Vec<_> = inserted.chain(options.append.iter().map(|path| (count, path))).collect();
    additions.sort_by_key(|&(at, _)| at);
    for (at, path) in additions {
        let no_place = || Error::request("the note has no such place").expected(format!("0 to {count}"), at);
        let following =
            kept.get(at..).ok_or_else(no_place).about(Setting::Insert)?.iter().filter(|&&kept| kept).count();
        let frames = frames_from(workspace, path, draft, &options.settings.look, warn)?;
        draft.insert(draft.frames().len() - following, frames)?;
    }
    if draft.frames().is_empty() {
        return Err(Error::request("no frame would be left"));
    }
    if options.reverse {
        draft.reverse();
    }
    Ok(())
}

/// The frames that `path` adds to `draft`.
fn frames_from<D: AnyDraft>(
    workspace: &Workspace,
    path: &Path,
    draft: &D,
    look: &Look,
    warn: &dyn Fn(&Error),
) -> Result<Vec<D::Frame>> {
    let warn_of = |problem: &str| warn(&Error::request(problem).within(path.display()));
    let mut frames = Vec::new();
    let mut add = |frame: &D::Frame| {
        frames.push(frame.clone());
        limits::EDITED_FRAMES.check((draft.frames().len() + frames.len()) as u64)
    };
    let has_sound = if pictures::is_note(workspace, path) {
        let read = workspace.open_blob(path).and_then(|blob| open_alike::<D>(&blob.bytes(limits::NOTE_BYTES)?));
        let note = read.within(path.display())?;
        if note.locked() {
            warn_of("its author locked this note against changes by others");
        }
        let (own, new) = (note.speed().fps(), draft.speed().fps());
        if own != new && note.frames().len() > 1 {
            warn_of(&format!("its pace changes from {own} to the note's {new} frames a second"));
        }
        note.frames().iter().try_for_each(|frame| add(&as_seen(frame, &note.layers_visible())))?;
        Track::ALL.into_iter().any(|track| note.track(track).is_some())
    } else {
        let (sources, mut maker) = (PictureSource::find(workspace, path, warn)?, FrameMaker::new(look)?);
        let (mut reel, mut thrift) =
            (Reel::new(&mut maker, draft.speed().fps(), warn), Thrift::new(Thrift::PATIENCES[0]));
        sources.iter().try_for_each(|source| reel.draw(source, &mut thrift, |drawn| add(&drawn.frame)))?;
        maker.report(&|warning| warn(&warning.clone().within(path.display())));
        sources.iter().any(PictureSource::has_sound)
    };
    if has_sound {
        warn_of("only its frames are taken, not its sound");
    }
    if frames.iter().any(|frame| as_seen(frame, &draft.layers_visible()) != *frame) {
        let warning = Error::request("part of it lies on a layer that the note hides");
        warn(&warning.advising(phrase!("see {}", Setting::ShowLayer)).within(path.display()));
    }
    Ok(frames)
}

pub(super) fn open_alike<D: AnyDraft>(note: &[u8]) -> Result<D> {
    if kwz::kind_of(note).is_some() != (D::EXTENSION == "kwz") {
        let advice =
            phrase!("{} turns it into one", Operation::Convert.with(phrase!("{} {}", Setting::To, D::EXTENSION)));
        return Err(Error::request(format!("this is not a {} note", D::CONSOLE)).advising(advice));
    }
    D::from_bytes(note)
}

/// A frame without its hidden layers, and without its triggers, which would start another note's effects.
fn as_seen<F: AnyFrame>(frame: &F, visible: &[bool]) -> F {
    let mut seen = frame.clone();
    let hidden = seen.layers_mut().iter_mut().zip(visible).filter(|(_, visible)| !**visible);
    hidden.for_each(|(layer, _)| *layer = F::Layer::default());
    seen.effects_mut().fill(false);
    seen
}
