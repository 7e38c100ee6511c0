//! Every codec, both ways, beside slow and obvious versions of the same jobs.

use parapara_nitro::compression::{self, Codec, Effort};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const EFFORTS: [Effort; 4] = [Effort::Shortest, Effort::Fast, Effort::Nearest, Effort::Farthest];

/// Literals from a small alphabet, runs, and copies from near and far.
fn data(pieces: usize) -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec((0..6_u8, any::<u8>(), 1..40_usize, 1..4200_usize), 0..pieces).prop_map(|pieces| {
        let mut data: Vec<u8> = Vec::new();
        for (kind, byte, length, distance) in pieces {
            let (length, distance) = match kind {
                0 => (0, 0),
                1 => (0, usize::from(data.len().is_multiple_of(2))),
                2 => (length, 1),
                3 => (length, 1 + distance % 5),
                4 => (length * (1 + usize::from(byte % 8 == 0) * 9), distance),
                _ => (length / 4, distance),
            };
            data.push(if kind == 0 { byte } else { byte % 3 });
            let distance = distance.clamp(1, data.len());
            (0..length).for_each(|_| data.push(data[data.len() - distance]));
        }
        data
    })
}

/// The fewest bytes of items, by trying every length at every distance.
fn fewest_lz_bytes(data: &[u8], lz11: bool) -> usize {
    let (mut bits, mut shared) = (vec![0; data.len() + 1], vec![0; 4097]);
    for at in (0..data.len()).rev() {
        for distance in 2..=at.min(4096) {
            shared[distance] = if data[at] == data[at - distance] { shared[distance] + 1 } else { 0 };
        }
        let longest = shared[..=at.min(4096)].iter().copied().max().unwrap_or(0).min(if lz11 { 65808 } else { 18 });
        let price = |length| {
            if !lz11 || length <= 16 {
                17
            } else if length <= 272 {
                25
            } else {
                33
            }
        };
        bits[at] = (3..=longest).map(|length| price(length) + bits[at + length]).fold(9 + bits[at + 1], usize::min);
    }
    bits[0].div_ceil(8)
}

fn fewest_rle_bytes(data: &[u8]) -> usize {
    let mut bytes = vec![0; data.len() + 1];
    for at in (0..data.len()).rev() {
        let run = data[at..].iter().take(130).take_while(|&&byte| byte == data[at]).count();
        let literals = (1..=128.min(data.len() - at)).map(|count| 1 + count + bytes[at + count]);
        bytes[at] = literals.chain((3..=run).map(|count| 2 + bytes[at + count])).min().unwrap();
    }
    bytes[0]
}

/// Unpacks as the console does, over the stream itself.
fn unpack_in_place(stream: &[u8]) -> Vec<u8> {
    let word = |back: usize| u32::from_le_bytes(stream[stream.len() - back..][..4].try_into().unwrap()) as usize;
    let (stop, mut read) = (stream.len() - (word(8) & 0xFF_FFFF), stream.len() - (word(8) >> 24));
    let mut memory = [stream, &vec![0; word(4)]].concat();
    let mut write = memory.len();
    while read > stop {
        read -= 1;
        let flags = memory[read];
        for place in 0..8 {
            let (length, from) = if read == stop {
                break;
            } else if flags << place & 0x80 == 0 {
                read -= 1;
                (1, read + 1)
            } else {
                read -= 2;
                let item = usize::from(u16::from_le_bytes([memory[read], memory[read + 1]]));
                ((item >> 12) + 3, write + (item & 0xFFF) + 3)
            };
            (1..=length).for_each(|back| memory[write - back] = memory[from - back]);
            write -= length;
        }
    }
    memory
}

proptest! {
    #![proptest_config(Config { cases: 48, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() })]

    #[test]
    fn every_stream_comes_back_and_is_detected(data in data(500)) {
        for (&codec, effort) in Codec::ALL.iter().flat_map(|codec| EFFORTS.map(|effort| (codec, effort))) {
            let stream = match codec.compress(&data, effort) {
                Err(_) if codec == Codec::Blz && data.len() < 200 => continue,
                stream => stream.unwrap(),
            };
            prop_assert!(codec.decompress(&stream).unwrap() == data, "{codec} {effort:?}");
            if codec == Codec::Blz {
                prop_assert!(unpack_in_place(&stream) == data, "{effort:?}");
            }
            if codec != Codec::Lzss && !data.is_empty() {
                prop_assert_eq!(compression::detect(&stream).map(|(codec, _)| codec), Some(codec));
            }
        }
    }

    #[test]
    fn no_stream_is_shorter(data in data(500)) {
        let size = |codec: Codec| codec.compress(&data, Effort::Shortest).unwrap().len() - 4;
        prop_assert_eq!(size(Codec::Lz10), fewest_lz_bytes(&data, false));
        prop_assert_eq!(size(Codec::Lz11), fewest_lz_bytes(&data, true));
        prop_assert_eq!(size(Codec::Rle), fewest_rle_bytes(&data));
    }

    #[test]
    fn a_cut_stream_fails_and_an_altered_one_does_not_panic(data in data(60), place: prop::sample::Index, byte: u8) {
        for &codec in Codec::ALL {
            let Ok(mut stream) = codec.compress(&[&data[..], &[7; 99]].concat(), Effort::Fast) else { continue };
            let place = place.index(stream.len());
            prop_assert!(codec == Codec::Blz || codec.decompress(&stream[..place]).is_err(), "{codec}");
            stream[place] = byte;
            let _ = (codec.decompress(&stream), compression::detect(&stream));
        }
    }
}

