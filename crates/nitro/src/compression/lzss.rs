//! The LZSS of Digimon's "2.01" archives, whose matches name a place in a ring of the last 4,096 bytes.

use parapara_core::{Reader, Result, limits};

use super::matches::Window;
use super::parse::{self, Flags, Rules};
use super::{Decoded, Effort, lz};

const RING: usize = 4096;
/// Where in the ring the first byte goes.
const FIRST_PLACE: usize = 0xFEE;
/// The ring starts as zeros, of which a match can use this many.
const ZEROS: usize = 18;
const RULES: Rules = Rules { window: Window { nearest: 1, farthest: RING - 1 }, ..lz::LZ10 };

pub(super) fn encode(data: &[u8], effort: Effort, out: &mut Vec<u8>) {
    let (primed, mut flags) = ([&[0; ZEROS], data].concat(), Flags::new());
    out.extend([0; 4]);
    for (at, item) in parse::items(&primed, ZEROS, &RULES, effort) {
        flags.push(out, |place| u8::from(item.length == 1) << place);
        if item.length == 1 {
            out.push(primed[at]);
        } else {
            let place = (FIRST_PLACE - ZEROS + at - item.distance as usize) % RING;
            out.extend([place as u8, (place >> 8 << 4) as u8 | (item.length - 3) as u8]);
        }
    }
    let length = out.len() as u32 - 4;
    out[..4].copy_from_slice(&length.to_le_bytes());
}

pub(super) fn decode(stream: &[u8]) -> Result<Decoded> {
    let mut reader = Reader::new(stream);
    let length = reader.size("length")?;
    reader.bytes(length, "stream")?;
    let end = reader.position();
    let (mut reader, mut out) = (Reader::at(&stream[..end], 4), vec![0; RING]);
    while reader.position() < end {
        limits::STREAM_BYTES.check((out.len() - RING) as u64)?;
        let flags = reader.u8("flags")?;
        for place in 0..8 {
            if reader.position() == end {
                break;
            } else if flags >> place & 1 == 1 {
                out.push(reader.u8("literal")?);
                continue;
            }
            let [low, high] = reader.array("match")?.map(usize::from);
            let distance = (out.len() + FIRST_PLACE - (high >> 4 << 8 | low) - 1) % RING + 1;
            let (from, length) = (out.len() - distance, (high & 15) + 3);
            if length <= distance {
                out.extend_from_within(from..from + length);
            } else {
                (from..from + length).for_each(|index| out.push(out[index]));
            }
        }
    }
    out.drain(..RING);
    Ok(Decoded { content: out, end, overshot: false })
}
