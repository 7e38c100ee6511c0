//! Real sound files: they are rebuilt from their fields, and their songs run as expected.

mod support;

use std::path::PathBuf;

use parapara_nitro::sound::*;
use serde_json::Value;

fn folder() -> PathBuf {
    support::corpus().join("sound")
}

fn files() -> impl Iterator<Item = (Vec<u8>, Value)> {
    let listed: Vec<Value> = serde_json::from_slice(&std::fs::read(folder().join("expected.json")).unwrap()).unwrap();
    listed.into_iter().map(|entry| (std::fs::read(folder().join(entry["file"].as_str().unwrap())).unwrap(), entry))
}

fn archives() -> impl Iterator<Item = (Sdat, Vec<u8>, Value)> {
    files().filter(|(_, entry)| entry["kind"] == "SDAT").map(|(data, entry)| (Sdat::parse(&data).unwrap(), data, entry))
}

#[test]
#[ignore = "needs the corpus"]
fn members_are_rebuilt_from_their_fields() {
    let mut members: Vec<_> = files().map(|(data, _)| data).collect();
    for (archive, data, _) in archives() {
        members.extend(archive.files.iter().map(|range| data[range.start as usize..range.end as usize].to_vec()));
    }
    let mut odd = 0;
    for data in members.iter().filter(|data| !Sdat::recognises(data)) {
        let (bytes, is_plain) = match &data[..4] {
            b"SSEQ" => Sequence::parse(data).map(|file| (file.to_bytes(), file.residue.is_empty())),
            b"SSAR" => SequenceArchive::parse(data).map(|file| (file.to_bytes(), file.residue.is_empty())),
            b"SBNK" => Bank::parse(data)
                .map(|file| (file.to_bytes(), serde_json::to_value(file).unwrap()["residue"].is_null())),
            b"SWAR" => WaveArchive::parse(data).map(|file| (file.to_bytes(), file.residue.is_empty())),
            b"SWAV" => Wave::parse(data).map(|file| (file.to_bytes(), file.residue.is_empty())),
            _ => Stream::parse(data).map(|file| (file.to_bytes(), file.residue.is_empty())),
        }
        .unwrap();
        assert!(bytes.unwrap() == *data);
        if let Ok(song) = Sequence::parse(data) {
            assert_eq!(Sequence::from_text(&song.to_text()).unwrap().commands, song.commands);
        } else if let Ok(archive) = SequenceArchive::parse(data) {
            let again = SequenceArchive::from_text(&archive.to_text()).unwrap();
            assert_eq!((again.effects, again.commands), (archive.effects, archive.commands));
        }
        odd += usize::from(!is_plain);
    }
    println!("{} files, {odd} with a residue", members.len());
    assert!(odd * 100 < members.len());
}

#[test]
#[ignore = "needs the corpus"]
fn every_sequence_renders_and_loops_where_expected() {
    let (mut compared, mut other, mut troubled) = (0, Vec::new(), Vec::new());
    let mut options = RenderOptions::default();
    options.length = Length::Exactly(std::time::Duration::from_secs(2));
    for (archive, data, entry) in archives() {
        for (number, record) in
            archive.sequences.iter().enumerate().filter_map(|(n, slot)| Some((n, slot.record.as_ref()?)))
        {
            let song = Song::of_sequence(&archive, &data, number).unwrap();
            let (timing, expected) = (song.timing(), &entry["members"][record.file as usize]);
            let quick = song.length();
            assert_eq!((quick.samples, quick.ticks, &quick.repeat), (timing.samples, timing.ticks, &timing.repeat));
            troubled.extend(timing.problems.iter().map(|problem| format!("{} {number}: {problem}", entry["file"])));
            if let Some(ticks) = expected["loop_ticks"].as_u64().filter(|&ticks| ticks > 0) {
                compared += 1;
                let found = timing.repeat.map(|repeat| repeat.ticks);
                other.extend(
                    found
                        .as_ref()
                        .is_none_or(|found| (found.end - found.start) % ticks != 0)
                        .then_some((number, ticks, found)),
                );
            }
            let (mut render, mut samples) = (Render::new(&song, &options).unwrap(), Vec::new());
            while render.read(&mut samples) {}
            assert_eq!(samples.len(), 4 * SAMPLE_RATE as usize);
        }
    }
    println!("{compared} loops compared; others: {other:?}\n{troubled:#?}");
    assert!(compared > 200 && other.len() * 20 < compared);
    assert!(troubled.iter().all(|problem| problem.ends_with("is silent")));
}
