//! The boxes, the timing, and what is refused.

use std::io::Cursor;

use mp4_atom::{Codec, Colr};
use parapara_core::ErrorKind;
use parapara_media::{mp4, sound::Mix};

use crate::clips::{Clip, DSI, Movie};

#[test]
fn the_index_comes_first_and_the_tracks_take_turns() {
    let clip = Clip::drawn((32, 24), &DSI, &[10; 100]);
    let movie = clip.encode(4, Some(&clip.beeps(&[0, 500])));
    assert_eq!(movie.boxes, ["ftyp", "moov", "free", "mdat"]);
    let mut samples: Vec<_> = (0..2).flat_map(|track| movie.samples(track)).collect();
    samples.sort_by_key(|sample| sample.offset);
    for pair in samples.windows(2) {
        assert_eq!(pair[0].offset + pair[0].data.len(), pair[1].offset);
        assert!((pair[0].start - pair[1].start).abs() <= 1.1);
    }
    assert_eq!(samples.last().map(|last| last.offset + last.data.len()), Some(movie.bytes.len()));
}

#[test]
fn the_edit_list_hides_the_delay_and_ends_with_the_picture() {
    for ticks in [1, 4, 240, 1001] {
        let clip = Clip::drawn((8, 8), &DSI, &[ticks]);
        let Movie { moov, .. } = clip.encode(4, Some(&clip.beeps(&[0])));
        let edit = &moov.trak[1].edts.as_ref().unwrap().elst.as_ref().unwrap().entries[0];
        let length = u64::from(ticks * moov.mvhd.timescale / 120);
        assert_eq!([edit.segment_duration, moov.trak[0].tkhd.duration, moov.mvhd.duration], [length; 3]);
        assert_eq!(edit.media_time, Some(1024));
    }
}

#[test]
fn frames_start_on_time_and_no_sample_is_long() {
    let clip = Clip::drawn((8, 8), &DSI, &[240, 1, 21, 30, 4, 61, 20]);
    let movie = clip.encode(4, None);
    let samples = movie.samples(0);
    assert!(samples.iter().all(|sample| sample.seconds <= 1.0 / 6.0));
    for tick in [0.0, 240.0, 241.0, 262.0, 292.0, 296.0, 357.0] {
        assert!(samples.iter().any(|sample| (sample.start * 120.0 - tick).abs() < 1e-6), "tick {tick}");
    }
}

#[test]
fn key_frames_are_four_to_ten_seconds_apart() {
    let intervals = |clip: Clip| {
        let movie = clip.encode(4, None);
        let keys: Vec<_> = movie.samples(0).iter().filter(|sample| sample.key).map(|sample| sample.start).collect();
        assert_eq!(keys[0], 0.0);
        keys.windows(2).map(|pair| (pair[1] - pair[0]).round() as u32).collect::<Vec<_>>()
    };
    assert_eq!(intervals(Clip::drawn((256, 192), &DSI, &[35 * 120])), [10; 3]);
    assert_eq!(intervals(Clip::drawn((32, 24), &DSI, &[1; 13 * 120])), [4; 3]);
}

#[test]
fn size_colours_level_and_date_are_stated() {
    let (mut out, mut options) = (Cursor::new(Vec::new()), mp4::Options::default());
    options.created = Some(1_262_304_000);
    mp4::write(&mut out, &mut Clip::flat(&DSI, &[2], 4), None, &options).unwrap();
    let Movie { moov, .. } = Movie::parse(out.into_inner());
    assert_eq!((moov.trak.len(), moov.mvhd.creation_time), (1, 3_345_148_800));
    let Codec::Avc1(entry) = &moov.trak[0].mdia.minf.stbl.stsd.codecs[0] else { panic!("not H.264") };
    assert_eq!((entry.visual.width, entry.visual.height, entry.avcc.avc_level_indication), (1024, 768, 31));
    let bt709 =
        Colr::Nclx { colour_primaries: 1, transfer_characteristics: 1, matrix_coefficients: 1, full_range_flag: false };
    assert_eq!(entry.colr, Some(bt709));
}

/// Where the first box of this kind has its content.
fn content(movie: &Movie, kind: &[u8]) -> usize {
    movie.bytes.windows(4).position(|window| window == kind).unwrap() + 4
}

