//! VCDIFF's numbers, and its caches of addresses (RFC 3284, sections 2 and 5).

use parapara_core::{Error, Reader, Result};

const NEAR: usize = 4;
const SAME: usize = 3 * 256;
/// The first mode that counts from a near address, and the first that names an earlier one.
const FIRST_NEAR: u8 = 2;
const FIRST_SAME: u8 = FIRST_NEAR + NEAR as u8;

/// Seven bits a byte, high ones first. Every byte but the last has its top bit set.
pub(super) fn read_number(reader: &mut Reader<'_>, field: &str) -> Result<u64> {
    let (start, mut number) = (reader.position(), 0);
    for _ in 0..8 {
        let byte = reader.u8(field)?;
        number = number << 7 | u64::from(byte & 0x7F);
        if byte & 0x80 == 0 {
            return Ok(number);
        }
    }
    Err(Error::malformed("the number is too large").at(field, start))
}

pub(super) fn write_number(number: u64, out: &mut Vec<u8>) {
    let places = number.checked_ilog2().unwrap_or(0) / 7;
    out.extend((0..=places).rev().map(|place| (number >> (7 * place)) as u8 & 0x7F | u8::from(place > 0) << 7));
}

pub(super) struct Addresses {
    near: [u64; NEAR],
    count: usize,
    same: [u64; SAME],
}

impl Addresses {
    pub fn new() -> Self {
        Self { near: [0; NEAR], count: 0, same: [0; SAME] }
    }

    fn remember(&mut self, address: u64) {
        (self.near[self.count % NEAR], self.same[(address % SAME as u64) as usize]) = (address, address);
        self.count += 1;
    }

    /// The address of a copy to `here`.
    pub fn read(&mut self, mode: u8, here: u64, reader: &mut Reader<'_>) -> Result<u64> {
        let address = match mode {
            0 => Some(read_number(reader, "address")?),
            1 => here.checked_sub(read_number(reader, "address")?),
            FIRST_NEAR..FIRST_SAME => {
                self.near[usize::from(mode - FIRST_NEAR)].checked_add(read_number(reader, "address")?)
            }
            _ => Some(self.same[256 * usize::from(mode - FIRST_SAME) + usize::from(reader.u8("address")?)]),
        };
        let address = address.filter(|&address| address < here);
        address
            .inspect(|&address| self.remember(address))
            .ok_or_else(|| Error::malformed("it copies what is not there yet"))
    }

    /// Writes `address` as the least distance from a near one or from the start, and gives the mode.
    pub fn write(&mut self, address: u64, out: &mut Vec<u8>) -> u8 {
        let nearer =
            self.near.iter().zip(FIRST_NEAR..).filter_map(|(&near, mode)| Some((address.checked_sub(near)?, mode)));
        let (distance, mode) = nearer.fold((address, 0), Ord::min);
        write_number(distance, out);
        self.remember(address);
        mode
    }
}
