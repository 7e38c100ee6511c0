//! A writer of MP4's boxes. It is our own so that it can choose each box's version, and write tables as it reads them.

use std::io::{self, Write};

pub(super) const HEADER_BYTES: usize = 8;

/// A box: its fields, then a table, then other boxes.
pub(super) struct Atom<'a> {
    kind: [u8; 4],
    fields: Vec<u8>,
    table_words: usize,
    table: Box<dyn Iterator<Item = u32> + 'a>,
    children: Vec<Self>,
}

impl<'a> Atom<'a> {
    pub fn new(kind: &[u8; 4]) -> Self {
        let table = Box::new(std::iter::empty());
        Self { kind: *kind, fields: Vec::new(), table_words: 0, table, children: Vec::new() }
    }

    /// A box that starts with a version and flags.
    pub fn full(kind: &[u8; 4], version: u8, flags: u32) -> Self {
        Self::new(kind).words(&[u32::from(version) << 24 | flags])
    }

    pub fn bytes(mut self, bytes: &[u8]) -> Self {
        self.fields.extend_from_slice(bytes);
        self
    }

    /// Adds 16-bit fields.
    pub fn halves(mut self, values: &[u16]) -> Self {
        self.fields.extend(values.iter().flat_map(|value| value.to_be_bytes()));
        self
    }

    /// Adds 32-bit fields.
    pub fn words(mut self, values: &[u32]) -> Self {
        self.fields.extend(values.iter().flat_map(|value| value.to_be_bytes()));
        self
    }

    /// Adds the number of `rows`, and then those. They are not read into memory.
    pub fn table<const N: usize>(mut self, rows: impl Iterator<Item = [u32; N]> + Clone + 'a) -> Self {
        let count = rows.clone().count();
        (self.table_words, self.table) = (count * N, Box::new(rows.flatten()));
        self.words(&[count as u32])
    }

    pub fn with(self, child: Self) -> Self {
        self.with_all([child])
    }

    pub fn with_all(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    pub fn has_children(&self) -> bool {
        !self.children.is_empty()
    }

    pub fn size(&self) -> usize {
        HEADER_BYTES + self.fields.len() + 4 * self.table_words + self.children.iter().map(Self::size).sum::<usize>()
    }

    pub fn write(mut self, out: &mut impl Write) -> io::Result<()> {
        write_header(out, &self.kind, self.size() - HEADER_BYTES)?;
        out.write_all(&self.fields)?;
        self.table.try_for_each(|word| out.write_all(&word.to_be_bytes()))?;
        self.children.into_iter().try_for_each(|child| child.write(out))
    }
}

pub(super) fn write_header(out: &mut impl Write, kind: &[u8; 4], content_bytes: usize) -> io::Result<()> {
    out.write_all(&((HEADER_BYTES + content_bytes) as u32).to_be_bytes())?;
    out.write_all(kind)
}
