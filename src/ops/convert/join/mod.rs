//! Many notes as one video, with a chapter for each.
//!
//! A video's index comes first, so the notes are read twice: on all cores to check and measure them, and then one at
//! a time to encode them.

mod member;
mod titles;

use std::path::Path;
use std::sync::Mutex;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within};
use parapara_media::mp4;
use rayon::iter::{ParallelBridge, ParallelIterator};

use super::options::BatchOptions;
use super::outcome;
use super::storing::ResultWriter;
use crate::model::{
    Delivery, Event, Found, MIX_RATE, Material, NoteOptions, Place, Run, Sharing, Target, recoding, video,
};
use crate::ops::card;
use crate::ops::card::SortKey;
use crate::storage::Policy;
use member::JoinedNote;

/// The name of the video, if the output is a folder.
const DEFAULT_STEM: &str = "joined";

/// Joins the notes of `walk` that `choose` lets through, and reports how that went.
pub(super) fn run(
    walk: impl Iterator<Item = Found> + Send,
    choose: impl FnMut(Found) -> Found + Send,
    batch: &BatchOptions<'_>,
    options: &NoteOptions,
    store: &ResultWriter<'_>,
    run: &Run<'_>,
) {
    let target = batch.to.unwrap_or(Target::Mp4);
    let output = match run.place {
        Place::Exact(path) => path,
        _ => Path::new(DEFAULT_STEM),
    };
    let join = || {
        // Checking many notes takes a while, so a name that is taken is refused first.
        if matches!(run.place, Place::Exact(_)) && run.workspace.files.is_file(output) {
            Policy { existing: store.existing, sources: &store.sources }.allows(output)?;
        }
        // Every input of a known format is protected from being replaced, even if it is damaged or the filter leaves it
        // out.
        let walk = walk.inspect(|found| match found {
            Found::Input(input) => store.sources.add([input.path()]),
            Found::Failed(path, _) => store.sources.add([path]),
            Found::PassedOver(..) => {}
        });
        let mut members = check_all(walk.map(choose), target, options, run);
        let keys = if batch.sort.is_empty() { &[SortKey::Date] } else { batch.sort };
        card::sort_records(&mut members, keys, |member| &member.record);
        if batch.reverse {
            members.reverse();
        }
        write(&members, target, options, run)
    };
    join().unwrap_or_else(|error| outcome::report_failure(output, &error, run));
}

/// Joins the notes among `found` in the order in which they come.
pub(super) fn in_order(
    found: impl Iterator<Item = Found> + Send,
    to: Option<Target>,
    options: &NoteOptions,
    run: &Run<'_>,
) -> Result<()> {
    let target = to.unwrap_or(Target::Mp4);
    write(&check_all(found, target, options, run), target, options, run)
}

/// The notes that can be joined, in the order of the walk. Everything else is reported as failed or passed over.
fn check_all(
    found: impl Iterator<Item = Found> + Send,
    target: Target,
    options: &NoteOptions,
    run: &Run<'_>,
) -> Vec<JoinedNote> {
    let recorder = Mutex::default();
    let checked = found.enumerate().par_bridge().filter_map(|(position, found)| {
        let input = outcome::input_to_convert(&found, run)?;
        let checked = JoinedNote::check(input, &recorder, target, options, &Delivery::new(input, run));
        checked.map(|member| (position, member)).map_err(|error| outcome::finish(input.path(), &Err(error), run)).ok()
    });
    let mut members: Vec<_> = checked.collect();
    members.sort_unstable_by_key(|(position, _)| *position);
    members.into_iter().map(|(_, member)| member).collect()
}

fn write(members: &[JoinedNote], target: Target, options: &NoteOptions, run: &Run<'_>) -> Result<()> {
    // A delivery needs one input, so the first note stands in for all of them.
    let mut first = members.first().ok_or_else(|| Error::request("there is no note to join"))?.open(run.workspace)?;
    first.stem = DEFAULT_STEM.into();
    let newest = members.iter().map(|member| member.record.metadata.modified).max();
    let delivery = Delivery::new(&first, run).dated(newest);
    delivery.uses(&[Setting::Sort, Setting::Reverse, Setting::Scale, Setting::Loops]);
    let (sharing, delivery) = &Sharing::new(Material::Note, target, &delivery);
    let outline = |(index, member): (usize, &JoinedNote)| {
        let mut outline = member.outline.clone();
        outline.chapter = Some(titles::chapter(index, &member.record.metadata, delivery));
        outline
    };
    let outlines: Vec<_> = members.iter().enumerate().map(outline).collect();
    let tags = titles::tags(members.iter().map(|member| &member.record.metadata), run.options);
    let settings = video::settings(&tags, sharing, delivery);
    let rate = (sharing.is_shared || members.iter().any(|member| member.has_sound)).then_some(MIX_RATE);
    recoding::deliver(sharing.target, delivery, |out| {
        mp4::write_clips(out, &outlines, rate, &settings, |index, add| {
            run.workspace.cancel().check()?;
            let input = &members[index].record.path;
            members[index].add_to(add, rate, sharing, options, run).within(input.display())?;
            (run.report)(Event::Joined { input });
            (run.report)(Event::Finished { input });
            Ok(())
        })
    })
}
