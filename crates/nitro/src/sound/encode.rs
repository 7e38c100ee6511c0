//! Waves and streams from samples.

use parapara_core::{Error, Pcm, Result, adpcm, limits};

use super::wave::CLOCK;
use super::{Encoding, Stream, Wave};
use crate::framing::Put;

const BLOCK_BYTES: usize = 512;
/// The cycles that one step of a stream's timer stands for.
const STREAM_TIMER_STEP: u32 = 32;
/// Below this, a timer has more than 16 bits.
const LOWEST_RATE: u32 = 256;

impl Encoding {
    /// The samples in 32 bits. A wave's loop starts and ends on a multiple of them.
    pub fn samples_per_word(self) -> usize {
        self.samples_in(8) - self.samples_in(4)
    }

    /// Gives whole words.
    fn encode(self, samples: &[i16]) -> Vec<u8> {
        let mut samples = samples.to_vec();
        samples.resize(samples.len().next_multiple_of(self.samples_per_word()), samples.last().copied().unwrap_or(0));
        match self {
            Self::Pcm8 => samples.iter().map(|sample| (sample.saturating_add(0x80) >> 8) as u8).collect(),
            Self::Pcm16 => samples.iter().flat_map(|sample| sample.to_le_bytes()).collect(),
            Self::Adpcm => {
                let (mut state, mut out) = (adpcm::State::fitting(&samples).symmetric(), Vec::new());
                out.put16(state.predictor() as u16);
                out.put16(state.index().into());
                out.extend(state.encode_all(&samples));
                out
            }
        }
    }

    /// The bytes that hold the first `count` samples.
    fn bytes_for(self, count: usize) -> usize {
        (4 * count).div_ceil(self.samples_per_word()) + if self == Self::Adpcm { 4 } else { 0 }
    }
}

fn checked_rate(pcm: &Pcm, encoding: Encoding, loop_start: Option<usize>) -> Result<u16> {
    let count = pcm.samples.len() / usize::from(pcm.channels.max(1));
    limits::SOUND_BYTES.check(encoding.bytes_for(pcm.samples.len()) as u64)?;
    if count == 0 {
        return Err(Error::request("there are no samples"));
    }
    if let Some(start) = loop_start.filter(|&start| start >= count) {
        return Err(Error::request("the loop starts after the end").expected(format_args!("less than {count}"), start));
    }
    let rate = u16::try_from(pcm.rate).ok().filter(|_| pcm.rate >= LOWEST_RATE);
    rate.ok_or_else(|| Error::request("the console cannot play this rate").expected("256 to 65535", pcm.rate))
}

impl Wave {
    /// Encodes mono sound. A loop runs to the end, and both of its ends lie on [`Encoding::samples_per_word`].
    pub fn encode(pcm: &Pcm, encoding: Encoding, loop_start: Option<usize>) -> Result<Self> {
        let (rate, unit) = (checked_rate(pcm, encoding, loop_start)?, encoding.samples_per_word());
        if pcm.channels != 1 {
            return Err(Error::request("a wave has one channel").expected(1, pcm.channels));
        }
        if loop_start.is_some_and(|start| !(start.is_multiple_of(unit) && pcm.samples.len().is_multiple_of(unit))) {
            return Err(Error::request(format!("a loop starts and ends on a multiple of {unit} samples")));
        }
        let start = loop_start.unwrap_or(0);
        let loop_words = u16::try_from(encoding.bytes_for(start) / 4).map_err(|_| {
            let latest = encoding.samples_in(4 * usize::from(u16::MAX));
            let error = Error::over_limit("the loop starts too late for a wave");
            error.expected(format_args!("at most sample {latest}"), start).advising("lower the rate, or make a stream")
        })?;
        let (timer, data) = ((CLOCK / pcm.rate) as u16, encoding.encode(&pcm.samples));
        Ok(Self { encoding, looping: loop_start.is_some(), rate, timer, loop_words, data, ..Self::default() })
    }
}

impl Stream {
    /// Encodes sound. A loop runs to the end.
    pub fn encode(pcm: &Pcm, encoding: Encoding, loop_start: Option<usize>) -> Result<Self> {
        let (rate, channels) = (checked_rate(pcm, encoding, loop_start)?, usize::from(pcm.channels));
        if !(1..=16).contains(&channels) {
            return Err(Error::request("the console has 16 channels").expected("1 to 16", channels));
        }
        let (count, per_block) = (pcm.samples.len() / channels, encoding.samples_in(BLOCK_BYTES));
        let (mut data, mut last_block) = (Vec::new(), [0; 2]);
        for block in pcm.samples[..count * channels].chunks(per_block * channels) {
            for channel in 0..channels {
                let samples: Vec<_> = block[channel..].iter().step_by(channels).copied().collect();
                let bytes = encoding.encode(&samples);
                last_block = [bytes.len() as u32, samples.len() as u32];
                data.extend(bytes);
            }
        }
        Ok(Self {
            encoding,
            looping: loop_start.is_some(),
            channels: channels as u8,
            rate,
            timer: (CLOCK / STREAM_TIMER_STEP / pcm.rate) as u16,
            loop_start: loop_start.unwrap_or(0) as u32,
            sample_count: count as u32,
            block_count: count.div_ceil(per_block) as u32,
            block: [BLOCK_BYTES as u32, per_block as u32],
            last_block,
            data,
            ..Self::default()
        })
    }

    /// The rate at which the console plays it. Its timer is coarse, so that can be well above [`Stream::rate`].
    pub fn played_rate(&self) -> u32 {
        CLOCK / STREAM_TIMER_STEP / u32::from(self.timer.max(1))
    }
}
