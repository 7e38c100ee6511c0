//! The chunks and tables of an SF2.

use parapara_core::{Error, Result};

use super::samples::Sample;
use super::zones::Zone;
use crate::framing::Put;

const INSTRUMENT: u16 = 41;
const MONO: u16 = 1;
/// The silence that the format wants after each sample.
const GAP: usize = 46;
const BAG_SIZE: usize = 4;
const GENERATOR_SIZE: usize = 4;
const MODULATOR_SIZE: usize = 10;
const INSTRUMENT_SIZE: usize = 22;

/// The four tables that presets and instruments each have.
#[derive(Default)]
struct Level {
    headers: Vec<u8>,
    bags: Vec<u8>,
    modulators: Vec<u8>,
    generators: Vec<u8>,
}

/// The number of the next record of a table.
fn next(table: &[u8], size: usize) -> Result<u16> {
    u16::try_from(table.len() / size).map_err(|_| Error::over_limit("too many instruments for a SoundFont"))
}

impl Level {
    /// Gives the number of the first zone.
    fn add(&mut self, zones: &[Zone]) -> Result<u16> {
        let first = next(&self.bags, BAG_SIZE)?;
        for zone in zones {
            self.bags.put16(next(&self.generators, GENERATOR_SIZE)?);
            self.bags.put16(next(&self.modulators, MODULATOR_SIZE)?);
            let generators = zone.generators.iter().flat_map(|&(kind, amount)| [kind, amount as u16]);
            generators.for_each(|word| self.generators.put16(word));
            let modulators = zone.modulators.iter().flat_map(|words| words.iter().copied().chain([0]));
            modulators.for_each(|word| self.modulators.put16(word));
        }
        Ok(first)
    }

    fn chunks(&self, names: [&[u8; 4]; 4]) -> Vec<u8> {
        let tables = [&self.headers, &self.bags, &self.modulators, &self.generators];
        names.into_iter().zip(tables).flat_map(|(name, table)| chunk(name, &[table])).collect()
    }
}

#[derive(Default)]
pub(super) struct Font {
    presets: Level,
    instruments: Level,
}

impl Font {
    /// Gives its number.
    pub fn add_instrument(&mut self, name: &str, zones: &[Zone]) -> Result<u16> {
        let (number, first) = (next(&self.instruments.headers, INSTRUMENT_SIZE)?, self.instruments.add(zones)?);
        self.instruments.headers.extend(text(name, 20));
        self.instruments.headers.put16(first);
        Ok(number)
    }

    pub fn add_preset(&mut self, name: &str, bank: u16, preset: u16, instrument: u16) -> Result<()> {
        let zone = Zone { generators: vec![(INSTRUMENT, instrument as i16)], modulators: Vec::new() };
        self.preset(name, bank, preset, zone)
    }

    fn preset(&mut self, name: &str, bank: u16, preset: u16, zone: Zone) -> Result<()> {
        let first = self.presets.add(&[zone])?;
        self.presets.headers.extend(text(name, 20));
        [preset, bank, first, 0, 0, 0, 0, 0, 0].into_iter().for_each(|word| self.presets.headers.put16(word));
        Ok(())
    }

    pub fn into_bytes(mut self, name: &str, samples: &[Sample]) -> Result<Vec<u8>> {
        // Every table ends with a record that only says where the last real one ends.
        let terminal = || Zone { generators: vec![(0, 0)], modulators: vec![[0; 4]] };
        self.preset("EOP", 0, 0, terminal())?;
        self.add_instrument("EOI", &[terminal()])?;
        if samples.iter().map(|sample| (sample.points.len() + GAP) as u64).sum::<u64>() > 1 << 30 {
            return Err(Error::over_limit("too many samples for a SoundFont"));
        }
        let (mut points, mut headers) = (Vec::new(), Vec::new());
        for sample in samples {
            let (start, length) = (points.len() / 2, sample.points.len());
            let repeat = sample.repeat.clone().unwrap_or(0..length);
            headers.extend(text(&sample.name, 20));
            [0, length, repeat.start, repeat.end].into_iter().for_each(|point| headers.put_size(start + point));
            headers.put32(sample.rate);
            // Middle C with no correction, and no other channel.
            [60, 0, MONO].into_iter().for_each(|word| headers.put16(word));
            points.extend(sample.points.iter().chain(&[0; GAP]).flat_map(|point| point.to_le_bytes()));
        }
        headers.extend(text("EOS", 46));

        let string = |id, value: &str| chunk(id, &[&text(value, (value.chars().count().min(254) + 2) & !1)]);
        let version = chunk(b"ifil", &[&[2, 0, 1, 0]]);
        let info = [version, string(b"isng", "EMU8000"), string(b"INAM", name), string(b"ISFT", "parapara")].concat();
        let tables = [
            self.presets.chunks([b"phdr", b"pbag", b"pmod", b"pgen"]),
            self.instruments.chunks([b"inst", b"ibag", b"imod", b"igen"]),
            chunk(b"shdr", &[&headers]),
        ];
        let lists = [(b"INFO", info), (b"sdta", chunk(b"smpl", &[&points])), (b"pdta", tables.concat())];
        let [info, sound, tables] = lists.map(|(kind, body)| chunk(b"LIST", &[kind, &body]));
        Ok(chunk(b"RIFF", &[b"sfbk", &info, &sound, &tables]))
    }
}

/// The parts come to an even size.
fn chunk(name: &[u8; 4], parts: &[&[u8]]) -> Vec<u8> {
    let mut out = name.to_vec();
    out.put_size(parts.iter().map(|part| part.len()).sum());
    parts.iter().for_each(|part| out.extend_from_slice(part));
    out
}

/// ASCII in a field of `size` bytes, of which at least the last is zero.
fn text(text: &str, size: usize) -> Vec<u8> {
    let ascii = text.chars().map(|letter| if matches!(letter, ' '..='~') { letter as u8 } else { b'?' });
    ascii.take(size - 1).chain(std::iter::repeat(0)).take(size).collect()
}
