//! The allocation table, read a page at a time so that memory does not grow with the card.

use parapara_core::{Error, Result, Source};

use super::geometry::Geometry;
use super::number;
use super::runs::Runs;

/// A multiple of 3 and of 4, so that no entry of any width lies in two pages.
const PAGE: u64 = 3 << 10;

/// A set of clusters, stored as one bit for each cluster up to the highest member.
#[derive(Default)]
pub(super) struct ClusterSet(Vec<u64>);

impl ClusterSet {
    pub fn contains(&self, cluster: u32) -> bool {
        self.0.get(cluster as usize / 64).is_some_and(|word| word >> (cluster % 64) & 1 != 0)
    }

    /// Adds `cluster`, and tells whether it was not in the set before.
    pub fn insert(&mut self, cluster: u32) -> bool {
        let (is_new, word) = (!self.contains(cluster), cluster as usize / 64);
        self.0.resize(self.0.len().max(word + 1), 0);
        self.0[word] |= 1 << (cluster % 64);
        is_new
    }

    pub fn len(&self) -> u64 {
        self.0.iter().map(|word| u64::from(word.count_ones())).sum()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Link {
    Free,
    Bad,
    End,
    Next(u32),
}

pub(super) struct Table<'a> {
    image: &'a dyn Source,
    geometry: &'a Geometry,
    start: u64,
    page: Vec<u8>,
    page_start: Option<u64>,
}

impl<'a> Table<'a> {
    /// Reads the copy of the table that lies at the offset `start`.
    pub fn new(image: &'a dyn Source, geometry: &'a Geometry, start: u64) -> Self {
        Self { image, geometry, start, page: Vec::new(), page_start: None }
    }

    pub fn link(&mut self, cluster: u32) -> Result<Link> {
        let bit = u64::from(cluster) * self.geometry.bits;
        let page_start = bit / 8 / PAGE * PAGE;
        if self.page_start != Some(page_start) {
            let end = self.geometry.table_size.min(page_start + PAGE);
            self.page = self.image.read_range(self.start + page_start..self.start + end, "allocation table")?;
            self.page_start = Some(page_start);
        }
        let bytes = &self.page[(bit / 8 - page_start) as usize..][..self.geometry.bits.div_ceil(8) as usize];
        let mask = (1 << self.geometry.bits.min(28)) - 1;
        let bad_mark = mask - 8;
        Ok(match number(bytes) >> (bit % 8) & mask {
            0 => Link::Free,
            value if value == bad_mark => Link::Bad,
            value if value > bad_mark => Link::End,
            value => Link::Next(value as u32),
        })
    }

    /// Whether the table has been wiped: its first entries are all free, even the two that every volume reserves.
    pub fn is_empty(&mut self) -> bool {
        (0..self.geometry.cluster_numbers().end.min(64)).all(|cluster| self.link(cluster) == Ok(Link::Free))
    }

    /// Follows the chain from the cluster `first`, to its end or until it covers `max_bytes` bytes, and adds its
    /// clusters to `in_use`. Meeting a cluster that is already in `in_use` is an error: a loop or a cross-link.
    ///
    /// Gives the runs that were followed, even if the chain then broke, and whether it ended properly.
    pub fn follow(&mut self, first: u32, max_bytes: u64, in_use: &mut ClusterSet) -> (Runs, Result<()>) {
        let (mut runs, mut cluster) = (Runs::default(), first);
        let problem = loop {
            let Some(range) = self.geometry.cluster(cluster) else {
                break format!("its chain leads to cluster {cluster}, which does not exist");
            };
            if in_use.contains(cluster) {
                break if runs.ranges().any(|run| run.contains(&range.start)) {
                    format!("its chain loops back to cluster {cluster}")
                } else {
                    format!("it is cross-linked: another file or folder has cluster {cluster} too")
                };
            }
            let link = self.link(cluster);
            in_use.insert(cluster);
            runs.push(range);
            match link {
                Ok(Link::Next(next)) if runs.size() < max_bytes => cluster = next,
                Ok(Link::Next(_) | Link::End) => return (runs, Ok(())),
                Ok(Link::Free) => break format!("its chain breaks at cluster {cluster}, which is marked free"),
                Ok(Link::Bad) => break format!("its chain breaks at cluster {cluster}, which is marked bad"),
                Err(error) => return (runs, Err(error)),
            }
        };
        (runs, Err(Error::malformed(problem)))
    }
}
