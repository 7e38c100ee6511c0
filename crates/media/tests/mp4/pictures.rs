//! The pictures, through a decoder that needs only Rust.

use mp4_atom::Codec;
use rust_h264::{decoder::Decoder, nal};

use crate::{
    clips::{Clip, DSI, Movie, THREE_DS},
    yuv,
};

fn decode(movie: &Movie, first: usize) -> Vec<u8> {
    let Codec::Avc1(entry) = &movie.moov.trak[0].mdia.minf.stbl.stsd.codecs[0] else { panic!("not H.264") };
    let mut units = vec![&entry.avcc.sequence_parameter_sets[0][..], &entry.avcc.picture_parameter_sets[0]];
    for sample in &movie.samples(0)[first..] {
        assert_eq!(sample.data[..4], (sample.data.len() as u32 - 4).to_be_bytes());
        units.push(&sample.data[4..]);
    }
    let stream: Vec<u8> = units.into_iter().flat_map(|unit| [&[0, 0, 0, 1], unit].concat()).collect();
    let mut decoder = Decoder::new();
    let mut frames: Vec<_> =
        nal::parse_annex_b(&stream).iter().filter_map(|unit| decoder.decode_nal(unit).unwrap()).collect();
    frames.extend(decoder.flush());
    frames.into_iter().flat_map(|frame| [frame.y, frame.u, frame.v]).collect::<Vec<_>>().concat()
}

#[test]
fn multiples_of_four_are_exact() {
    yuv::check_exact_scales(decode);
}

#[test]
fn other_scales_sizes_and_palettes_stay_sharp() {
    yuv::check_other_scales(decode);
}

#[test]
fn decoding_can_start_at_every_key_frame() {
    yuv::check_seeking(decode);
}

#[test]
fn a_cycle_of_frames_is_paid_for_once() {
    let mut clip = Clip::drawn((256, 192), &DSI, &[4; 12]);
    (4..12).for_each(|index| clip.frames[index] = clip.frames[index - 4].clone());
    assert!(clip.encode(4, None).samples(0)[4..].iter().all(|sample| sample.data.len() < 20));
}

#[test]
fn a_scroll_costs_little_and_a_wild_hint_does_no_harm() {
    let mut clip = Clip::drawn((320, 240), &THREE_DS, &[4; 12]);
    let mut scrolled = clip.frames[11].clone();
    scrolled.rotate_right(3 * 320);
    (clip.frames, clip.info.durations) = (vec![clip.frames[11].clone(), scrolled], vec![4; 2]);
    let [hinted, wild] = [(0, 3), (i32::MIN, i32::MAX)].map(|shift| {
        clip.shifts[1] = shift;
        clip.encode(4, None)
    });
    let sizes: Vec<_> = hinted.samples(0).iter().map(|sample| sample.data.len()).collect();
    assert!(sizes[1] * 10 < sizes[0], "{sizes:?}");
    assert!(decode(&hinted, 0) == decode(&wild, 0));
}
