//! Finding room for the parts of an archive, and streaming them out.

use std::io::{self, Read, Write};
use std::ops::Range;

use parapara_core::{Error, Result, Source, limits};

use super::layout::{BLOCK, Layout};

/// A member that is to be written.
#[derive(Clone)]
pub struct Piece<'a> {
    /// Its bytes, as they are to be stored.
    pub content: &'a dyn Source,
    /// Where it lay in the archive that was read: `None` if it is new, and `0..0` if it could not be read.
    pub was: Option<Range<u64>>,
}

impl<'a> Piece<'a> {
    /// A member that was in no archive before.
    pub fn new(content: &'a dyn Source) -> Self {
        Self { content, was: None }
    }
}

/// What is kept of the archive that was read.
#[derive(Clone, Copy)]
pub struct Original<'a> {
    /// Its layout.
    pub layout: &'a Layout,
    /// The bytes of [`Layout::gaps`], one after another.
    pub gaps: &'a dyn Source,
}

/// Where a part goes when it cannot stay.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Move {
    /// To the layout's alignment.
    Aligned,
    /// Directly behind the part before it, wherever that ends.
    Attached,
    /// By a multiple of this.
    By(u64),
}

#[derive(Clone)]
pub(super) struct Slot<'a> {
    /// `None` for a table that depends on where the others go.
    pub content: Option<&'a dyn Source>,
    /// Where it starts in `content`.
    skip: u64,
    pub size: u64,
    pub was: Option<Range<u64>>,
    pub moves: Move,
    /// Whether new parts go before it.
    pub trails: bool,
}

impl<'a> Slot<'a> {
    pub fn table(size: u64, was: Option<Range<u64>>) -> Self {
        Self { content: None, skip: 0, size, was, moves: Move::Aligned, trails: false }
    }

    pub fn of(piece: &Piece<'a>) -> Self {
        Self { content: Some(piece.content), ..Self::table(piece.content.size(), piece.was.clone()) }
    }

    /// Its old range, if it still has that size.
    fn unresized(&self) -> Option<&Range<u64>> {
        self.was.as_ref().filter(|was| was.end - was.start == self.size)
    }

    fn read(&self, range: Range<u64>) -> Result<Vec<u8>> {
        let content = self.content.ok_or_else(|| Error::request("a table was never filled in"))?;
        content.read_range(self.skip + range.start..self.skip + range.end, "member")
    }

    /// How far into `earlier` it started, if the two overlapped and still agree there.
    fn offset_in(&self, earlier: &Self) -> Result<Option<u64>> {
        let Some((own, other)) = self.unresized().zip(earlier.unresized()) else { return Ok(None) };
        if !other.contains(&own.start) || self.content.and(earlier.content).is_none() {
            return Ok(None);
        }
        let (offset, length) = (own.start - other.start, own.end.min(other.end) - own.start);
        for start in (0..length).step_by(BLOCK as usize) {
            let end = length.min(start + BLOCK);
            if self.read(start..end)? != earlier.read(offset + start..offset + end)? {
                return Ok(None);
            }
        }
        Ok(Some(offset))
    }
}

/// Where a format allows its members to be placed.
#[derive(Clone, Copy)]
pub(super) struct PlacementRules {
    /// Alignment counts from here.
    pub origin: u64,
    /// The first free byte.
    pub start: u64,
    /// Whether parts stay where they can after an edit, instead of closing up.
    pub keeps_offsets: bool,
}

/// Parts with their places.
pub(super) struct Plan<'a> {
    /// Those that were given, and then the gaps.
    pub slots: Vec<Slot<'a>>,
    pub ranges: Vec<Range<u64>>,
    pub size: u64,
    start: u64,
    fill: u8,
}

