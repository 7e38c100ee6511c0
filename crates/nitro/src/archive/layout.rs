//! What an archive holds besides its members and their names: gaps, padding, and tables that are stored oddly.

use std::ops::Range;

use parapara_core::{Error, Faults, Result, Severity, Source};
use serde::{Deserialize, Serialize};

use crate::Residue;

pub(super) const BLOCK: u64 = 1 << 20;

/// Where a member lies in its archive, or why it cannot be read.
pub type Extent = Result<Range<u64>>;

/// All that a writer needs, beyond members and names, to give an archive's bytes again.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Layout {
    /// Where the room for members starts.
    pub(super) start: u64,
    /// The size of the archive.
    pub(super) size: u64,
    /// How many members and other parts lay in it.
    pub(super) parts: usize,
    /// A member that moves starts on a multiple of this.
    pub(super) alignment: u64,
    /// The byte between members.
    pub(super) fill: u8,
    /// The ranges between and after members that hold something else.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(super) gaps: Vec<Range<u64>>,
    /// Of each table that is not stored as a writer would derive it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    residues: Vec<Residue>,
    /// For a ROM, the CRC of its secure area's bytes as they were stored.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) secure_crc: Option<u16>,
}

impl Layout {
    /// The ranges between and after members that hold more than padding. A writer needs their bytes.
    pub fn gaps(&self) -> &[Range<u64>] {
        &self.gaps
    }

    /// The layout of a new archive.
    pub(super) fn new(alignment: u64, fill: u8) -> Self {
        Self { alignment, fill, ..Self::default() }
    }

    /// Looks at all that `parts` leave uncovered from `start` on. Alignment counts from `origin`.
    pub(super) fn survey(mut self, data: &dyn Source, origin: u64, start: u64, parts: &[Range<u64>]) -> Result<Self> {
        (self.start, self.size, self.parts) = (start, data.size(), parts.len());
        let mut sorted: Vec<_> = parts.iter().filter(|part| !part.is_empty()).cloned().collect();
        sorted.sort_by_key(|part| part.start);
        let (mut spaces, mut end) = (Vec::new(), start);
        for part in sorted {
            spaces.extend((part.start >= end).then_some(end..part.start));
            end = end.max(part.end);
        }
        let explains = |alignment: &u64| {
            spaces.iter().all(|space| space.end - origin == (space.start - origin).next_multiple_of(*alignment))
        };
        self.alignment = (0..8).map(|shift| self.alignment << shift).find(explains).unwrap_or(self.alignment);
        spaces.push(end..data.size());
        spaces.retain(|space| !space.is_empty());

        let mut votes = [0; 256];
        votes[usize::from(self.fill)] = 1;
        for space in &spaces {
            let last = data.read_range(space.end - 1..space.end, "padding")?[0];
            votes[usize::from(last)] += 2 * (space.end - space.start);
        }
        self.fill = (0..=u8::MAX).max_by_key(|&byte| votes[usize::from(byte)]).unwrap_or(self.fill);
        for space in spaces {
            self.gaps.extend(trimmed(data, space, self.fill)?);
        }
        Ok(self)
    }

    pub(super) fn note(&mut self, derived: &[u8], stored: &[u8]) {
        self.residues.extend(Some(Residue::between(derived, stored)).filter(|residue| !residue.is_empty()));
    }

    /// A table as it was stored, if what it describes is unchanged.
    pub(super) fn restore(&self, derived: Vec<u8>) -> Result<Vec<u8>> {
        for residue in &self.residues {
            let stored = residue.apply(derived.clone())?;
            if stored != derived {
                return Ok(stored);
            }
        }
        Ok(derived)
    }

    /// For a table that has been given its room already.
    pub(super) fn restore_in_place(&self, derived: &mut [u8]) -> Result<()> {
        let stored = self.restore(derived.to_vec())?;
        if stored.len() == derived.len() {
            derived.copy_from_slice(&stored);
        }
        Ok(())
    }
}

/// `space` without the `fill` at either end, if anything is left.
fn trimmed(data: &dyn Source, space: Range<u64>, fill: u8) -> Result<Option<Range<u64>>> {
    let mut found: Option<Range<u64>> = None;
    for start in space.clone().step_by(BLOCK as usize) {
        let block = data.read_range(start..space.end.min(start + BLOCK), "padding")?;
        let differs = |&byte: &u8| byte != fill;
        if let Some((first, last)) = block.iter().position(differs).zip(block.iter().rposition(differs)) {
            found = Some(found.map_or(start + first as u64, |found| found.start)..start + last as u64 + 1);
        }
    }
    Ok(found)
}

/// `range`, if it lies between `floor` and `size`. An error names the table entry `field` at `offset`.
pub(super) fn extent(size: u64, range: Range<u64>, floor: u64, field: &str, offset: usize) -> Extent {
    let (problem, expected, found) = match range {
        Range { start, end } if start > end => ("it ends before it starts", format!("an end from {start}"), end),
        Range { end, .. } if end > size => ("it passes the end of the archive", format!("an end up to {size}"), end),
        Range { start, end } if start < floor.min(end) => {
            ("it overlaps the header", format!("a start from {floor}"), start)
        }
        _ => return Ok(range),
    };
    Err(Error::malformed(problem).at(field, offset).expected(expected, found))
}

/// The range of a member, or an empty one if the member cannot be read.
pub(super) fn range_or_empty(extent: &Extent) -> Range<u64> {
    extent.clone().unwrap_or(0..0)
}

/// Notes the parts that cannot be read, and those that overlap. Two may share one whole range, as packers make them.
pub(super) fn check_extents<'a>(parts: impl Iterator<Item = (String, &'a Extent)>, faults: &mut Faults) {
    let mut sound: Vec<_> = parts.filter_map(|(name, extent)| Some((faults.require(extent.clone())?, name))).collect();
    sound.retain(|(range, _)| !range.is_empty());
    sound.sort_by_key(|(range, _)| (range.start, range.end));
    let mut furthest = &(0..0, String::new());
    for part in &sound {
        let ((range, name), (other, other_name)) = (part, furthest);
        if range.start < other.end && range != other {
            let error = Error::malformed(format!("it overlaps {other_name}")).at_u64(name, range.start);
            faults.add(Severity::Damage, error.expected(format_args!("a start from {}", other.end), range.start));
        }
        if range.end > other.end {
            furthest = part;
        }
    }
}

pub(super) fn numbered(members: &[Extent]) -> impl Iterator<Item = (String, &Extent)> {
    members.iter().enumerate().map(|(id, extent)| (format!("member {id}"), extent))
}
