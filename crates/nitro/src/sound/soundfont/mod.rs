//! A bank with its waves as a SoundFont 2.

mod file;
mod samples;
mod zones;

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use parapara_core::{Error, Result};

use super::{Bank, Converted, Instrument, Song};
use file::Font;
use samples::Samples;

/// Bank 128 is percussion, so no program can go there.
const PERCUSSION_BANK: u16 = 128;

impl Song {
    /// Its bank and the waves that it plays, as an SF2. Program `n` is preset `n % 128` of bank `n / 128`.
    pub fn to_soundfont(&self, name: &str) -> Result<Converted<Vec<u8>>> {
        let (mut font, mut samples, mut losses) = (Font::default(), Samples::default(), self.problems().to_vec());
        let (mut missing, most) = (BTreeSet::new(), 128 * usize::from(PERCUSSION_BANK));
        for program in 0..self.bank.programs.len().min(most) {
            let mut zones = vec![zones::shared()];
            for (keys, instrument) in ranges(&self.bank, program) {
                match samples.of(self, instrument) {
                    Ok(sample) => zones.extend(sample.map(|sample| zones::of(keys, instrument, sample))),
                    Err(wave) => _ = missing.insert(wave),
                }
            }
            if zones.len() > 1 {
                let (bank, preset, name) = (program as u16 >> 7, program as u16 & 0x7F, format!("Program {program}"));
                let instrument = font.add_instrument(&name, &zones)?;
                font.add_preset(&name, bank, preset, instrument)?;
                // For players that keep the tenth channel for percussion whatever they are told.
                if bank == 0 {
                    font.add_preset(&name, PERCUSSION_BANK, preset, instrument)?;
                }
            }
        }
        if self.bank.programs.iter().skip(most).any(Option::is_some) {
            losses.push(Error::unsupported("a SoundFont has no programs over 16383: they are left out"));
        }
        if let Some((slot, wave)) = missing.first() {
            let others = if missing.len() > 1 { format!(", as are {} more", missing.len() - 1) } else { String::new() };
            losses.push(Error::malformed(format!("wave {wave} of the bank's slot {slot} is missing{others}")));
        }
        if samples.list.is_empty() {
            let cause = losses.first().map_or_else(String::new, |loss| format!(": {loss}"));
            return Err(Error::request(format!("the bank has no instrument that sounds{cause}")));
        }
        Ok(Converted { value: font.into_bytes(name, &samples.list)?, losses })
    }
}

/// The runs of keys that play the same.
fn ranges(bank: &Bank, program: usize) -> Vec<(RangeInclusive<u8>, &Instrument)> {
    let keys: Vec<_> = (0..128).map(|key| (key, bank.instrument(program, key))).collect();
    keys.chunk_by(|a, b| a.1 == b.1).filter_map(|run| Some((run[0].0..=run[run.len() - 1].0, run[0].1?))).collect()
}
