//! Writes one block of coefficient levels (H.264 section 9.2).

use super::bits::BitWriter;
use super::codes::{CHROMA_DC_TOKENS, CHROMA_DC_TOTAL_ZEROS, RUN_BEFORE, TOKENS, TOTAL_ZEROS};

/// The largest level that the ordinary escape code holds at every suffix length.
pub(super) const LARGEST_LEVEL: i32 = 2063;

/// Writes `levels`, which are in scan order, and gives how many are not zero. Four levels are a chroma DC block, for
/// which `neighbours`, the mean count of the blocks above and to the left, does not matter.
pub(super) fn write_block(bits: &mut BitWriter, levels: &[i16], neighbours: u8) -> u8 {
    // Last first, as they are written.
    let mut found = [(0, 0); 16];
    let mut count = 0;
    for (position, &level) in levels.iter().enumerate().rev() {
        found[count % 16] = (position, i32::from(level));
        count += usize::from(level != 0);
    }
    let found = &found[..count];
    let ones = found.iter().take(3).take_while(|(_, level)| level.abs() == 1).count();
    let chroma_dc = levels.len() == 4;
    bits.put(match neighbours {
        _ if chroma_dc => CHROMA_DC_TOKENS[count][ones],
        0..8 => TOKENS[neighbours.max(1).ilog2() as usize][count][ones],
        _ if count == 0 => (3, 6),
        _ => (((count - 1) << 2 | ones) as u32, 6),
    });
    if count == 0 {
        return 0;
    }
    found[..ones].iter().for_each(|&(_, level)| bits.flag(level < 0));
    let mut suffix_length = u32::from(count > 10 && ones < 3);
    for (number, &(_, level)) in found.iter().enumerate().skip(ones) {
        // After fewer than three trailing ones, the next level cannot be a one.
        let known_large = number == ones && ones < 3;
        write_level(
            bits,
            2 * (level.unsigned_abs() - 1 - u32::from(known_large)) + u32::from(level < 0),
            suffix_length,
        );
        suffix_length = suffix_length.max(1);
        suffix_length += u32::from(level.abs() > 3 << (suffix_length - 1) && suffix_length < 6);
    }
    let mut zeros_left = found[0].0 + 1 - count;
    if count < levels.len() {
        bits.put(if chroma_dc { &CHROMA_DC_TOTAL_ZEROS[..] } else { &TOTAL_ZEROS[..] }[count - 1][zeros_left]);
    }
    for pair in found.windows(2) {
        if zeros_left == 0 {
            break;
        }
        let run = pair[0].0 - pair[1].0 - 1;
        bits.put(RUN_BEFORE[zeros_left.min(7) - 1][run]);
        zeros_left -= run;
    }
    count as u8
}

fn write_level(bits: &mut BitWriter, code: u32, suffix_length: u32) {
    let prefix = code >> suffix_length;
    bits.put(match (suffix_length, prefix) {
        (0, 14..30) => (1 << 4 | (code - 14), 19),
        (0, 30..) => (1 << 12 | (code - 30), 28),
        (_, 15..) => (1 << 12 | (code - (15 << suffix_length)), 28),
        _ => (1 << suffix_length | code & ((1 << suffix_length) - 1), prefix + 1 + suffix_length),
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn writes_the_textbook_block() {
        let (mut bits, mut out) = (BitWriter::default(), Vec::new());
        assert_eq!(write_block(&mut bits, &[0, 3, 0, 1, -1, -1, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0], 0), 5);
        bits.finish_unit(&mut out);
        assert_eq!(out, [0b0000_1000, 0b1110_0101, 0b1110_1101, 0x80]);
    }
}
