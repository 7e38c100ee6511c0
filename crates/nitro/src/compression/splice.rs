//! An LZ stream for edited content, which keeps the old stream's bytes wherever they still hold.
//!
//! No encoder gives a game's own bytes again, so a new stream differs all through, and a patch would carry all of it.
//! Items come in groups of eight behind a byte of flags. A group can be kept if it gives the right bytes in its new place,
//! and if what is written before it is whole groups too.

use std::ops::Range;

use super::matches::SHORTEST;
use super::parse::{self, Flags, Item, Rules};
use super::{Effort, lz};

/// Fewer groups in a row may fit by chance, and are not worth the items that are wasted on filling a group before them.
const MIN_GROUPS: usize = 6;
/// So much of the old content is looked for, to find how far it has moved.
const ANCHOR: usize = 48;
const LITERAL: Item = Item { length: 1, distance: 0 };

struct Group {
    stream: Range<usize>,
    content: Range<usize>,
    items: [Item; 8],
}

/// The whole groups of a stream that holds `size` bytes. Its items start at `read`.
fn groups(stream: &[u8], mut read: usize, size: usize, is_lz11: bool) -> Vec<Group> {
    let mut written = 0;
    let mut next = || {
        let (start, first, flags, mut items) = (read, written, *stream.get(read)?, [LITERAL; 8]);
        read += 1;
        for (place, item) in items.iter_mut().enumerate() {
            let word = u32::from_be_bytes(std::array::from_fn(|at| stream.get(read + at).copied().unwrap_or(0)));
            let width = if flags << place & 0x80 == 0 {
                1
            } else {
                let (width, length) = lz::width_and_length(word as usize, is_lz11);
                *item = Item { length: length as u32, distance: (word >> (32 - 8 * width) & 0xFFF) + 1 };
                width
            };
            (read, written) = (read + width, written + item.length as usize);
        }
        (written <= size).then_some(Group { stream: start..read, content: first..written, items })
    };
    std::iter::from_fn(&mut next).collect()
}

impl Group {
    /// Whether it gives what `new` has at `at`.
    fn fits(&self, old: &[u8], new: &[u8], mut at: usize) -> bool {
        let is_same = new.get(at..at + self.content.len()) == Some(&old[self.content.clone()]);
        let copies_right = |item: &Item| {
            let (length, from) = (item.length as usize, at.checked_sub(item.distance as usize));
            at += length;
            from.is_some_and(|from| new[from..from + length] == new[at - length..at])
        };
        is_same && self.items.iter().all(copies_right)
    }
}

/// The items for `range` of `data`.
fn items_for(data: &[u8], range: Range<usize>, rules: &Rules) -> Vec<Item> {
    let before = range.start.min(rules.window.farthest);
    parse::items(&data[range.start - before..range.end], before, rules, Effort::default())
        .map(|(_, item)| item)
        .collect()
}

/// `items` as whole groups, by taking literals off the ends of matches; `None` if there are too few matches for that.
fn filled_up(items: Vec<Item>) -> Option<Vec<Item>> {
    let mut missing = (items.len().next_multiple_of(8) - items.len()) as u32;
    let mut filled = Vec::new();
    for item in items {
        let taken = missing.min(item.length.saturating_sub(SHORTEST as u32));
        filled.push(Item { length: item.length - taken, ..item });
        filled.extend((0..taken).map(|_| LITERAL));
        missing -= taken;
    }
    (missing == 0).then_some(filled)
}

/// Appends the items for `new`. Those of `stream` start at `start`, and give `old`. It fails, and appends nothing, if less
/// than a quarter of them could be kept.
pub(super) fn encode(
    new: &[u8],
    (stream, start, old): (&[u8], usize, &[u8]),
    rules: &Rules,
    out: &mut Vec<u8>,
) -> bool {
    let is_lz11 = rules.sizes.len() > 1;
    let groups = groups(stream, start, old.len(), is_lz11);
    let write = |items: Vec<Item>, mut at: usize, out: &mut Vec<u8>| {
        let mut flags = Flags::new();
        for item in items {
            lz::write_item(item, new[at], is_lz11, 1, &mut flags, out);
            at += item.length as usize;
        }
    };
    let growth = new.len() as isize - old.len() as isize;
    let (first_byte, mut written, mut number, mut shift, mut kept) = (out.len(), 0, 0, 0, 0);
    while let Some(group) = groups.get(number) {
        let run_at = |shift: isize| {
            let fits = |own: &&Group| {
                own.content.start.checked_add_signed(shift).is_some_and(|at| at >= written && own.fits(old, new, at))
            };
            Some((shift, groups[number..].iter().take_while(fits).count())).filter(|&(_, count)| count >= MIN_GROUPS)
        };
        let searched = || {
            let (anchor, expected) =
                (old.get(group.content.start..)?.get(..ANCHOR)?, group.content.start.saturating_add_signed(shift));
            let reach = growth.unsigned_abs().min(1 << 16) + 256;
            let from = expected.saturating_sub(reach).max(written);
            let found = memchr::memmem::find(new.get(from..new.len().min(expected + reach))?, anchor)?;
            run_at((from + found) as isize - group.content.start as isize)
        };
        let run = run_at(shift).or_else(|| run_at(growth)).or_else(|| number.is_multiple_of(16).then(searched)?);
        let Some((moved, count)) = run else {
            number += 1;
            continue;
        };
        // If the items before the run cannot fill a group, some of the run joins them.
        let run = &groups[number..number + count];
        let joined = [0, 1, 2, 4].into_iter().find_map(|skipped| {
            let end = run[skipped].content.start.saturating_add_signed(moved);
            Some((&run[skipped], filled_up(items_for(new, written..end, rules))?))
        });
        if let Some((first, items)) = joined {
            let bytes = &stream[first.stream.start..run[count - 1].stream.end];
            write(items, written, out);
            out.extend(bytes);
            (written, kept) = (run[count - 1].content.end.saturating_add_signed(moved), kept + bytes.len());
        }
        (number, shift) = (number + count, moved);
    }
    if 4 * kept < stream.len() {
        out.truncate(first_byte);
        return false;
    }
    write(items_for(new, written..new.len(), rules), written, out);
    true
}