impl<'a> Plan<'a> {
    pub fn new(
        mut slots: Vec<Slot<'a>>,
        Original { layout, gaps }: Original<'a>,
        rules: PlacementRules,
    ) -> Result<Self> {
        validate(&slots, layout, gaps)?;
        let is_intact = slots.len() == layout.parts && slots.iter().all(|slot| slot.unresized().is_some());
        let stays = is_intact || rules.keeps_offsets;
        let align = |offset: u64| rules.origin + (offset - rules.origin).next_multiple_of(layout.alignment);
        let leading = slots.iter().filter(|slot| !slot.trails && slot.size > 0);
        let newcomers_at = leading.filter_map(|slot| Some(slot.was.as_ref()?.end)).max().unwrap_or(0);

        let (given, mut skip) = (slots.len(), 0);
        for gap in &layout.gaps {
            let (size, moves) = (gap.end - gap.start, Move::By(layout.alignment));
            slots.push(Slot { content: Some(gaps), skip, size, was: Some(gap.clone()), moves, trails: true });
            skip += size;
        }
        let mut order: Vec<usize> = (0..slots.len()).collect();
        order.sort_by_key(|&index| match &slots[index].was {
            // The offset of what was empty is no claim to room.
            Some(was) if !(rules.keeps_offsets && was.is_empty()) => (was.start, was.end),
            _ if rules.keeps_offsets && !slots[index].trails => (newcomers_at, 0),
            _ => (u64::MAX, 0),
        });

        let mut ranges = vec![0..0; slots.len()];
        // The slot that ends at `end`.
        let (mut end, mut last) = (rules.start, None::<usize>);
        for index in order {
            let slot = &slots[index];
            let old = slot.was.as_ref().filter(|was| !was.is_empty() || slot.size == 0).map(|was| was.start);
            let shared = match last {
                Some(last) if slot.size > 0 => slot.offset_in(&slots[last])?.map(|offset| ranges[last].start + offset),
                _ => None,
            };
            let start = match (shared, old, slot.moves) {
                (Some(start), ..) => start,
                (_, _, Move::Attached) if slot.size > 0 => end,
                (_, Some(old), _) if stays && (old >= end || slot.size == 0) => old,
                // Odd padding has no meaning once it is displaced.
                _ if index >= given && slot.size < layout.alignment.min(16) => continue,
                (_, Some(old), Move::By(step)) => end + (old % step + step - end % step) % step,
                _ => align(end),
            };
            ranges[index] = start..start + slot.size;
            if slot.size > 0 && start + slot.size >= end {
                (end, last) = (start + slot.size, Some(index));
            }
        }

        let was_padded = layout.size.saturating_sub(rules.origin).is_multiple_of(layout.alignment);
        let size = match () {
            () if stays && end <= layout.size => layout.size,
            () if was_padded => align(end),
            () => end,
        };
        if size > u64::from(u32::MAX) {
            return Err(Error::over_limit("too large for 32-bit offsets").expected("less than 4 GiB", size));
        }
        let filled: u64 = slots.iter().map(|slot| slot.size).sum();
        limits::PADDING_BYTES.check(size.saturating_sub(rules.start + filled))?;
        if !stays {
            ranges.iter_mut().filter(|range| range.start > size).for_each(|range| *range = size..size);
        }
        Ok(Self { slots, ranges, size, start: rules.start, fill: layout.fill })
    }

    /// The bytes that `range` is to have.
    pub fn read(&self, range: Range<u64>) -> Result<Vec<u8>> {
        let mut bytes = vec![self.fill; (range.end - range.start) as usize];
        for (at, slot) in self.ranges.iter().zip(&self.slots) {
            let (start, end) = (at.start.max(range.start), at.end.min(range.end));
            if start < end {
                let part = slot.read(start - at.start..end - at.start)?;
                bytes[(start - range.start) as usize..][..part.len()].copy_from_slice(&part);
            }
        }
        Ok(bytes)
    }

    /// Writes everything from the rules' `start` on.
    pub fn write(&self, out: &mut dyn Write) -> Result<()> {
        let mut parts: Vec<_> = self.ranges.iter().zip(&self.slots).filter(|(range, _)| !range.is_empty()).collect();
        parts.sort_by_key(|(range, _)| range.start);
        let pad = |out: &mut dyn Write, length: u64| io::copy(&mut io::repeat(self.fill).take(length), out);
        let mut end = self.start;
        for (range, slot) in parts {
            pad(out, range.start.saturating_sub(end))?;
            for start in (end.saturating_sub(range.start)..slot.size).step_by(BLOCK as usize) {
                out.write_all(&slot.read(start..slot.size.min(start + BLOCK))?)?;
            }
            end = end.max(range.end);
        }
        Ok(pad(out, self.size - end).map(drop)?)
    }
}

/// A layout may have been through an editor.
fn validate(slots: &[Slot<'_>], layout: &Layout, gaps: &dyn Source) -> Result<()> {
    let whole = layout.start..layout.size;
    let mut ranges = slots.iter().filter_map(|slot| slot.was.as_ref()).chain(&layout.gaps).chain([&whole]);
    if let Some(range) = ranges.find(|range| range.start > range.end || range.end > 1 << 33) {
        return Err(Error::request(format!("nothing can have lain from {} to {}", range.start, range.end)));
    }
    if !(1..=1 << 16).contains(&layout.alignment) {
        return Err(Error::request("no such alignment").expected("1 to 65536", layout.alignment));
    }
    let needed: u64 = layout.gaps.iter().map(|gap| gap.end - gap.start).sum();
    if needed != gaps.size() {
        return Err(Error::request("the kept gaps do not fit the layout").expected(needed, gaps.size()));
    }
    Ok(())
}

/// Numbers that [`Plan::new`] has found to fit, as a table stores them.
pub(super) fn words(numbers: impl IntoIterator<Item = u64>) -> impl Iterator<Item = u8> {
    numbers.into_iter().flat_map(|number| (number as u32).to_le_bytes())
}