#[test]
fn known_streams_are_written_as_the_formats_say() {
    let written = |codec: Codec, data: &[u8], effort| codec.compress(data, effort).unwrap();
    assert_eq!(written(Codec::Lz10, b"aaaaaa", Effort::Shortest), b"\x10\x06\0\0\x20aa\x10\x01");
    assert_eq!(written(Codec::Lz11, &[7; 302], Effort::Shortest), b"\x11\x2E\x01\0\x20\x07\x07\x10\x01\xB0\x01");
    assert_eq!(written(Codec::Rle, b"abbbb", Effort::Shortest), b"\x30\x05\0\0\0a\x81b");
    assert_eq!(written(Codec::Huff4, b"\x21\x22", Effort::Shortest), b"\x24\x02\0\0\x01\xC0\x01\x02\0\0\0\x70");
    assert!(written(Codec::Lz10, b"abc-abc+abc", Effort::Nearest).ends_with(&[0, 3]));
    assert!(written(Codec::Lz10, b"abc-abc+abc", Effort::Farthest).ends_with(&[0, 7]));
    assert_eq!(Codec::Lzss.decompress(b"\x04\0\0\0\x01a\0\x01").unwrap(), b"a\0\0\0\0");
}

#[test]
fn errors_give_the_offset() {
    let error = |stream: &[u8]| Codec::Lz10.decompress(stream).unwrap_err().to_string();
    assert!(error(b"\x10\x09\0\0\x40a\0\x05").starts_with("match at 0x6: it refers to before the start"));
    assert!(error(b"\x10\xFF\xFF\xFF\0a").starts_with("size at 0x1: the stream is cut short"));
}

#[test]
fn the_start_of_arm9_code_stays_raw() {
    let code = b"abcdefgh".repeat(3000);
    let stream = compression::blz_with_raw_start(&code, 0x4000, Effort::Shortest).unwrap();
    assert!(stream.starts_with(&code[..0x4000]) && stream.len() < 0x4400 && unpack_in_place(&stream) == code);
}

/// `old` with each edit's bytes in the place of `removed` others.
fn edited(old: &[u8], edits: &[(prop::sample::Index, usize, Vec<u8>)]) -> Vec<u8> {
    edits.iter().fold(old.to_vec(), |mut new, (place, removed, inserted)| {
        let start = place.index(new.len() + 1);
        new.splice(start..new.len().min(start + removed), inserted.iter().copied());
        new
    })
}

proptest! {
    #![proptest_config(Config { cases: 48, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_renewed_stream_holds_the_edit(
        old in data(4000),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..200_usize, data(12)), 1..4),
    ) {
        let new = edited(&old, &edits);
        for codec in [Codec::Lz10, Codec::Lz11, Codec::Lz77] {
            let stream = codec.compress(&old, Effort::Farthest).unwrap();
            let renewed = compression::renewal::renew(&new, codec, &[], Some(&stream)).unwrap();
            prop_assert!(codec.decompress(&renewed).unwrap() == new);
        }
    }
}

#[test]
fn a_renewed_stream_keeps_the_old_bytes_on_both_sides_of_each_edit() {
    let old: Vec<u8> =
        (0..60_000_u32).flat_map(|at| [(at.wrapping_mul(2_654_435_761) >> 29) as u8, (at / 700) as u8]).collect();
    let new = [&old[..30_000], &[9; 320], &old[30_000..70_000], &[8; 64], &old[70_000..]].concat();
    for codec in [Codec::Lz10, Codec::Lz11] {
        let stream = codec.compress(&old, Effort::Farthest).unwrap();
        let renewed = compression::renewal::renew(&new, codec, &[], Some(&stream)).unwrap();
        assert!(codec.decompress(&renewed).unwrap() == new);
        let kept = stream.chunks(64).filter(|chunk| memchr::memmem::find(&renewed, chunk).is_some()).count();
        assert!(64 * kept > stream.len() * 8 / 10, "{codec}: {kept} of {}", stream.len() / 64);
    }
}
