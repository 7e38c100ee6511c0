//! BPS: two sizes, a list of actions, and the CRC-32 of the base, of the result and of the patch.

use std::io::Write;

use parapara_core::{Error, Reader, Result, Source};

use super::difference::{From, Step};
use super::patched::Patched;
use super::{Ends, Fingerprint};
use crate::storage::Blob;

pub(super) const MAGIC: &[u8] = b"BPS1";
const FOOTER: usize = 12;

/// The actions, which are the low two bits of a length.
const SAME_PLACE: u64 = 0;
const FROM_PATCH: u64 = 1;
const FROM_BASE: u64 = 2;
const FROM_RESULT: u64 = 3;

/// Seven bits a byte, low ones first. The last byte has its top bit set, and each byte before it adds one to the next.
fn read_number(reader: &mut Reader<'_>, field: &str) -> Result<u64> {
    let (start, mut number) = (reader.position(), 0);
    for place in 0..8 {
        let byte = reader.u8(field)?;
        number += (u64::from(byte & 0x7F) + u64::from(place > 0)) << (7 * place);
        if byte & 0x80 != 0 {
            return Ok(number);
        }
    }
    Err(Error::malformed("the number is too large").at(field, start))
}

fn write_number(mut number: u64, out: &mut Vec<u8>) {
    while number >= 0x80 {
        out.push(number as u8 & 0x7F);
        number = (number >> 7) - 1;
    }
    out.push(number as u8 | 0x80);
}

pub(super) struct Patch<'a> {
    pub ends: Ends,
    actions: Reader<'a>,
}

impl<'a> Patch<'a> {
    pub fn parse(data: &'a [u8]) -> Result<Self> {
        let end = data.len().saturating_sub(FOOTER);
        let (mut actions, mut footer) = (Reader::new(&data[..end]), Reader::at(data, end));
        let [base, result, own] = [footer.u32("CRC")?, footer.u32("CRC")?, footer.u32("CRC")?];
        let right = crc32fast::hash(&data[..data.len() - 4]);
        if own != right {
            let error = Error::malformed("the patch is damaged or cut short").at("CRC", data.len() - 4);
            return Err(error.expected(format_args!("{right:08X}"), format_args!("{own:08X}")));
        }
        actions.magic(MAGIC)?;
        let base = Fingerprint { size: read_number(&mut actions, "base's size")?, crc32: base };
        let result = Fingerprint { size: read_number(&mut actions, "result's size")?, crc32: result };
        let metadata = read_number(&mut actions, "metadata's size")?;
        actions.bytes(metadata.try_into().unwrap_or(usize::MAX), "metadata")?;
        Ok(Self { ends: Ends { base, result }, actions })
    }

    pub fn apply(mut self, base: &Blob) -> Result<Blob> {
        let (reader, mut result, mut places) = (&mut self.actions, Patched::new(base), [0_u64; 2]);
        while !reader.rest().is_empty() {
            let (start, word) = (reader.position(), read_number(reader, "action")?);
            match (word & 3, (word >> 2) + 1) {
                (SAME_PLACE, length) => result.copy_base(result.size(), length)?,
                (FROM_PATCH, length) => {
                    result.add(reader.bytes(length.try_into().unwrap_or(usize::MAX), "data")?, length)?
                }
                (action, length) => {
                    let (place, step) =
                        (&mut places[usize::from(action == FROM_RESULT)], read_number(reader, "offset")?);
                    let from = if step & 1 == 0 { place.checked_add(step >> 1) } else { place.checked_sub(step >> 1) };
                    let from =
                        from.ok_or_else(|| Error::malformed("it copies from before the start").at("action", start))?;
                    if action == FROM_BASE {
                        result.copy_base(from, length)?
                    } else {
                        result.copy_earlier(from, length)?
                    }
                    *place = from + length;
                }
            }
        }
        Ok(result.into_blob())
    }
}

pub(super) fn write(steps: &[Step], ends: Ends, new: &Blob, out: &mut dyn Write) -> Result<()> {
    let mut crc = crc32fast::Hasher::new();
    let mut put = |bytes: &[u8]| {
        crc.update(bytes);
        Ok(out.write_all(bytes)?)
    };
    let (mut bytes, mut at, mut places) = (MAGIC.to_vec(), 0, [0_u64; 2]);
    [ends.base.size, ends.result.size, 0].into_iter().for_each(|number| write_number(number, &mut bytes));
    for &Step { length, from } in steps {
        let mut copy = |action: u64, from: u64, length: u64, bytes: &mut Vec<u8>| {
            let place = std::mem::replace(&mut places[usize::from(action == FROM_RESULT)], from + length);
            write_number((length - 1) << 2 | action, bytes);
            write_number(from.abs_diff(place) << 1 | u64::from(from < place), bytes);
        };
        match from {
            From::Old(from) if from == at => write_number((length - 1) << 2 | SAME_PLACE, &mut bytes),
            From::Old(from) => copy(FROM_BASE, from, length, &mut bytes),
            From::Run(byte) => {
                write_number(FROM_PATCH, &mut bytes);
                bytes.push(byte);
                copy(FROM_RESULT, at, length - 1, &mut bytes);
            }
            From::Patch => {
                write_number((length - 1) << 2 | FROM_PATCH, &mut bytes);
                put(&std::mem::take(&mut bytes))?;
                new.slice(at..at + length, "data")?.each_block(&mut put)?;
            }
        }
        at += length;
    }
    bytes.extend([ends.base.crc32, ends.result.crc32].map(u32::to_le_bytes).as_flattened());
    put(&bytes)?;
    Ok(out.write_all(&crc.finalize().to_le_bytes())?)
}
