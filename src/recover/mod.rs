//! Getting notes back from a card, an image or any dump. `docs/rescue.md` describes how.

mod medium;
mod quarry;
mod report;
mod search;
mod shelf;

use std::collections::HashSet;
use std::path::Path;

use parapara_core::phrase;
use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Severity, Within};

use crate::Output;
use crate::disk::{Entry, Runs};
use crate::input::Blob;
use quarry::{QUARRIES, Quarry, Verdict};
pub use report::{Event, Finding, Method, State, Summary};
use search::{Candidate, Image};
use shelf::{Catch, Shelf};

/// Saves every note of the file or device `image` in the folder `output`, by default `recovered`. The image is only
/// read, and no file is ever replaced.
pub fn run(image: &Path, output: &Output, tell: impl Fn(Event<'_>)) -> Result<Summary> {
    let folder = output.path.as_deref().unwrap_or(Path::new("recovered"));
    if output.is_standard_output() || (folder.exists() && !folder.is_dir()) {
        return Err(Error::request("not a folder, and recover needs one to write to")).within(folder.display());
    }
    if medium::holds(image, folder) {
        let problem = format!("it is on {}, where writing could destroy deleted notes", image.display());
        return Err(Error::request(problem).advising(phrase!("choose another disk with {}", Setting::Output)))
            .within(folder.display());
    }
    if image.is_dir() {
        let error = Error::request("a folder, which shows nothing of deleted notes");
        return Err(error.advising("name the card's device, such as /dev/sdb, or an image of it"))
            .within(image.display());
    }
    let source = if image == Path::new("-") { Blob::drain(std::io::stdin()) } else { Blob::open(image) };
    search(image, source.within(image.display())?, folder, tell)
}

fn search(path: &Path, source: Blob, folder: &Path, tell: impl Fn(Event<'_>)) -> Result<Summary> {
    if source.size() == 0 {
        let error = Error::request("its size is 0, so there is nothing to search");
        return Err(error.advising("check that the card is in its reader, or make the image again"))
            .within(path.display());
    }
    let image = Image::new(source);
    if image.blob.head(4).is_ok_and(|head| crate::formats::is_zip_like(&head)) {
        let error = Error::request("a zip, 7z, rar or gzip archive, in which notes are hidden");
        tell(Event::Warning(&error.advising("extract it first").within(path.display())));
    }
    if !image.disk.volumes.is_empty() || image.disk.scheme != "none" {
        let damage = image.disk.faults.iter().filter(|fault| fault.severity != Severity::Warning);
        damage.for_each(|fault| tell(Event::Warning(&fault.error)));
    }

    let (mut shelf, mut taken) = (Shelf::new(&image, folder, &tell), HashSet::new());
    for entry in image.disk.volumes.iter().flat_map(|volume| &volume.entries).filter(|entry| !entry.is_folder) {
        if let Some(catch) = examine(&image, entry, &mut taken) {
            shelf.add(catch)?;
        }
    }
    let carve = |quarry, offset| {
        let candidate = if taken.contains(&offset) { None } else { image.best_at(quarry, offset, None) };
        candidate.map_or(Ok(()), |candidate| shelf.add(catch(candidate, Some(offset), None)))
    };
    image.scan(carve, |done| tell(Event::Searched(done, image.blob.size())))?;
    shelf.finish()
}

/// What is left of a file that starts as a note does or is named like one. `taken` has the offsets that are settled.
fn examine(image: &Image, entry: &Entry, taken: &mut HashSet<u64>) -> Option<Catch> {
    let has_magic = |quarry: &&Quarry| entry.start.is_some_and(|start| image.starts_with(start, quarry.magic));
    let is_named = |quarry: &&Quarry| {
        entry
            .path
            .extension()
            .is_some_and(|ending| quarry.extensions.iter().any(|own| ending.eq_ignore_ascii_case(own)))
            && !entry.path.file_name().is_some_and(crate::input::is_litter)
    };
    let quarry = QUARRIES.iter().find(has_magic).or_else(|| QUARRIES.iter().find(is_named))?;
    let guess = || {
        let start = entry.start.filter(|start| !taken.contains(start))?;
        // Another note may have been saved where a deleted one was. Carving finds that one.
        let is_another = |found: &Candidate| found.verdict.state < State::Partial && found.runs.size() != entry.size;
        image.best_at(quarry, start, Some(entry.size)).filter(|found| !is_another(found))
    };
    let candidate = match entry.content.clone().ok().and_then(|runs| image.judge(quarry, runs, true)) {
        Some(stored) if stored.verdict.state < State::Partial => Some(stored),
        Some(stored) => guess().filter(|found| found.verdict.state == State::Intact).or(Some(stored)),
        None => guess(),
    };
    let is_left = candidate.as_ref().is_some_and(|found| found.verdict.state != State::Lost);
    if !is_left && !is_named(&quarry) {
        return None;
    }
    taken.extend(entry.start.filter(|_| candidate.is_some()));
    let overwritten = || {
        let verdict =
            Verdict { state: State::Lost, name: None, remarks: vec!["its start is overwritten or gone".into()] };
        Candidate { runs: Runs::default(), verdict }
    };
    Some(catch(candidate.unwrap_or_else(overwritten), entry.start, Some(entry)))
}

fn catch(Candidate { runs, verdict }: Candidate, offset: Option<u64>, entry: Option<&Entry>) -> Catch {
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
    Catch { finding, runs }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use parapara_flipnote::{ConsoleId, Timestamp, ppm};

    use super::*;
    use crate::device::Device;
    use crate::device::tests::{Fake, SYSTEMS};

    #[test]
    fn a_note_at_the_end_of_a_device_is_found_on_every_system() {
        let mut draft = ppm::Draft::new("Tester", ConsoleId(0x5123_4560_00AB_CDEF), Timestamp(0)).unwrap();
        draft.push(ppm::Frame::default());
        let note = draft.to_bytes().unwrap();
        let card = [vec![0; 75 * 4096 - note.len()], note.clone()].concat();
        for (system, sector) in SYSTEMS.into_iter().flat_map(|system| [(system, 512), (system, 4096)]) {
            let folder = tempfile::tempdir().unwrap();
            let recover = |bytes| {
                let device = Device::new(Fake::new(system, sector, bytes))?;
                search(Path::new("card"), Blob::over(Arc::new(device)), folder.path(), |_| {})
            };
            assert!(recover(Vec::new()).is_err(), "{system:?}");
            let summary = recover(card.clone()).unwrap();
            assert_eq!((summary.saved(), summary.unreadable.len()), (1, 0), "{system:?}");
            let saved = folder.path().read_dir().unwrap().next().unwrap().unwrap().path();
            assert_eq!(std::fs::read(saved).unwrap(), note);
        }
    }
}
