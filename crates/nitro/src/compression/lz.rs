//! The items of LZ10 and LZ11, which backwards LZ shares.

use parapara_core::{Error, Result};

use super::matches::Window;
use super::parse::{self, Flags, Item, Rules};
use super::{Decoded, Effort};

/// Video memory is written two bytes at a time, so the byte just before is not there yet.
const WINDOW: Window = Window { nearest: 2, farthest: 4096 };
pub(super) const LZ10: Rules = Rules { window: WINDOW, sizes: &[(18, 17)], may_stop: false, games_overlap: true };
pub(super) const LZ11: Rules = Rules { sizes: &[(16, 17), (272, 25), (65_808, 33)], ..LZ10 };

/// Room after the output, so that copies can have a fixed size.
pub(super) const SLACK: usize = 32;

pub(super) fn encode(data: &[u8], rules: &Rules, effort: Effort, out: &mut Vec<u8>) {
    let mut flags = Flags::new();
    for (at, item) in parse::items(data, 0, rules, effort) {
        write_item(item, data[at], rules.sizes.len() > 1, 1, &mut flags, out);
    }
}

/// A stored distance of 0 means `least_distance`.
#[inline]
pub(super) fn write_item(
    item: Item,
    literal: u8,
    lz11: bool,
    least_distance: u32,
    flags: &mut Flags,
    out: &mut Vec<u8>,
) {
    flags.push(out, |place| u8::from(item.length > 1) << (7 - place));
    let (code, width) = match item.length {
        1 => return out.push(literal),
        length if !lz11 => (length - 3, 2),
        length @ ..=16 => (length - 1, 2),
        length @ ..=272 => (length - 17, 3),
        length => (0x1_0000 | (length - 273), 4),
    };
    out.extend_from_slice(&(code << 12 | (item.distance - least_distance)).to_be_bytes()[4 - width..]);
}

/// The bytes and the length of the match at the start of the 32 bits `word`.
#[inline(always)]
pub(super) fn width_and_length(word: usize, is_lz11: bool) -> (usize, usize) {
    match word >> 28 {
        code if !is_lz11 => (2, code + 3),
        0 => (3, (word >> 20) + 17),
        1 => (4, (word >> 12 & 0xFFFF) + 273),
        code => (2, code + 1),
    }
}

pub(super) fn decode<const LZ11: bool>(
    stream: &[u8],
    mut read: usize,
    size: usize,
    least_distance: usize,
) -> Result<Decoded> {
    let mut out = vec![0; size + SLACK];
    let (mut written, mut overshot) = (0, false);
    // The flags that are left, then a 1 that marks their end.
    const NO_FLAGS: u32 = 1 << 31;
    let mut flags = NO_FLAGS;
    while written < size {
        if flags == NO_FLAGS {
            flags = u32::from(*stream.get(read).ok_or_else(|| cut_short(read, written, size))?) << 24 | NO_FLAGS >> 8;
            read += 1;
        }
        let literals = (flags.leading_zeros() as usize).min(size - written);
        let ahead: [u8; 16] = stream[read..].first_chunk().copied().unwrap_or_else(|| padded(&stream[read..]));
        out[written..written + 8].copy_from_slice(&ahead[..8]);
        (read, written, flags) = (read + literals, written + literals, flags << literals);
        if flags != NO_FLAGS && written < size {
            let word = (u128::from_be_bytes(ahead) << (8 * literals) >> 96) as usize;
            let (width, length) = width_and_length(word, LZ11);
            let distance = (word >> (32 - 8 * width) & 0xFFF) + least_distance;
            if distance > written && read + width <= stream.len() {
                let error = Error::malformed("it refers to before the start of the output").at("match", read);
                return Err(error.expected(format_args!("a distance of at most {written}"), distance));
            }
            if distance <= written {
                overshot = length > size - written;
                copy_match(&mut out, written, distance, length.min(size - written));
            }
            (read, written, flags) = (read + width, written + length, flags << 1);
        }
        if read > stream.len() {
            return Err(cut_short(stream.len(), written.min(size), size));
        }
    }
    out.truncate(size);
    Ok(Decoded { content: out, end: read, overshot })
}

#[inline(always)]
pub(super) fn copy_match(out: &mut [u8], at: usize, distance: usize, length: usize) {
    let from = at - distance;
    if length <= distance && length <= SLACK {
        out.copy_within(from..from + SLACK, at);
    } else if length <= SLACK {
        let span = &mut out[from..at + length];
        (distance..span.len()).for_each(|index| span[index] = span[index - distance]);
    } else {
        // What has been copied repeats too, so each step can take twice as much.
        let mut done = 0;
        while done < length {
            let step = (distance + done).min(length - done);
            out.copy_within(from..from + step, at + done);
            done += step;
        }
    }
}

#[cold]
fn padded(rest: &[u8]) -> [u8; 16] {
    std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0))
}

#[cold]
pub(super) fn cut_short(offset: usize, written: usize, size: usize) -> Error {
    let error = Error::malformed("the stream is cut short").at("stream", offset);
    error.expected(format_args!("{size} bytes of content"), format_args!("about {written}"))
}
