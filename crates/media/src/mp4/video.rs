//! The video track: its samples' times, and which of them are key frames.

use mp4_atom::{Avc1, Avcc, AvccExt, Codec, Colr, FixedPoint, FourCC, Hdlr, Stss, Trak, Visual, Vmhd};
use parapara_core::{Animation, Error, Frame, Result, TICKS_PER_SECOND, Within, limits};

use super::{
    index::box_error,
    track::{Source, Track},
};
use crate::{
    h264::{Encoder, Load},
    raster::Raster,
};

const UNITS_PER_TICK: u32 = 100;
pub(super) const TIMESCALE: u32 = TICKS_PER_SECOND * UNITS_PER_TICK;

/// Players stall or seek badly on long samples, so a frame that lasts longer is repeated.
const LONGEST_SAMPLE_TICKS: u32 = 20;
const SHORTEST_KEY_INTERVAL: u32 = 4 * TIMESCALE;
const LONGEST_KEY_INTERVAL: u32 = 10 * TIMESCALE;
/// Between the two intervals, a key frame is due once the samples since the last weigh this many times as much as it.
const KEY_WEIGHT: usize = 16;
const LENGTH_BYTES: usize = 4;

pub(super) struct Video<'a> {
    animation: &'a mut dyn Animation,
    raster: Raster,
    encoder: Encoder,
    track: Track,
    next_frame: usize,
    /// The samples still to come of the frame before it.
    repeats_left: u32,
    /// Sample numbers, counted from 1.
    keys: Vec<u32>,
    group: Group,
}

/// A key frame and the samples since.
#[derive(Default)]
struct Group {
    key_bytes: usize,
    other_bytes: usize,
    time: u32,
}

impl Group {
    fn ends_before(&self, duration: u32) -> bool {
        self.time + duration > LONGEST_KEY_INTERVAL
            || self.time >= SHORTEST_KEY_INTERVAL && self.other_bytes / KEY_WEIGHT >= self.key_bytes
    }
}

fn sample_count(ticks: u32) -> u32 {
    ticks.div_ceil(LONGEST_SAMPLE_TICKS)
}

fn sample_durations(ticks: u32) -> impl Iterator<Item = u32> {
    let (units, count) = (ticks * UNITS_PER_TICK, sample_count(ticks));
    (0..count).map(move |sample| units / count + u32::from(sample < units % count))
}

impl<'a> Video<'a> {
    pub fn new(animation: &'a mut dyn Animation, scale: usize) -> Result<Self> {
        let info = animation.info();
        let raster = Raster::of_animation(info, scale)?;
        limits::OUTPUT_SECONDS.check(info.ticks().div_ceil(TICKS_PER_SECOND.into()))?;
        if let Some(index) = info.durations.iter().position(|&ticks| ticks == 0) {
            return Err(Error::request(format!("frame {index} lasts no time")));
        }
        let encoder = Encoder::new(info, scale)?;
        let durations = info.durations.iter().copied().flat_map(sample_durations).collect();
        let track = Track::new(TIMESCALE, durations, 0..info.ticks() * u64::from(UNITS_PER_TICK));
        let (keys, group) = Default::default();
        Ok(Self { animation, raster, encoder, track, next_frame: 0, repeats_left: 0, keys, group })
    }
}

impl Source for Video<'_> {
    fn track(&self) -> &Track {
        &self.track
    }

    fn track_mut(&mut self) -> &mut Track {
        &mut self.track
    }

    fn encode_next(&mut self, sample: &mut Vec<u8>) -> Result<()> {
        let number = self.track.sizes.len();
        let duration = self.track.durations[number];
        let key = number == 0 || self.group.ends_before(duration);
        sample.resize(LENGTH_BYTES, 0);
        if self.repeats_left == 0 {
            let index = self.next_frame;
            self.repeats_left = sample_count(self.animation.info().durations[index]);
            self.next_frame += 1;
            let frame = self.raster.frame(self.animation, index)?;
            let changed = &frame.pixels[self.raster.span(&frame.changed_rows)];
            self.raster.check_indices(changed).within(format_args!("frame {index}"))?;
            self.encoder.encode(&frame, key, sample);
        } else {
            self.encoder.encode(&Frame { pixels: &[], changed_rows: 0..0, shift: (0, 0) }, key, sample);
        }
        self.repeats_left -= 1;
        let length = (sample.len() - LENGTH_BYTES) as u32;
        sample[..LENGTH_BYTES].copy_from_slice(&length.to_be_bytes());

        if key {
            self.keys.push(number as u32 + 1);
            self.group = Group { key_bytes: sample.len(), ..Group::default() };
        } else {
            self.group.other_bytes += sample.len();
        }
        self.group.time += duration;
        Ok(())
    }

    fn describe(&self, trak: &mut Trak) -> Result<()> {
        let samples = self.track.sizes.iter().zip(&self.track.durations);
        let loads: Vec<_> = samples
            .map(|(&bytes, &units)| Load { bytes: bytes as usize, seconds: f64::from(units) / f64::from(TIMESCALE) })
            .collect();
        let [sequence, picture] = self.encoder.parameter_sets(&loads)?;
        let (width, height) = (self.encoder.size().0 as u16, self.encoder.size().1 as u16);
        (trak.tkhd.width, trak.tkhd.height) = (FixedPoint::new(width, 0), FixedPoint::new(height, 0));
        trak.mdia.hdlr = Hdlr { handler: FourCC::new(b"vide"), name: "Video".into() };
        trak.mdia.minf.vmhd = Some(Vmhd::default());

        let tables = &mut trak.mdia.minf.stbl;
        let most_keys = (self.track.played.end / u64::from(SHORTEST_KEY_INTERVAL)) as usize + 1;
        tables.stss = Some(Stss { entries: if self.keys.is_empty() { vec![0; most_keys] } else { self.keys.clone() } });
        tables.stsd.codecs.push(Codec::Avc1(Avc1 {
            visual: Visual { data_reference_index: 1, width, height, ..Visual::default() },
            avcc: Avcc { ext: Some(AvccExt::default()), ..Avcc::new(&sequence, &picture).map_err(box_error)? },
            // BT.709, as in the stream itself.
            colr: Some(Colr::Nclx {
                colour_primaries: 1,
                transfer_characteristics: 1,
                matrix_coefficients: 1,
                full_range_flag: false,
            }),
            ..Avc1::default()
        }));
        Ok(())
    }
}
