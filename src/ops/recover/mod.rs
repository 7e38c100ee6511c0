//! Getting notes back from a card, an image or any dump. `docs/rescue.md` describes how.

mod carve_rule;
mod medium;
mod recovered_files;
mod report;
mod search;

use std::collections::HashSet;
use std::path::Path;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Severity, Within, phrase};

use crate::fat::{Entry, Runs};
use crate::model::{Found, Input, Kind, Member, Output, Workspace, is_zip_like};
use crate::storage::{Blob, Cancel, FileKind};
use crate::text::is_junk;
use carve_rule::{CARVE_RULES, CarveRule, Verdict};
use recovered_files::{Candidate, RecoveredFiles};
pub use report::{Event, Finding, Method, State, Summary};
use search::{Image, Reading};

/// Smaller files beside a zipped image are taken for its checksums and notes.
const MIN_IMAGE_BYTES: u64 = 1 << 16;

impl Workspace {
    /// Saves every note of the file or device `image` in the folder `output`, by default `recovered`. The image is only
    /// read, and no file is ever replaced.
    pub fn recover(&self, image: &Path, output: &Output, report: impl Fn(Event<'_>)) -> Result<Summary> {
        let folder = output.path.as_deref().unwrap_or(Path::new("recovered"));
        if output.is_standard_output() || self.files.kind(folder).is_some_and(|kind| kind != FileKind::Folder) {
            return Err(Error::request("not a folder, and recover needs one to write to")).within(folder.display());
        }
        if self.destination.lies_on(folder, image) {
            let problem = format!("it is on {}, where writing could destroy deleted notes", image.display());
            return Err(Error::request(problem).advising(phrase!("choose another disk with {}", Setting::Output)))
                .within(folder.display());
        }
        if self.files.is_folder(image) {
            let error = Error::request("a folder, which shows nothing of deleted notes");
            let device = if cfg!(windows) { r"\\.\E: as an administrator" } else { "/dev/sdb" };
            return Err(error.advising(format!("name the card's device, such as {device}, or an image of it")))
                .within(image.display());
        }
        let source = self.open_blob(image).within(image.display())?;
        search_source(self, image, source, folder, report, self.cancel())
    }
}

/// Saves every note of `source`, which is called `path`, in the `folder` of `workspace`.
pub(crate) fn search_source(
    workspace: &Workspace,
    path: &Path,
    source: Blob,
    folder: &Path,
    report: impl Fn(Event<'_>),
    cancel: Cancel<'_>,
) -> Result<Summary> {
    search(workspace, path, unzipped(workspace, path, source, &report)?, folder, report, cancel)
}

/// If `source` is a zip, tar or 7z archive, the image in it. That is told by its size, because a wiped card's has no
/// format. A plain tar is searched as it is, since it hides nothing.
fn unzipped(workspace: &Workspace, path: &Path, source: Blob, report: impl Fn(Event<'_>)) -> Result<Blob> {
    let is_compressed = source.head(8).is_ok_and(|head| is_zip_like(&head));
    let bundle = is_compressed.then(|| Input::alone(workspace, path, source.clone()).ok()).flatten();
    let Some(bundle) = bundle.filter(|bundle| bundle.format().is_ordinary_archive()) else { return Ok(source) };
    let mut members = bundle.members().within(path.display())?;
    members.retain(|member| !member.path.iter().any(is_junk));
    let is_large = |member: &&Member| member.blob.as_ref().map_or(true, |blob| blob.size() >= MIN_IMAGE_BYTES);
    let is_note = |member: &Member| matches!(bundle.open_member(member.clone()), Found::Input(input) if input.format().kind() == Kind::Note);
    let large: Vec<_> = members.iter().filter(is_large).collect();
    let ([image], false) = (&large[..], large.len() == 1 && members.iter().any(is_note)) else {
        let problem = format!("a {} of files, which show nothing of deleted notes", bundle.format().title());
        let advice = format!("if an image is among them, name it, as in {}", path.join("card.img").display());
        return Err(Error::request(problem).advising(advice)).within(path.display());
    };
    let place = path.join(&image.path);
    if members.len() > 1 {
        report(Event::Warning(&Error::request("only this file of the archive is searched").within(place.display())));
    }
    image.blob.clone().and_then(|blob| blob.preload().map(|()| blob)).within(place.display())
}

fn search(
    workspace: &Workspace,
    path: &Path,
    source: Blob,
    folder: &Path,
    report: impl Fn(Event<'_>),
    cancel: Cancel<'_>,
) -> Result<Summary> {
    if source.size() == 0 {
        let error = Error::request("its size is 0, so there is nothing to search");
        return Err(error.advising("check that the card is in its reader, or make the image again"))
            .within(path.display());
    }
    let image = Image::new(source);
    if image.blob.head(4).is_ok_and(|head| is_zip_like(&head)) {
        let error = Error::request("a compressed file, in which notes are hidden");
        report(Event::Warning(&error.advising("extract it first").within(path.display())));
    }
    if !image.disk.volumes.is_empty() || image.disk.scheme != "none" {
        let damage = image.disk.faults.iter().filter(|fault| fault.severity != Severity::Warning);
        damage.for_each(|fault| report(Event::Warning(&fault.error)));
    }

    let (mut recovered, mut taken) = (RecoveredFiles::new(workspace, &image, folder, &report), HashSet::new());
    for entry in image.disk.volumes.iter().flat_map(|volume| &volume.entries).filter(|entry| !entry.is_folder) {
        cancel.check()?;
        if let Some(candidate) = examine(&image, entry, &mut taken) {
            recovered.add(candidate)?;
        }
    }
    let carve = |rule, offset| {
        let reading = if taken.contains(&offset) { None } else { image.best_at(rule, offset, None) };
        reading.map_or(Ok(()), |reading| recovered.add(candidate(reading, Some(offset), None)))
    };
    image.scan(carve, |done| {
        report(Event::Searched(done, image.blob.size()));
        cancel.check()
    })?;
    recovered.finish()
}

/// Recovers what is left of the file `entry`, if it starts as a note does or is named like one. `taken` has the offsets
/// of the notes that have been dealt with, and gets this one's.
fn examine(image: &Image, entry: &Entry, taken: &mut HashSet<u64>) -> Option<Candidate> {
    let has_magic = |rule: &&CarveRule| entry.start.is_some_and(|start| image.starts_with(start, rule.magic));
    let is_named = |rule: &&CarveRule| {
        entry.path.extension().is_some_and(|ending| rule.extensions.iter().any(|own| ending.eq_ignore_ascii_case(own)))
            && !entry.path.file_name().is_some_and(is_junk)
    };
    let rule = CARVE_RULES.iter().find(has_magic).or_else(|| CARVE_RULES.iter().find(is_named))?;
    let guess = || {
        let start = entry.start.filter(|start| !taken.contains(start))?;
        // Another note may have been saved where a deleted one was. A whole note of another size is left for carving to
        // find, so that it is not reported under this entry.
        let is_another = |found: &Reading| found.verdict.state < State::Partial && found.runs.size() != entry.size;
        image.best_at(rule, start, Some(entry.size)).filter(|found| !is_another(found))
    };
    let reading = match entry.content.clone().ok().and_then(|runs| image.judge(rule, runs, true)) {
        Some(stored) if stored.verdict.state < State::Partial => Some(stored),
        Some(stored) => guess().filter(|found| found.verdict.state == State::Intact).or(Some(stored)),
        None => guess(),
    };
    let is_left = reading.as_ref().is_some_and(|found| found.verdict.state != State::Lost);
    if !is_left && !is_named(&rule) {
        return None;
    }
    taken.extend(entry.start.filter(|_| reading.is_some()));
    let overwritten = || {
        let verdict =
            Verdict { state: State::Lost, name: None, remarks: vec!["its start is overwritten or gone".into()] };
        Reading { runs: Runs::default(), verdict }
    };
    Some(candidate(reading.unwrap_or_else(overwritten), entry.start, Some(entry)))
}

fn candidate(Reading { runs, verdict }: Reading, offset: Option<u64>, entry: Option<&Entry>) -> Candidate {
    let entry_name = || Some(entry?.path.file_stem()?.to_string_lossy().into_owned());
    let finding = Finding {
        name: verdict.name.or_else(entry_name).unwrap_or_else(|| "note".into()),
        state: verdict.state,
        method: entry.map_or(Method::Carved, |entry| if entry.is_deleted { Method::Deleted } else { Method::File }),
        offset,
        size: entry.filter(|_| verdict.state == State::Lost).map_or(runs.size(), |entry| entry.size),
        fragments: runs.ranges().count(),
        source: entry.map(|entry| entry.path.clone()),
        path: None,
        existed: false,
        remarks: verdict.remarks,
    };
    Candidate { finding, runs }
}
