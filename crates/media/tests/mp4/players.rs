//! The rules that keep a stream playing in decoders which take less than the standard allows.

use mp4_atom::Codec;
use rust_h264::{nal, pps, sps};

use crate::clips::{Clip, DSI, Movie, THREE_DS, many_colours};

/// Slow frames, equal frames and cycles, which all repeat pictures, in both coders and at every kind of scale.
fn movies() -> impl Iterator<Item = (String, Movie)> {
    let durations = [240, 4, 4, 4, 4, 61, 4, 4, 4, 4, 120, 4];
    let palettes = [DSI.to_vec(), THREE_DS.to_vec(), many_colours()];
    palettes.into_iter().flat_map(move |palette| {
        let mut clip = Clip::drawn((32, 24), &palette, &durations);
        for (index, earlier) in [(2, 1), (3, 1), (4, 0), (7, 5), (8, 6), (9, 5)] {
            clip.frames[index] = clip.frames[earlier].clone();
        }
        [1, 2, 3, 4, 8].into_iter().flat_map(move |scale| {
            [false, true].map(|is_shared| {
                let movie = clip.encode_with(|options| {
                    (options.scale, options.constant_rate) = (scale, is_shared);
                    options.canvas = is_shared.then(|| "9:16".parse().unwrap());
                });
                (format!("{} colours at {scale}x, shared: {is_shared}", palette.len()), movie)
            })
        })
    })
}

/// Android's software decoder would freeze until the next key frame.
#[test]
fn no_two_pictures_in_a_row_are_left_out_of_the_references() {
    for (name, movie) in movies() {
        let is_dropped: Vec<_> =
            movie.samples(0).iter().map(|sample| sample.units().last().unwrap()[0] & 0x60 == 0).collect();
        assert!(is_dropped.contains(&true), "{name} has no repeat, so it shows nothing");
        assert!(!is_dropped.windows(2).any(|pair| pair == [true, true]), "{name}");
    }
}

/// OpenH264 would overflow on a large weight, and show ink as nearly white.
#[test]
fn every_stream_is_main_profile_with_no_scaling_matrices() {
    for (name, movie) in movies() {
        let Codec::Avc1(entry) = &movie.moov.trak[0].mdia.minf.stbl.stsd.codecs[0] else { panic!("not H.264") };
        let [sequence, picture] = [&entry.avcc.sequence_parameter_sets[0], &entry.avcc.picture_parameter_sets[0]];
        let stream = [&[0, 0, 1], &sequence[..], &[0, 0, 1], picture].concat();
        let units = nal::parse_annex_b(&stream);
        let sequence = sps::parse_sps(&units[0].rbsp).unwrap();
        let picture = pps::parse_pps(&units[1].rbsp, Some(&sequence)).unwrap();
        assert_eq!((entry.avcc.avc_profile_indication, sequence.profile_idc), (77, 77), "{name}");
        assert_eq!(picture.scaling_list_4x4, [[16; 16]; 6], "{name}");
        assert!(!picture.pic_scaling_matrix_present_flag && !picture.transform_8x8_mode_flag, "{name}");
    }
}

/// FFmpeg would copy such a track out as a raw stream that no decoder can play.
#[test]
fn no_key_sample_seems_to_start_with_a_start_code() {
    let movies = [0, 8, 32, 64].map(|dots| {
        let mut clip = Clip::flat(&DSI, &[0], 4);
        (0..dots).for_each(|dot| clip.frames[0][dot * 613] = 1);
        clip.encode(4, None)
    });
    let keys = movies.each_ref().map(|movie| movie.samples(0).remove(0));
    assert!(keys.iter().any(|key| key.units().last().unwrap().len() >> 8 == 1), "no picture has the length that would");
    assert!(keys.iter().all(|key| key.data[..3] != [0, 0, 1]));
}
