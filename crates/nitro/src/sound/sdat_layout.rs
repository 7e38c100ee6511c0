//! Where the files of an SDAT lie, and writing it.

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::ops::Range;

use parapara_core::{Error, Reader, Result, Source, Within};
use serde::{Deserialize, Serialize};

use super::Sdat;
use super::sdat::HEADER;
use super::sdat_tables::Tables;
use crate::residue::fingerprint;
use crate::{Hex, Residue};

const USUAL_ALIGNMENT: u16 = 32;
const BLOCK: u64 = 1 << 18;

/// How an archive's files are laid out. The default is what the console's own tools do.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct SdatLayout {
    alignment: u16,
    /// The order in which the files are stored, if it is not that of their numbers.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    order: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    residue: Option<Oddities>,
}

impl Default for SdatLayout {
    fn default() -> Self {
        Self { alignment: USUAL_ALIGNMENT, order: Vec::new(), residue: None }
    }
}

/// What no rule accounts for. It counts only while the tables and the files' sizes are unchanged.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Oddities {
    /// The fingerprint of the tables as the rules give them.
    of: Hex,
    tables: Residue,
    size: u32,
    /// What lies between and after the files, if it is not zero.
    gaps: BTreeMap<u32, Hex>,
}

/// An archive by the rules.
struct Plan {
    tables: Vec<u8>,
    files: Vec<Range<u64>>,
    size: u64,
}

type Piece<'a> = (u64, &'a dyn Source);

impl Sdat {
    /// What [`Sdat::write`] needs to give `source` again, from which these tables were parsed. A file that lies outside
    /// it counts as empty.
    pub fn layout(&self, source: &dyn Source) -> Result<SdatLayout> {
        let size = u32::try_from(source.size()).map_err(|_| too_large())?;
        let inside = |file: &Range<u64>| if file.end <= size.into() { file.clone() } else { 0..0 };
        let files: Vec<_> = self.files.iter().map(inside).collect();
        let mut order: Vec<_> = (0..files.len()).collect();
        order.sort_by_key(|&number| files[number].start);
        let stored: Vec<_> = order.iter().map(|&number| &files[number]).filter(|file| !file.is_empty()).collect();
        let starts = stored.iter().fold(u64::from(USUAL_ALIGNMENT), |bits, file| bits | file.start);
        order.truncate(if order.is_sorted() { 0 } else { files.len() });
        let mut layout = SdatLayout { alignment: 1 << starts.trailing_zeros().max(2), order, residue: None };
        let plan = self.plan(&layout, &files.iter().map(|file| file.end - file.start).collect::<Vec<_>>())?;

        let mut end = (plan.tables.len() as u64).min(stored.first().map_or(size.into(), |file| file.start));
        let header = source.read_range(0..HEADER as u64, "header")?;
        let reader = &mut Reader::at(&header, 0x10);
        for _ in ["SYMB", "INFO", "FAT"] {
            end = end.max(HEADER as u64).max(u64::from(reader.u32("offset")?) + u64::from(reader.u32("size")?));
        }
        let tables = Residue::between(&plan.tables, &source.read_range(0..end, "tables")?);
        let mut gaps = BTreeMap::new();
        for file in stored.into_iter().chain([&(source.size()..source.size())]) {
            let gap = source.read_range(end.min(file.start)..file.start, "padding")?;
            if gap.iter().any(|&byte| byte != 0) {
                gaps.insert(end as u32, Hex(gap));
            }
            end = end.max(file.end);
        }
        if !tables.is_empty() || !gaps.is_empty() || plan.size != source.size() {
            layout.residue = Some(Oddities { of: fingerprint(&plan.tables), tables, size, gaps });
        }
        Ok(layout)
    }

    /// Writes an archive with these tables and `files`, which are read a block at a time.
    pub fn write(&self, layout: &SdatLayout, files: &[&dyn Source], out: &mut dyn Write) -> Result<()> {
        let plan = self.plan(layout, &files.iter().map(|file| file.size()).collect::<Vec<_>>())?;
        if let Some(odd) = layout.residue.as_ref().filter(|odd| odd.of == fingerprint(&plan.tables)) {
            let tables = odd.tables.apply(plan.tables.clone())?;
            let mut pieces = pieces(&tables, &Self::parse(&tables).within("residue")?.files, files);
            pieces.extend(odd.gaps.iter().map(|(&start, Hex(gap))| (u64::from(start), gap as &dyn Source)));
            if let Some(parts) = disjoint(pieces)? {
                return write_parts(&parts, odd.size.into(), out);
            }
        }
        write_parts(&disjoint(pieces(&plan.tables, &plan.files, files))?.unwrap_or_default(), plan.size, out)
    }

    fn plan(&self, layout: &SdatLayout, sizes: &[u64]) -> Result<Plan> {
        let (tables, alignment) = (Tables::new(self, sizes.len())?, u64::from(layout.alignment.max(1)));
        let (mut files, mut size) = (vec![0..0; sizes.len()], (tables.size() as u64).next_multiple_of(alignment));
        for number in layout.order.iter().copied().chain(0..sizes.len()) {
            if let Some(file) = files.get_mut(number).filter(|file| file.start == 0) {
                *file = size..size + sizes[number];
                size = file.end.next_multiple_of(alignment);
            }
        }
        u32::try_from(size).map_err(|_| too_large())?;
        Ok(Plan { tables: tables.to_bytes(&files, size as usize), files, size })
    }
}

fn too_large() -> Error {
    Error::over_limit("a sound archive holds less than 4 GiB")
}

#[allow(clippy::ptr_arg, reason = "a slice cannot be a trait object")]
fn pieces<'a>(tables: &'a Vec<u8>, places: &[Range<u64>], files: &[&'a dyn Source]) -> Vec<Piece<'a>> {
    let files = places.iter().zip(files).map(|(place, &file)| (place.start, file));
    [(0, tables as &dyn Source)].into_iter().chain(files.filter(|(_, file)| file.size() > 0)).collect()
}

/// The pieces in order, without those that lie inside another. `None` if two disagree about bytes that they share.
fn disjoint(mut pieces: Vec<Piece<'_>>) -> Result<Option<Vec<Piece<'_>>>> {
    pieces.sort_by_key(|&(start, _)| start);
    let mut kept: Vec<Piece<'_>> = Vec::new();
    for (start, piece) in pieces {
        if let Some(&(before, other)) = kept.last().filter(|(before, other)| start < before + other.size()) {
            let (skipped, shared) = (start - before, piece.size().min(before + other.size() - start));
            if other.read_range(skipped..skipped + shared, "file")? != piece.read_range(0..shared, "file")? {
                return Ok(None);
            }
            if shared == piece.size() {
                continue;
            }
        }
        kept.push((start, piece));
    }
    Ok(Some(kept))
}

fn write_parts(parts: &[Piece<'_>], size: u64, out: &mut dyn Write) -> Result<()> {
    let mut written = 0;
    for &(start, piece) in parts.iter().chain([&(size, &[0u8; 0] as &dyn Source)]) {
        written += io::copy(&mut io::repeat(0).take(start.saturating_sub(written)), out)?;
        for offset in (written - start..piece.size()).step_by(BLOCK as usize) {
            out.write_all(&piece.read_range(offset..piece.size().min(offset + BLOCK), "file")?)?;
        }
        written = written.max(start + piece.size());
    }
    Ok(())
}
