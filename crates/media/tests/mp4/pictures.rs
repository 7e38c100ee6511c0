//! The pictures, through a decoder that needs only Rust.

use std::io::Cursor;

use mp4_atom::Codec;
use parapara_media::mp4;
use rust_h264::{decoder::Decoder, nal};

use crate::{
    clips::{Clip, DSI, Movie, THREE_DS, many_colours},
    yuv,
};

fn decode(movie: &Movie, first: usize) -> Vec<u8> {
    let Codec::Avc1(entry) = &movie.moov.trak[0].mdia.minf.stbl.stsd.codecs[0] else { panic!("not H.264") };
    let mut units = vec![&entry.avcc.sequence_parameter_sets[0][..], &entry.avcc.picture_parameter_sets[0]];
    units.extend(movie.samples(0)[first..].iter().flat_map(|sample| sample.units()));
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
fn bars_and_noise_stay_exact() {
    yuv::check_bars_and_noise(decode);
}

#[test]
fn decoding_can_start_at_every_key_frame() {
    yuv::check_seeking(decode);
}

#[test]
fn a_cycle_of_frames_is_paid_for_once() {
    let mut clip = Clip::drawn((256, 192), &DSI, &[4; 12]);
    (4..12).for_each(|index| clip.frames[index] = clip.frames[index - 4].clone());
    assert!(clip.encode(4, None).samples(0)[4..].iter().all(|sample| sample.data.len() < 60));
}

#[test]
fn a_picture_with_too_many_bins_for_its_bytes_is_filled_up() {
    let mut clip = Clip::flat(&DSI, &[0], 4);
    clip.frames[0].iter_mut().enumerate().for_each(|(at, pixel)| *pixel = (at + at / 256) as u8 % 2);
    let movie = clip.encode(4, None);
    // Each of the 49,152 pixels needs a level of 19 bins. A byte allows 32/3 bins, and a macroblock 96 more.
    let sample = movie.samples(0)[0].data;
    assert!(sample.ends_with(&[0, 0, 3]) && sample.len() * 32 / 3 + 3072 * 96 > 49_152 * 19, "{}", sample.len());
    assert_eq!(decode(&movie, 0)[..8], [237, 237, 237, 237, 27, 27, 27, 27]);
}

#[test]
fn no_macroblock_of_noise_is_longer_than_the_standard_allows() {
    let corners = [0x000000, 0xFFFFFF, 0xFFFF00, 0x0000FF, 0x00FF00, 0xFF00FF];
    let clip = Clip::noise((16, 16), &corners, 30);
    let movie = clip.encode(1, None);
    let longest = movie.samples(0).iter().map(|sample| sample.units().last().unwrap().len()).max().unwrap();
    assert!((300..=3200 / 8 + 10).contains(&longest), "{longest}");
    let (worst, _) = yuv::errors(&clip, 1, &movie.samples(0), &decode(&movie, 0));
    assert!(worst <= 16.0, "off by {worst}");
}

#[test]
fn animations_that_need_different_coders_share_a_stream() {
    let clips = [&DSI[..], &many_colours()].map(|palette| Clip::drawn((32, 24), palette, &[4; 6]));
    for order in [[0, 1], [1, 0]] {
        let (outlines, mut out) = (order.map(|at| mp4::Outline::of(&clips[at].info)), Cursor::new(Vec::new()));
        mp4::write_clips(&mut out, &outlines, None, &Default::default(), |at, add| {
            add(&mut clips[order[at]].clone(), None)
        })
        .unwrap();
        let movie = Movie::parse(out.into_inner());
        let decoded = decode(&movie, 0);
        for (at, pictures) in order.into_iter().zip(decoded.chunks(decoded.len() / 2)) {
            let (worst, _) = yuv::errors(&clips[at], 4, &movie.samples(0)[..6], pictures);
            assert!(worst <= 8.0, "clip {at} of {order:?} is off by {worst}");
        }
    }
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
