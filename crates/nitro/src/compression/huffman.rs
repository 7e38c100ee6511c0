//! Huffman streams: a tree, then codes in 32-bit words that are read from their top bit.

use parapara_core::{Error, Reader, Result};

use super::huffman_tree::{self, OFFSET, SYMBOL};
use super::{Decoded, lz};

/// Codes up to this long are decoded by one look-up.
const QUICK_BITS: u32 = 9;

pub(super) fn encode(data: &[u8], symbol_bits: u32, out: &mut Vec<u8>) -> Result<()> {
    let symbols = || {
        let parts = if symbol_bits == 4 { 2 } else { 1 };
        data.iter()
            .flat_map(move |&byte| if parts == 2 { [byte & 15, byte >> 4] } else { [byte, 0] }.into_iter().take(parts))
    };
    let mut counts = [0; 256];
    symbols().for_each(|symbol| counts[usize::from(symbol)] += 1);
    let (tree, codes) = huffman_tree::build(&counts)?;
    out.extend(tree);
    let (mut pending, mut count) = (0_u128, 0);
    symbols().for_each(|symbol| {
        let (code, length) = codes[usize::from(symbol)];
        (pending, count) = (pending << length | u128::from(code), count + length);
        while count >= 32 {
            count -= 32;
            out.extend(((pending >> count) as u32).to_le_bytes());
        }
    });
    if count > 0 {
        out.extend(((pending << (32 - count)) as u32).to_le_bytes());
    }
    Ok(())
}

/// A stored tree. Its first byte is its size, and its root comes next.
struct Tree<'a>(&'a [u8]);

impl Tree<'_> {
    /// The position of a node's child, which may lie outside, and whether that is a symbol.
    #[inline]
    fn child(&self, node: usize, bit: usize) -> Option<(usize, bool)> {
        let byte = *self.0.get(node)?;
        Some(((node & !1) + 2 * usize::from(byte & OFFSET) + 2 + bit, byte & SYMBOL[bit] != 0))
    }

    /// The symbol whose code starts these [`QUICK_BITS`] bits, and the code's length.
    fn quick(&self, bits: usize) -> Option<(u8, u8)> {
        let mut node = 1;
        for length in 1..=QUICK_BITS {
            let is_symbol;
            (node, is_symbol) = self.child(node, bits >> (QUICK_BITS - length) & 1)?;
            if is_symbol {
                return Some((*self.0.get(node)?, length as u8));
            }
        }
        None
    }
}

pub(super) fn decode(stream: &[u8], start: usize, size: usize, symbol_bits: u32) -> Result<Decoded> {
    if size == 0 {
        return Ok(Decoded { content: Vec::new(), end: start, overshot: false });
    }
    let tree_size = 2 * (usize::from(Reader::at(stream, start).u8("tree size")?) + 1);
    let tree = Tree(Reader::at(stream, start).bytes(tree_size, "tree")?);
    let quick: [(u8, u8); 1 << QUICK_BITS] = std::array::from_fn(|bits| tree.quick(bits).unwrap_or_default());
    let words = stream[start + tree_size..].as_chunks::<4>().0;
    let word = |index: usize| words.get(index).map_or(0, |&bytes| u64::from(u32::from_le_bytes(bytes)));
    let offset_of = |bit: usize| start + tree_size + bit / 32 * 4;

    let mut symbols = vec![0; size * 8 / symbol_bits as usize];
    let (mut bit, mut done) = (0, 0);
    while done < symbols.len() {
        // At least 33 bits, which is three quick codes.
        let mut ahead = (word(bit / 32) << 32 | word(bit / 32 + 1)) << (bit % 32);
        for symbol in symbols[done..].iter_mut().take(3) {
            let (found, length) = quick[(ahead >> (64 - QUICK_BITS)) as usize];
            done += 1;
            if length > 0 {
                (*symbol, ahead, bit) = (found, ahead << length, bit + usize::from(length));
                continue;
            }
            let outside = |bit| Error::malformed("it leads outside the tree").at("code", offset_of(bit));
            let (mut node, mut is_symbol) = (1, false);
            while !is_symbol {
                (node, is_symbol) =
                    tree.child(node, (word(bit / 32) >> (31 - bit % 32)) as usize & 1).ok_or_else(|| outside(bit))?;
                bit += 1;
            }
            *symbol = *tree.0.get(node).ok_or_else(|| outside(bit))?;
            break;
        }
        if bit > 32 * words.len() {
            return Err(lz::cut_short(stream.len(), done * symbol_bits as usize / 8, size));
        }
    }
    if symbol_bits == 4 {
        symbols = symbols.as_chunks().0.iter().map(|[low, high]| low & 15 | high << 4).collect();
    }
    Ok(Decoded { content: symbols, end: offset_of(bit.next_multiple_of(32)), overshot: false })
}
