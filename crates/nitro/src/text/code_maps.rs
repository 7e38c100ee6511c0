//! A font's CMAP blocks, which lead from a character's code to its glyph.

use std::collections::BTreeMap;

use parapara_core::{Reader, Result, words};
use serde::{Deserialize, Serialize};

use crate::framing::{Put, count16, is_default, one_of};

const NO_GLYPH: u16 = 0xFFFF;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum MapKind {
    /// The codes have consecutive glyphs.
    Run = 0,
    /// A glyph, or none, for every code.
    Table = 1,
    /// A sorted list of codes with their glyphs.
    List = 2,
}

/// How the glyphs of a range of codes are stored. The first range that holds a code decides, even if it has no glyph for it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CodeMap {
    pub first: u16,
    pub last: u16,
    #[serde(deserialize_with = "crate::any_case::deserialize")]
    pub kind: MapKind,
    /// What old tools left in an unused field.
    #[serde(default, skip_serializing_if = "is_default")]
    pub spare: u16,
}

impl CodeMap {
    fn holds(&self, code: u16) -> bool {
        (self.first..=self.last).contains(&code)
    }

    /// Reads the body of one block, and adds it to `maps`, and to `codes` what no earlier block has decided. Gives the offset
    /// of the next.
    pub(super) fn read(
        reader: &mut Reader<'_>,
        maps: &mut Vec<Self>,
        is_decided: &mut [bool],
        codes: &mut BTreeMap<u16, u16>,
    ) -> Result<usize> {
        let (first, last, at) = (reader.u16("first code")?, reader.u16("last code")?, reader.position());
        let (kind, spare, next) = (reader.u16("map type")?, reader.u16("map")?, reader.size("next map")?);
        let kind = one_of(&[MapKind::Run, MapKind::Table, MapKind::List], kind.into(), "map type", at, "0 to 2")?;
        let (map, range) = (Self { first, last, kind, spare }, first..=last);
        let found: Vec<(u16, u16)> = match kind {
            MapKind::Run => range.clone().zip(reader.u16("first glyph")?..NO_GLYPH).collect(),
            MapKind::Table => range.clone().zip(words(reader.bytes(2 * range.len(), "glyphs")?)).collect(),
            MapKind::List => {
                let count = reader.u16("count of codes")?;
                (0..count).map(|_| Ok((reader.u16("code")?, reader.u16("glyph")?))).collect::<Result<_>>()?
            }
        };
        for (code, glyph) in found {
            if glyph != NO_GLYPH && map.holds(code) && !is_decided[usize::from(code)] {
                codes.entry(code).or_insert(glyph);
            }
        }
        range.for_each(|code| is_decided[usize::from(code)] = true);
        maps.push(map);
        Ok(next)
    }
}

/// The bodies of blocks that hold all `codes`, in the ranges of `maps` as far as they can. Their offsets of the next are 0.
pub(super) fn write(maps: &[CodeMap], codes: &BTreeMap<u16, u16>) -> Result<Vec<Vec<u8>>> {
    let (mut maps, mut left) = (maps.to_vec(), codes.clone());
    if maps.is_empty() || codes.keys().any(|&code| !maps.iter().any(|map| map.holds(code))) {
        let spare = maps.pop_if(|map| map.kind == MapKind::List).map_or(0, |map| map.spare);
        maps.push(CodeMap { first: 0, last: u16::MAX, kind: MapKind::List, spare });
    }
    let body = |CodeMap { first, last, kind, spare }: CodeMap| {
        let own: BTreeMap<u16, u16> = left.extract_if(.., |code, _| (first..=last).contains(code)).collect();
        let start = own.get(&first).copied();
        let is_run = own.len() == (first..=last).len()
            && own.iter().all(|(code, &glyph)| start.and_then(|start| start.checked_add(code - first)) == Some(glyph));
        let (kind, data): (_, Vec<u16>) = match (kind, start) {
            (MapKind::Run, Some(start)) if is_run => (kind, vec![start]),
            (MapKind::List, _) => {
                let pairs = own.iter().flat_map(|(&code, &glyph)| [code, glyph]);
                (kind, [count16(own.len(), "characters")?].into_iter().chain(pairs).collect())
            }
            _ => (MapKind::Table, (first..=last).map(|code| own.get(&code).copied().unwrap_or(NO_GLYPH)).collect()),
        };
        let mut body = Vec::new();
        [first, last, kind as u16, spare, 0, 0].into_iter().chain(data).for_each(|word| body.put16(word));
        Ok(body)
    };
    maps.into_iter().map(body).collect()
}