#[test]
fn boxes_are_of_version_0_until_a_date_needs_version_1() {
    for (created, version) in [(1_262_304_000, 0), (4_000_000_000, 1)] {
        let movie = Clip::drawn((8, 8), &DSI, &[4]).encode_with(|options| options.created = Some(created));
        let starts = [b"mvhd", b"tkhd", b"elst", b"mdhd"].map(|kind| content(&movie, kind));
        assert!(starts.is_sorted());
        assert_eq!(starts.map(|start| movie.bytes[start]), [version, version, 0, version]);
        let header = &movie.moov.trak[0].mdia.mdhd;
        assert_eq!((header.creation_time, header.duration), (created as u64 + 2_082_844_800, 400));
    }
}

#[test]
fn a_constant_rate_is_the_lowest_that_keeps_the_times() {
    let cases = [(&[240, 240][..], 24, 96), (&[4; 3], 30, 3), (&[6; 3], 40, 6), (&[4, 6], 60, 5), (&[1; 9], 60, 5)];
    for (durations, rate, count) in cases {
        let Movie { moov, .. } =
            Clip::drawn((8, 8), &DSI, durations).encode_with(|options| options.constant_rate = true);
        let [run] = &moov.trak[0].mdia.minf.stbl.stts.entries[..] else { panic!("{durations:?} is not constant") };
        assert_eq!((12_000 / run.sample_delta, run.sample_count), (rate, count), "{durations:?}");
    }
}

#[test]
fn a_mix_keeps_its_own_rate_and_length() {
    for (rate, repeats) in [(16_000, 1), (48_000, 3)] {
        let (mut clip, mut out) = (Clip::drawn((8, 8), &DSI, &[120]), Cursor::new(Vec::new()));
        let track = clip.beeps(&[0]);
        mp4::write(&mut out, &mut clip, Some(&mut Mix::new(&track, rate, repeats)), &Default::default()).unwrap();
        let (movie, length) = (Movie::parse(out.into_inner()), 1024 + rate * repeats);
        let header = &movie.moov.trak[1].mdia.mdhd;
        assert_eq!((header.timescale, header.duration), (rate, length.into()));
        assert_eq!(movie.samples(1).len(), length.div_ceil(1024) as usize);
    }
}

#[test]
fn an_animation_that_is_not_the_one_outlined_is_refused() {
    let clips = [mp4::Outline::of(&Clip::drawn((8, 8), &DSI, &[4]).info)];
    let write = |other: Option<Clip>| {
        let add = |_, add: &mut mp4::AddClip<'_>| other.clone().map_or(Ok(()), |mut other| add(&mut other, None));
        mp4::write_clips(Cursor::new(Vec::new()), &clips, None, &Default::default(), add).unwrap_err().to_string()
    };
    for other in [Some(Clip::drawn((8, 8), &DSI, &[4, 4])), Some(Clip::drawn((16, 8), &DSI, &[4])), None] {
        assert!(write(other).contains("changed"));
    }
}

#[test]
fn impossible_requests_name_their_cause() {
    let refusal = |scale: usize, change: fn(&mut Clip)| {
        let mut clip = Clip::flat(&DSI, &[0, 1], 4);
        change(&mut clip);
        clip.try_encode(scale, None).unwrap_err().to_string()
    };
    for (message, expected) in [
        (refusal(0, |_| {}), "scale is too small"),
        (refusal(32, |_| {}), "too large for H.264"),
        (refusal(usize::MAX, |_| {}), "too many pixels"),
        (refusal(4, |clip| clip.info.durations.clear()), "no frames"),
        (refusal(4, |clip| clip.info.durations[1] = 0), "frame 1 lasts no time"),
        (refusal(4, |clip| clip.info.durations[1] = u32::MAX), "too many seconds"),
        (refusal(4, |clip| clip.frames[1][9] = 4), "frame 1: a pixel is past the palette"),
        (refusal(3, |clip| clip.frames[1].truncate(9)), "frame 1: wrong number of pixels"),
    ] {
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_wrong_sample_rate_and_a_full_disk_are_errors() {
    let (mut clip, options) = (Clip::flat(&DSI, &[0], 4), mp4::Options::default());
    let track = clip.beeps(&[0]);
    let error = mp4::write(Cursor::new(Vec::new()), &mut clip, Some(&mut Mix::new(&track, 8180, 1)), &options);
    assert_eq!(error.unwrap_err().kind(), ErrorKind::Unsupported);
    let error = mp4::write(Cursor::new([0; 900]), &mut clip, None, &options);
    assert!(matches!(error.unwrap_err().kind(), ErrorKind::Io(_)));
}
