//! Sequences as text, and archives from their tables.

use parapara_core::Source;
use parapara_nitro::sound::*;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::json;

/// Rich in prefixes, near jumps and long lengths.
fn commands() -> impl Strategy<Value = Vec<u8>> {
    let jump = (0x94..=0x95u8, 0..90u8).prop_map(|(code, target)| vec![code, target, 0, 0]);
    let odd = proptest::sample::select(&[0u8, 0x80, 0xA0, 0xA1, 0xA2, 0xFF][..]);
    vec(prop_oneof![vec(any::<u8>(), 1..4), jump, vec(odd, 1..4)], 0..40).prop_map(|parts| parts.concat())
}

fn write(tables: &Sdat, layout: &SdatLayout, files: &[Vec<u8>]) -> Vec<u8> {
    let (sources, mut out): (Vec<_>, _) = (files.iter().map(|file| file as &dyn Source).collect(), Vec::new());
    tables.write(layout, &sources, &mut out).unwrap();
    out
}

fn archive() -> Vec<u8> {
    let tables = json!({
        "has_names": true, "banks": [{}], "wave_archives": [], "players": [], "streams": [],
        "sequences": [{"name": "A", "record": {"file": 0, "playing": Playing::default()}}, {}],
        "sequence_archives": [{"name": "B", "record": {"file": 1, "effect_names": ["C", null]}}],
        "groups": [{"record": [{"kind": 0, "load": 7, "index": 0}]}],
        "stream_players": [{"record": {"channels": [4, 5]}}],
    });
    write(&serde_json::from_value(tables).unwrap(), &SdatLayout::default(), &[vec![1; 40], vec![2; 5], vec![3; 40]])
}

fn parts(data: &Vec<u8>) -> Option<(Sdat, SdatLayout, Vec<Vec<u8>>)> {
    let tables = Sdat::parse(data).ok()?;
    let files = tables.files.iter().map(|file| data.read_range(file.clone(), "").unwrap_or_default()).collect();
    Some((tables.clone(), tables.layout(data).ok()?, files))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_bytes_assemble_back(commands in commands(), starts in vec(proptest::option::of(0..120u32), 0..4)) {
        let (mut song, mut archive) = (Sequence::default(), SequenceArchive::default());
        (song.commands, archive.commands) = (commands.clone(), commands);
        archive.effects = starts.into_iter().map(|start| Effect { start, playing: Playing::default() }).collect();
        prop_assert_eq!(Sequence::from_text(&song.to_text()), Ok(song));
        prop_assert_eq!(SequenceArchive::from_text(&archive.to_text()), Ok(archive));
    }

    #[test]
    fn an_odd_archive_is_written_as_it_was(at in 4..512usize, byte: u8, size in 480..600usize) {
        let mut data = archive();
        data.resize(size, 9);
        data[at % size] = byte;
        if let Some((tables, layout, files)) = parts(&data) {
            prop_assert_eq!(write(&tables, &layout, &files), data);
        }
    }
}

#[test]
fn an_edit_to_one_of_two_files_that_share_their_bytes_parts_them() {
    let mut data = archive();
    let table = data.windows(4).position(|magic| magic == b"FAT ").unwrap() + 12;
    data.copy_within(table..table + 8, table + 32);
    let (tables, layout, mut files) = parts(&data).unwrap();
    assert_eq!(write(&tables, &layout, &files), data);
    files[2][0] = 9;
    assert_eq!(parts(&write(&tables, &layout, &files)).unwrap().2, files);
}

#[test]
fn text_gives_the_documented_bytes_and_reads_the_same_again() {
    let text = "track_0:\n    note C#4, 100, 200\n    if pan random(-1, 2)\n    add var(3), var(4)\n    transpose -2\n    \
                rest 1~2\n    jump track_0+1\n    bytes 0x07\n";
    let bytes = b"\x3D\x64\x81\x48\xA2\xA0\xC0\xFF\xFF\x02\0\xA1\xB1\x03\x04\xC3\xFE\x80\x80\x01\x94\x01\0\0\x07";
    let loud = text.to_uppercase().replace('\n', " ; note\r\n");
    assert_eq!(Sequence::from_text(&loud).unwrap().commands, bytes);
    assert_eq!(Sequence::from_text(text).unwrap().to_text(), text);
}

#[test]
fn errors_give_their_line() {
    let faults = ["jump nowhere", "pan 256", "pan", "pan 1 2", "note H4 1 1", "sing", "a:", "rest 200~1", "effect a"];
    for fault in faults {
        let error = Sequence::from_text(&format!("a:\n\n{fault}\nend")).unwrap_err().to_string();
        assert!(error.starts_with("line 3: "), "{error}");
    }
}
