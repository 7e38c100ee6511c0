//! Recorded sounds: one in an SWAV, or many in an SWAR.

use parapara_core::{Error, Reader, Result, Within, adpcm, limits, words};
use serde::{Deserialize, Serialize};

use super::header::{self, BODY};
use crate::Residue;
use crate::framing::Put;

/// The clock of the sound hardware, in hertz.
pub(super) const CLOCK: u32 = 16_756_991;
const RESERVED: usize = 32;
const WAVE_HEADER: usize = 12;

/// How samples are stored.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Encoding {
    /// Signed, 8 bits.
    #[serde(alias = "PCM8", alias = "Pcm8")]
    Pcm8,
    /// Signed, 16 bits.
    #[serde(alias = "PCM16", alias = "Pcm16")]
    Pcm16,
    /// 4 bits, after 4 bytes of state.
    #[default]
    #[serde(alias = "ADPCM", alias = "Adpcm")]
    Adpcm,
}

impl Encoding {
    pub(super) fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let (offset, code) = (reader.position(), reader.u8("encoding")?);
        let known = [Self::Pcm8, Self::Pcm16, Self::Adpcm].get(usize::from(code)).copied();
        known.ok_or_else(|| Error::malformed("unknown value").at("encoding", offset).expected("0 to 2", code))
    }

    /// How many samples lie in the first `bytes` of a wave or a block.
    pub(super) fn samples_in(self, bytes: usize) -> usize {
        match self {
            Self::Pcm8 => bytes,
            Self::Pcm16 => bytes / 2,
            Self::Adpcm => 2 * bytes.saturating_sub(4),
        }
    }

    pub(super) fn decode(self, data: &[u8]) -> Vec<i16> {
        match (self, data.split_first_chunk()) {
            (Self::Pcm8, _) => data.iter().map(|&byte| i16::from_le_bytes([0, byte])).collect(),
            (Self::Pcm16, _) => words(data).map(|word| word as i16).collect(),
            (Self::Adpcm, Some((&[low, high, index, _], codes))) => {
                adpcm::State::new(i16::from_le_bytes([low, high]), index).symmetric().decode_all(codes)
            }
            (Self::Adpcm, None) => Vec::new(),
        }
    }
}

/// One mono recording.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wave {
    /// How it is stored.
    pub encoding: Encoding,
    /// Whether it goes back to its loop's start at its end.
    pub looping: bool,
    /// Samples a second.
    pub rate: u16,
    /// The clock cycles of one sample, which is what the console goes by.
    pub timer: u16,
    /// The 32-bit words before the loop.
    pub loop_words: u16,
    /// As stored; a multiple of 4 bytes.
    pub data: Vec<u8>,
    /// Whatever is odd about the SWAV that it came from.
    pub residue: Residue,
}

impl Wave {
    /// Whether a file that starts with `head` is an SWAV.
    pub fn recognises(head: &[u8]) -> bool {
        header::recognises(head, b"SWAV")
    }

    /// Reads an SWAV.
    pub fn parse(data: &[u8]) -> Result<Self> {
        let mut wave = Self::read(&mut header::open(data, b"SWAV")?)?;
        wave.residue = Residue::between(&wave.to_bytes()?, data);
        Ok(wave)
    }

    /// The SWAV.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut body = Vec::new();
        self.write(&mut body)?;
        self.residue.apply(header::wrap(b"SWAV", &body))
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let (encoding, looping) = (Encoding::read(reader)?, reader.u8("loop")? != 0);
        let (rate, timer, loop_words) = (reader.u16("rate")?, reader.u16("timer")?, reader.u16("loop start")?);
        let size = (usize::from(loop_words).saturating_add(reader.size("length")?)).saturating_mul(4);
        Ok(Self {
            encoding,
            looping,
            rate,
            timer,
            loop_words,
            data: reader.bytes(size, "samples")?.into(),
            residue: Residue::default(),
        })
    }

    fn write(&self, out: &mut Vec<u8>) -> Result<()> {
        let rest = self.data.len().div_ceil(4).checked_sub(self.loop_words.into());
        out.extend([self.encoding as u8, self.looping.into()]);
        [self.rate, self.timer, self.loop_words].into_iter().for_each(|word| out.put16(word));
        out.put_size(rest.ok_or_else(|| Error::request("the loop starts after the end"))?);
        out.extend(&self.data);
        out.pad(0);
        Ok(())
    }

    /// The samples, played once.
    pub fn samples(&self) -> Vec<i16> {
        self.encoding.decode(&self.data)
    }

    /// How many there are.
    pub fn sample_count(&self) -> usize {
        self.encoding.samples_in(self.data.len())
    }

    /// The sample at which its loop starts, if it has one. A loop runs to the end.
    pub fn loop_start(&self) -> Option<usize> {
        Some(self.encoding.samples_in(4 * usize::from(self.loop_words)))
            .filter(|&start| self.looping && start < self.sample_count())
    }
}

/// The waves that a bank's instruments play.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WaveArchive {
    /// By their numbers.
    pub waves: Vec<Wave>,
    /// Whatever is odd about the file.
    pub residue: Residue,
}

impl WaveArchive {
    /// Whether a file that starts with `head` is an SWAR.
    pub fn recognises(head: &[u8]) -> bool {
        header::recognises(head, b"SWAR")
    }

    /// Each wave of an SWAR, so that one bad wave does not hide the others.
    pub fn each(data: &[u8]) -> Result<Vec<Result<Wave>>> {
        let reader = &mut header::open(data, b"SWAR")?;
        reader.bytes(RESERVED, "header")?;
        let count = reader.size("wave count")?;
        let offsets = reader.bytes(count.saturating_mul(4), "waves' offsets")?.as_chunks().0;
        // Waves could share their data, so that a small file stood for a huge one.
        let mut room = data.len().saturating_mul(limits::SOUND_SHARING.most as usize);
        let mut waves = Vec::new();
        for (number, &offset) in offsets.iter().enumerate() {
            let wave = Wave::read(&mut Reader::at(data, u32::from_le_bytes(offset) as usize))
                .within(format_args!("wave {number}"));
            let size = wave.as_ref().map_or(0, |wave| wave.data.len());
            room = room
                .checked_sub(WAVE_HEADER + size)
                .ok_or_else(|| Error::over_limit("the waves claim far more than the file holds"))?;
            waves.push(wave);
        }
        Ok(waves)
    }

    /// Reads an SWAR.
    pub fn parse(data: &[u8]) -> Result<Self> {
        let mut archive =
            Self { waves: Self::each(data)?.into_iter().collect::<Result<_>>()?, residue: Residue::default() };
        archive.residue = Residue::between(&archive.to_bytes()?, data);
        Ok(archive)
    }

    /// The SWAR.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let (mut body, mut waves) = (vec![0; RESERVED], Vec::new());
        body.put_size(self.waves.len());
        let first = BODY + body.len() + 4 * self.waves.len();
        for (number, wave) in self.waves.iter().enumerate() {
            body.put_size(first + waves.len());
            wave.write(&mut waves).within(format_args!("wave {number}"))?;
        }
        body.extend(waves);
        self.residue.apply(header::wrap(b"SWAR", &body))
    }
}
