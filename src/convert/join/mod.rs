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

use super::delivery::{Place, Run};
use super::sound::MIX_RATE;
use super::{Delivery, Event, Material, Options, Sharing, Target, recoding, video};
use crate::card::{self, SortKey};
use crate::formats::Kind;
use crate::output::Policy;
use crate::{Found, clock};
use member::Member;

/// The name of the video, if the output is a folder.
const DEFAULT_STEM: &str = "joined";

/// Joins the notes of `walk` that `choose` lets through, and reports how that went.
pub(super) fn run(
    walk: impl Iterator<Item = Found> + Send,
    choose: impl FnMut(Found) -> Found + Send,
    options: &Options,
    run: &Run<'_>,
) {
    let output = match run.place {
        Place::Exact(path) => path,
        _ => Path::new(DEFAULT_STEM),
    };
    let join = || {
        // Checking many notes takes a while, so a name that is taken is refused first.
        if matches!(run.place, Place::Exact(_)) && output.is_file() {
            Policy { existing: run.existing, sources: run.sources }.allows(output)?;
        }
        // Every input that is ours counts, even if it is damaged or not chosen.
        let walk = walk.inspect(|found| match found {
            Found::Input(input) => run.sources.add([input.path()]),
            Found::Failed(path, _) => run.sources.add([path]),
            Found::PassedOver(..) => {}
        });
        let mut members = check_all(walk.map(choose), options, run);
        let keys = if options.sort.is_empty() { &[SortKey::Date] } else { &options.sort[..] };
        card::sort_records(&mut members, keys, |member| &member.record);
        if options.reverse {
            members.reverse();
        }
        write(&members, options, run)
    };
    join().unwrap_or_else(|error| super::report_failure(output, &error, run));
}

/// The notes that can be joined, in the order of the walk. All else is reported.
fn check_all(found: impl Iterator<Item = Found> + Send, options: &Options, run: &Run<'_>) -> Vec<Member> {
    let recorder = Mutex::default();
    let checked = found.enumerate().par_bridge().filter_map(|(position, found)| {
        let (path, result) = match &found {
            Found::Input(input) if input.format().kind() == Kind::Note => {
                match Member::check(input, &recorder, options, &Delivery::new(input, run)) {
                    Ok(member) => return Some((position, member)),
                    Err(error) => (input.path(), Err(error)),
                }
            }
            Found::Input(container) => (container.path(), Ok(())),
            Found::Failed(path, error) => (path.as_path(), Err(error.clone())),
            Found::PassedOver(path, what) => {
                (run.report)(Event::PassedOver { input: path, what });
                (path.as_path(), Ok(()))
            }
        };
        super::finish(path, &result, run);
        None
    });
    let mut members: Vec<_> = checked.collect();
    members.sort_unstable_by_key(|(position, _)| *position);
    members.into_iter().map(|(_, member)| member).collect()
}

fn write(members: &[Member], options: &Options, run: &Run<'_>) -> Result<()> {
    // A delivery is for one input, so the first stands for all.
    let mut first = members.first().ok_or_else(|| Error::request("there is no note to join"))?.open()?;
    first.stem = DEFAULT_STEM.into();
    let newest = members.iter().map(|member| member.record.metadata.modified).max();
    let delivery = Delivery::new(&first, run).dated(newest.and_then(clock::moment));
    delivery.uses(&[Setting::Sort, Setting::Reverse, Setting::Scale, Setting::Loops]);
    let (sharing, delivery) = &Sharing::new(Material::Note, target(options), options, &delivery);
    let outline = |(index, member): (usize, &Member)| {
        let mut outline = member.outline.clone();
        outline.chapter = Some(titles::chapter(index, &member.record.metadata, options, delivery));
        outline
    };
    let outlines: Vec<_> = members.iter().enumerate().map(outline).collect();
    let tags = titles::tags(members.iter().map(|member| &member.record.metadata), options);
    let settings = video::settings(&tags, sharing, options, delivery);
    let rate = (sharing.is_shared || members.iter().any(|member| member.has_sound)).then_some(MIX_RATE);
    recoding::deliver(sharing.target, delivery, |out| {
        mp4::write_clips(out, &outlines, rate, &settings, |index, add| {
            let input = &members[index].record.path;
            members[index].add_to(add, rate, sharing, options, run).within(input.display())?;
            (run.report)(Event::Joined { input });
            (run.report)(Event::Finished { input });
            Ok(())
        })
    })
}

fn target(options: &Options) -> Target {
    options.to.unwrap_or(Target::Mp4)
}
