//! Builds a Huffman tree, and lays it out so that every node reaches its children with a 6-bit offset.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use parapara_core::{Error, Result};

pub(super) const OFFSET: u8 = 0x3F;
/// The flags that say which of a node's children are symbols.
pub(super) const SYMBOL: [u8; 2] = [0x80, 0x40];
/// How many pairs of nodes ahead a node's children may lie.
const REACH: usize = OFFSET as usize + 1;
/// Nodes below this number are the symbols themselves.
const SYMBOLS: usize = 256;

struct Branch {
    children: [usize; 2],
    /// How many branches it is, with those under it.
    size: usize,
}

/// A branch that has a place, and whose children have none yet.
#[derive(Clone, Copy)]
struct PendingBranch {
    branch: usize,
    position: usize,
    code: (u64, u32),
}

/// Each symbol's bits, and their number.
type Codes = [(u64, u32); SYMBOLS];

/// The stored tree for symbols with these counts, and their codes.
pub(super) fn build(counts: &[u64; SYMBOLS]) -> Result<(Vec<u8>, Codes)> {
    let branches = branches(counts);
    let (mut tree, mut codes) = (vec![0; 2], [(0, 0); SYMBOLS]);
    let mut waiting = vec![PendingBranch { branch: branches.len() - 1, position: 1, code: (0, 0) }];
    while !waiting.is_empty() {
        let pair = tree.len() / 2;
        let PendingBranch { branch, position, code } = waiting.remove(next(&waiting, &branches, pair));
        if pair - position / 2 > REACH {
            return Err(Error::unsupported("no layout was found for this Huffman tree"));
        }
        tree[position] = (pair - position / 2 - 1) as u8;
        for (bit, child) in branches[branch].children.into_iter().enumerate() {
            let code = (code.0 << 1 | bit as u64, code.1 + 1);
            match child.checked_sub(SYMBOLS) {
                Some(branch) => waiting.push(PendingBranch { branch, position: tree.len(), code }),
                None => (tree[position], codes[child]) = (tree[position] | SYMBOL[bit], code),
            }
            tree.push(child as u8);
        }
    }
    tree.resize(tree.len().next_multiple_of(4), 0);
    tree[0] = (tree.len() / 2 - 1) as u8;
    Ok((tree, codes))
}

/// Whose children get the place `pair`. Finishing the smallest subtree keeps few waiting; but none may wait so long
/// that it, and all who came before it, could no longer be served in reach.
fn next(waiting: &[PendingBranch], branches: &[Branch], pair: usize) -> usize {
    let urgent = waiting.iter().enumerate().position(|(ahead, node)| node.position / 2 + REACH <= pair + ahead);
    let candidates = 0..urgent.map_or(waiting.len(), |last| last + 1);
    candidates.min_by_key(|&index| branches[waiting[index].branch].size).unwrap_or(0)
}

/// The root is the last.
fn branches(counts: &[u64; SYMBOLS]) -> Vec<Branch> {
    let used = |symbol: &usize| counts[*symbol] > 0;
    // Even one symbol needs two leaves.
    let spare =
        (0..SYMBOLS).filter(|symbol| !used(symbol)).take(2_usize.saturating_sub((0..SYMBOLS).filter(used).count()));
    let mut heap: BinaryHeap<_> =
        (0..SYMBOLS).filter(used).chain(spare).map(|symbol| Reverse((counts[symbol], symbol))).collect();
    let mut branches: Vec<Branch> = Vec::new();
    while let (Some(Reverse(first)), Some(Reverse(second))) = (heap.pop(), heap.pop()) {
        let size_of = |node: usize| node.checked_sub(SYMBOLS).map_or(0, |branch| branches[branch].size);
        heap.push(Reverse((first.0 + second.0, SYMBOLS + branches.len())));
        branches.push(Branch { children: [first.1, second.1], size: 1 + size_of(first.1) + size_of(second.1) });
    }
    branches
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trees_of_every_shape_fit_the_offsets() {
        let mut state = 1_u64;
        let mut random = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            state >> 33
        };
        for round in 0..3000 {
            let (spread, rare) = (1 + round % 20, random() % 257);
            let counts = std::array::from_fn(|symbol| {
                if (symbol as u64) < rare { 1 } else { 1 + random() % 4 + (1 << (random() % spread)) }
            });
            assert_eq!(build(&counts).unwrap().0.len(), 512, "round {round}");
        }
    }
}
