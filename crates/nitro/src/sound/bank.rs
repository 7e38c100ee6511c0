//! Banks of instruments: SBNK.

use std::collections::BTreeSet;

use parapara_core::{Error, Reader, Result, Within, limits};
use serde::{Deserialize, Serialize};

use super::bank_ranges::values_out_of_range;
use super::header::{self, BODY};
use super::instrument::{Instrument, Program, Region, Tone};
use crate::framing::Put;
use crate::{Hex, Residue};

const RESERVED: usize = 32;
const DRUMS: u8 = 16;
const SPLIT: u8 = 17;
const MAX_SPLITS: usize = 8;
/// A sequence names a program with 16 bits.
const MAX_PROGRAMS: usize = 1 << 16;

const TONES: [Tone; 6] = [Tone::Empty, Tone::Sample, Tone::Square, Tone::Noise, Tone::Address, Tone::Silent];

/// The instruments that a sequence plays.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Bank {
    /// By their numbers; `None` where there is none.
    pub programs: Vec<Option<Program>>,
    /// The order in which they are stored, if it is not that of their numbers.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    order: Vec<usize>,
    /// The values out of range that the file came with, such as `pan 200`. Only these may be written.
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    odd_values: BTreeSet<String>,
    /// Bytes at the end that no program points at.
    #[serde(default, skip_serializing_if = "Hex::is_empty")]
    leftover: Hex,
    #[serde(default, skip_serializing_if = "Residue::is_empty")]
    residue: Residue,
}

impl Bank {
    /// Whether a file that starts with `head` is an SBNK.
    pub fn recognises(head: &[u8]) -> bool {
        header::recognises(head, b"SBNK")
    }

    /// Reads an SBNK.
    pub fn parse(data: &[u8]) -> Result<Self> {
        let reader = &mut header::open(data, b"SBNK")?;
        reader.bytes(RESERVED, "header")?;
        let count = reader.size("program count")?;
        if count > MAX_PROGRAMS {
            return Err(Error::malformed("too many")
                .at("program count", BODY + RESERVED)
                .expected("at most 65536", count));
        }
        let table = reader.bytes(4 * count, "programs")?.as_chunks().0;
        let (mut bank, mut places, mut end) = (Self::default(), Vec::new(), reader.position());
        // Programs could share their data, so that a small file stood for a huge one.
        let mut room = data.len().saturating_mul(limits::SOUND_SHARING.most as usize);
        for (number, &[kind, a, b, c]) in table.iter().enumerate() {
            let start = u32::from_le_bytes([a, b, c, 0]) as usize;
            let reader = &mut Reader::at(data, start);
            bank.programs.push(
                (kind != 0)
                    .then(|| Program::read(kind, reader))
                    .transpose()
                    .within(format_args!("program {number}"))?,
            );
            if kind != 0 {
                room = room
                    .checked_sub(reader.position() - start)
                    .ok_or_else(|| Error::over_limit("the programs claim far more than the file holds"))?;
                places.push((start, number));
                end = end.max(reader.position());
            }
        }
        if !places.is_sorted() {
            places.sort_unstable();
            bank.order = places.into_iter().map(|(_, number)| number).collect();
        }
        if data[end..].len() > 3 {
            bank.leftover = Hex(data[end..].into());
        }
        bank.odd_values =
            bank.programs.iter().flatten().flat_map(values_out_of_range).map(|value| value.name()).collect();
        bank.residue = Residue::between(&bank.to_bytes()?, data);
        Ok(bank)
    }

