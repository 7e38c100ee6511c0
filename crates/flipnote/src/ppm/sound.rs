//! The sound section: effect flags, track sizes, the two speeds, and the tracks.

use std::ops::Range;

use parapara_core::{Error, Faults, Pcm, Reader, Result, Severity, adpcm};

use super::SAMPLE_RATE;
use super::header::Header;
use crate::{Speed, Track};

/// Each track starts with its decoder's state: predictor, step index and an unused byte.
pub(super) const STATE_SIZE: usize = 4;
pub(super) const EFFECT_BITS: u8 = 0b111;
pub(super) const HEADER_SIZE: usize = 32;

pub(super) struct SoundSection<'a> {
    pub effect_flags: &'a [u8],
    pub speed: Speed,
    pub stored_bgm_speed: u8,
    pub tracks: [&'a [u8]; 4],
    /// Where the track sizes are.
    pub header_start: usize,
    /// Where the signature starts.
    pub end: usize,
}

/// The stored number counts down from the fastest speed.
pub(super) fn speed_from_stored(stored: u8) -> Option<Speed> {
    Speed::DSI.into_iter().rev().nth(stored.into())
}

pub(super) fn speed_to_stored(speed: Speed) -> Result<u8> {
    let stored = Speed::DSI.into_iter().rev().position(|known| known == speed).map(|stored| stored as u8);
    stored.ok_or_else(|| {
        Error::request("a DSi has no such speed").expected("0.5, 1, 2, 4, 6, 12, 20 or 30 fps", speed.fps())
    })
}

fn speed_error(field: &str, offset: usize, stored: u8) -> Error {
    Error::malformed("no such speed").at(field, offset).expected("0 to 7", stored)
}

impl<'a> SoundSection<'a> {
    /// A track that is cut short is a fatal fault, but what is left of it is still returned.
    pub fn parse(data: &'a [u8], header: &Header, faults: &mut Faults) -> Option<Self> {
        // The frame table has already reported a file that ends before this section.
        let mut reader = (header.animation_end() <= data.len()).then(|| Reader::at(data, header.animation_end()))?;
        let (mut section, sizes) = faults.require(Self::read_header(&mut reader, header.frame_count))?;
        for (track, size) in Track::ALL.into_iter().zip(sizes) {
            let start = reader.position();
            let bytes = faults.require(reader.bytes(size, &format!("{track} track")));
            section.tracks[track as usize] = bytes.unwrap_or(reader.rest());
            let Some(bytes) = bytes else {
                section.end = data.len();
                return Some(section);
            };
            note_odd_state(track, bytes, start, faults);
        }
        section.end = reader.position();
        let total = section.end - section.header_start - HEADER_SIZE;
        if total != header.sound_size {
            faults.warn(
                Error::malformed("not the sum of the tracks").at("sound size", 8).expected(total, header.sound_size),
            );
        }
        if speed_from_stored(section.stored_bgm_speed).is_none() {
            let severity = if sizes[0] == 0 { Severity::Warning } else { Severity::Damage };
            faults.add(severity, speed_error("recording speed", section.header_start + 17, section.stored_bgm_speed));
        }
        if let Some(frame) = section.effect_flags.iter().position(|flags| flags & !EFFECT_BITS != 0) {
            let error = Error::malformed("unknown bits are set").at("effect flags", header.animation_end() + frame);
            faults.warn(error.expected("0 to 7", section.effect_flags[frame]));
        }
        Some(section)
    }

    pub fn read_header(reader: &mut Reader<'a>, frame_count: usize) -> Result<(Self, [usize; 4])> {
        let effect_flags = reader.bytes(frame_count, "effect flags")?;
        reader.bytes(reader.position().wrapping_neg() % 4, "effect flags")?;
        let header_start = reader.position();
        let sizes =
            [reader.size("bgm size")?, reader.size("se1 size")?, reader.size("se2 size")?, reader.size("se3 size")?];
        let [stored_speed, stored_bgm_speed, ..] = reader.array::<16>("sound header")?;
        let speed =
            speed_from_stored(stored_speed).ok_or_else(|| speed_error("speed", header_start + 16, stored_speed))?;
        Ok((Self { effect_flags, speed, stored_bgm_speed, tracks: [&[]; 4], header_start, end: 0 }, sizes))
    }

    pub fn bgm_speed(&self) -> Speed {
        speed_from_stored(self.stored_bgm_speed).unwrap_or(self.speed)
    }
}

fn note_odd_state(track: Track, bytes: &[u8], start: usize, faults: &mut Faults) {
    if let Some(&index) = bytes.get(2).filter(|&&index| index > adpcm::LAST_INDEX) {
        let error =
            Error::malformed("decoding starts from silence instead").at(format!("{track} step index"), start + 2);
        faults.warn(error.expected("0 to 88", index));
    }
}

/// A track's starting state and its codes, if it has any.
fn open(track: &[u8]) -> Option<(adpcm::State, &[u8])> {
    let (&[low, high, index, _], codes) = track.split_first_chunk().filter(|(_, codes)| !codes.is_empty())?;
    // An impossible index means that a PC tool wrote no state. Taking it as the largest would start with a bang.
    let (predictor, index) = if index > adpcm::LAST_INDEX { (0, 0) } else { (i16::from_le_bytes([low, high]), index) };
    Some((adpcm::State::new(predictor, index), codes))
}

fn join(state: adpcm::State, codes: &[u8]) -> Vec<u8> {
    if codes.is_empty() { Vec::new() } else { [&state.predictor().to_le_bytes(), &[state.index(), 0], codes].concat() }
}

pub(super) fn decode(track: &[u8]) -> Option<Pcm> {
    open(track).map(|(mut state, codes)| Pcm { rate: SAMPLE_RATE, channels: 1, samples: state.decode_all(codes) })
}

pub(super) fn encode(samples: &[i16]) -> Vec<u8> {
    let state = adpcm::State::fitting(samples);
    join(state, &{ state }.encode_all(samples))
}

/// A range of a track's codes as a track of its own, which decodes to exactly the same samples.
pub(super) fn cut(track: &[u8], bytes: Range<usize>) -> Vec<u8> {
    let Some((mut state, codes)) = open(track) else { return track.to_vec() };
    let codes = &codes[..bytes.end.min(codes.len())];
    if bytes.start == 0 && !codes.is_empty() {
        return track[..STATE_SIZE + codes.len()].to_vec();
    }
    let (skipped, kept) = codes.split_at(bytes.start.min(codes.len()));
    state.decode_all(skipped);
    join(state, kept)
}