    /// The SBNK. A value outside its range is refused, unless the file that was read had it.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut body = vec![0; RESERVED];
        body.put_size(self.programs.len());
        let table = body.len();
        body.resize(table + 4 * self.programs.len(), 0);
        for number in self.order.iter().copied().chain(0..self.programs.len()) {
            let Some(Some(program)) = self.programs.get(number) else { continue };
            let (entry, start) = (table + 4 * number, (BODY + body.len()) as u32);
            if body[entry] == 0 {
                let value =
                    values_out_of_range(program).into_iter().find(|value| !self.odd_values.contains(&value.name()));
                value.map_or(Ok(()), |value| Err(value.error(number)))?;
                let kind = program.write(&mut body).within(format_args!("programs[{number}]"))?;
                body[entry..entry + 4].copy_from_slice(&(start << 8 | u32::from(kind)).to_le_bytes());
            }
        }
        if body.len() > 0xFF_FFFF - BODY || self.programs.len() > MAX_PROGRAMS {
            return Err(Error::over_limit("too many programs for a bank"));
        }
        body.extend(&self.leftover.0);
        body.pad(0);
        self.residue.apply(header::wrap(b"SBNK", &body))
    }

    /// What a key of a program plays.
    pub fn instrument(&self, program: usize, key: u8) -> Option<&Instrument> {
        match self.programs.get(program)?.as_ref()? {
            Program::Single(instrument) => Some(instrument),
            Program::Drums { lowest_key, keys } => keys.get(usize::from(key.checked_sub(*lowest_key)?)),
            Program::Split(regions) => {
                regions.iter().find(|region| key <= region.up_to).map(|region| &region.instrument)
            }
        }
    }
}

impl Program {
    fn read(kind: u8, reader: &mut Reader<'_>) -> Result<Self> {
        let nested = |reader: &mut Reader<'_>| Instrument::read(reader.u16("type")? as u8, reader);
        match kind {
            DRUMS => {
                let [lowest_key, highest] = reader.array("keys")?;
                Ok(Self::Drums {
                    lowest_key,
                    keys: (lowest_key..=highest.max(lowest_key)).map(|_| nested(reader)).collect::<Result<_>>()?,
                })
            }
            SPLIT => {
                let bounds: [u8; MAX_SPLITS] = reader.array("bounds")?;
                // A first bound of 0 is the lowest key alone.
                let used = bounds.iter().rposition(|&bound| bound != 0).map_or(0, |last| last + 1);
                bounds[..used]
                    .iter()
                    .map(|&up_to| Ok(Region { up_to, instrument: nested(reader)? }))
                    .collect::<Result<_>>()
                    .map(Self::Split)
            }
            _ => Instrument::read(kind, reader).map(Self::Single),
        }
    }

    /// Gives its type.
    fn write(&self, out: &mut Vec<u8>) -> Result<u8> {
        let nested = |instrument: &Instrument, out: &mut Vec<u8>| {
            out.put16(instrument.tone as u16);
            instrument.write(out);
        };
        match self {
            Self::Single(Instrument { tone: Tone::Empty, .. }) => {
                Err(Error::request("an empty program is written as null"))
            }
            Self::Single(instrument) => {
                instrument.write(out);
                Ok(instrument.tone as u8)
            }
            Self::Drums { lowest_key, keys } => {
                let highest =
                    keys.len().checked_sub(1).and_then(|more| u8::try_from(usize::from(*lowest_key) + more).ok());
                out.extend([
                    *lowest_key,
                    highest.ok_or_else(|| Error::request("a drum set has at least one key, and none above 255"))?,
                ]);
                keys.iter().for_each(|instrument| nested(instrument, out));
                Ok(DRUMS)
            }
            Self::Split(regions) if regions.len() > MAX_SPLITS => {
                Err(Error::request("too many regions").expected("at most 8", regions.len()))
            }
            Self::Split(regions) => {
                out.extend((0..MAX_SPLITS).map(|index| regions.get(index).map_or(0, |region| region.up_to)));
                regions.iter().for_each(|region| nested(&region.instrument, out));
                Ok(SPLIT)
            }
        }
    }
}

impl Instrument {
    /// A type that the driver does not know plays nothing.
    fn read(kind: u8, reader: &mut Reader<'_>) -> Result<Self> {
        let tone = TONES.get(usize::from(kind)).copied().unwrap_or(Tone::Silent);
        let (wave, slot, [root_key, envelope @ .., pan]) =
            (reader.u16("wave")?, reader.u16("slot")?, reader.array::<6>("instrument")?);
        Ok(Self { tone, wave, slot, root_key, envelope, pan })
    }

    fn write(&self, out: &mut Vec<u8>) {
        out.put16(self.wave);
        out.put16(self.slot);
        out.extend([self.root_key].into_iter().chain(self.envelope).chain([self.pan]));
    }
}
