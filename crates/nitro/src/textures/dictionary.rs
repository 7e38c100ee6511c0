//! The named lists of the 3D formats, with the search tree that the console finds names by.

use std::fmt;
use std::str::FromStr;

use parapara_core::{Error, Reader, Result};
use serde::{Deserialize, Serialize};

use crate::framing::Put;

const NAME_BYTES: usize = 16;
const ROOT_BIT: u8 = 127;

/// Sixteen bytes, filled with zeros. As text, each byte is one character, as in Latin-1.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Name([u8; NAME_BYTES]);

impl Name {
    /// The bytes before the first zero.
    pub(super) fn bytes(&self) -> &[u8] {
        self.0.split(|&byte| byte == 0).next().unwrap_or_default()
    }

    /// The first 16 of `bytes`.
    pub(super) fn cut(bytes: &[u8]) -> Self {
        Self(std::array::from_fn(|at| bytes.get(at).copied().unwrap_or(0)))
    }

    /// The name that Nintendo's tools give the palette of a texture with this name.
    pub fn of_palette(self) -> Self {
        Self::cut(&[self.bytes(), b"_pl"].concat())
    }

    fn key(self) -> u128 {
        u128::from_le_bytes(self.0)
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.bytes().iter().copied().map(char::from).collect::<String>())
    }
}

impl FromStr for Name {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let bytes: Option<Vec<u8>> = text.chars().map(|letter| letter.try_into().ok()).collect();
        let bytes = bytes.filter(|bytes| bytes.len() <= NAME_BYTES);
        let refusal = || Error::request("not a possible name").expected("up to 16 Latin letters", format!("{text:?}"));
        bytes.map(|bytes| Self::cut(&bytes)).ok_or_else(refusal)
    }
}

impl TryFrom<String> for Name {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}

/// Unlike `Display`, this keeps any stray bytes after the first zero.
impl From<Name> for String {
    fn from(name: Name) -> Self {
        name.0.map(char::from).iter().collect::<Self>().trim_end_matches('\0').into()
    }
}

pub(super) struct Dictionary<'a> {
    /// Each name, and a reader at its entry.
    pub entries: Vec<(Name, Reader<'a>)>,
    tree: &'a [u8],
}

impl<'a> Dictionary<'a> {
    pub fn read(data: &'a [u8], start: usize) -> Result<Self> {
        let count = usize::from(Reader::at(data, start.saturating_add(1)).u8("count of names")?);
        let tree = Reader::at(data, start + 8).bytes(4 * (count + 1), "search tree")?;
        let body = start + usize::from(Reader::at(data, start + 6).u16("entries' offset")?);
        let reader = &mut Reader::at(data, body);
        let size = usize::from(reader.u16("entry size")?);
        let names = &mut Reader::at(data, body + usize::from(reader.u16("names' offset")?));
        let entry = |number: usize| Ok((Name(names.array("name")?), Reader::at(data, body + 4 + size * number)));
        Ok(Self { entries: (0..count).map(entry).collect::<Result<_>>()?, tree })
    }

    pub fn names(&self) -> Vec<Name> {
        self.entries.iter().map(|(name, _)| *name).collect()
    }

    /// The stored tree if it is not the one that the names give, and otherwise nothing.
    pub fn unusual_tree(&self) -> Vec<u8> {
        if tree_of(&self.names()).as_flattened() == self.tree { Vec::new() } else { self.tree.into() }
    }
}

/// A dictionary of `names`, whose `entries` have `size` bytes each. `old_tree` is kept if it finds every name.
pub(super) fn write(names: &[Name], size: usize, entries: &[u8], old_tree: &[u8], what: &str) -> Result<Vec<u8>> {
    let count = names.len();
    let too_many = |_| Error::over_limit(format!("too many {what}")).expected("at most 255", count);
    let mut out = vec![0, u8::try_from(count).map_err(too_many)?];
    [16 + count * (20 + size), 8, 12 + 4 * count].into_iter().for_each(|word| out.put16(word as u16));
    let (nodes, _) = old_tree.as_chunks();
    let finds = |name: &Name| search(nodes, name.key()).and_then(|entry| names.get(entry)) == Some(name);
    if old_tree.len() == 4 * (count + 1) && names.iter().all(finds) {
        out.extend(old_tree);
    } else {
        out.extend(tree_of(names).as_flattened());
    }
    [size, 4 + size * count].into_iter().for_each(|word| out.put16(word as u16));
    out.extend(entries);
    out.extend(names.iter().flat_map(|name| name.0));
    Ok(out)
}

/// The bit that a node tests, the next node for a 0 and for a 1, and its entry.
type Node = [u8; 4];

/// The place in a node of the link that `key` follows.
fn link(node: Node, key: u128) -> usize {
    1 + (key >> (node[0] & ROOT_BIT) & 1) as usize
}

/// Follows `key` down past every node whose bit is above `floor`. Gives the last such node, and the place of its link.
fn descend(nodes: &[Node], key: u128, floor: Option<u8>) -> Option<(usize, usize)> {
    let (mut node, mut side) = (0, 1);
    loop {
        let next = usize::from(nodes.get(node)?[side]);
        let bit = nodes.get(next)?[0];
        if bit >= nodes[node][0] || Some(bit) <= floor {
            return Some((node, side));
        }
        (node, side) = (next, link(nodes[next], key));
    }
}

/// The only entry that can have `key`.
fn search(nodes: &[Node], key: u128) -> Option<usize> {
    descend(nodes, key, None).map(|(node, side)| nodes[usize::from(nodes[node][side])][3].into())
}

fn tree_of(names: &[Name]) -> Vec<Node> {
    let (mut nodes, mut keys) = (vec![[ROOT_BIT, 0, 0, 0]], vec![0]);
    for (entry, key) in names.iter().map(|name| name.key()).enumerate() {
        let found = descend(&nodes, key, None).map_or(0, |(node, side)| keys[usize::from(nodes[node][side])]);
        // A repeated name gets no node, so the first of its entries is found.
        let Some(bit) = (key ^ found).checked_ilog2().map(|bit| bit as u8) else { continue };
        let Some((parent, side)) = descend(&nodes, key, Some(bit)) else { continue };
        let (own, below) = (nodes.len() as u8, nodes[parent][side]);
        let mut node = [bit, below, below, entry as u8];
        node[link(node, key)] = own;
        nodes[parent][side] = own;
        nodes.push(node);
        keys.push(key);
    }
    let mut tree = in_pre_order(&nodes);
    tree.resize(names.len() + 1, [0; 4]);
    tree
}

fn in_pre_order(nodes: &[Node]) -> Vec<Node> {
    let (mut order, mut pending, mut numbers) = (Vec::new(), vec![0], [0; 256]);
    while let Some(number) = pending.pop() {
        numbers[number] = order.len() as u8;
        let node @ [bit, left, right, _] = nodes[number];
        order.push(node);
        pending.extend([right, left].map(usize::from).into_iter().filter(|&next| nodes[next][0] < bit));
    }
    let renumbered = |link: u8| numbers[usize::from(link)];
    order.into_iter().map(|[bit, left, right, entry]| [bit, renumbered(left), renumbered(right), entry]).collect()
}

#[test]
fn a_new_tree_finds_every_name_and_the_first_of_twins() {
    let mut names: Vec<Name> =
        (0..254_u32).map(|n| format!("t{}", n.wrapping_mul(2_654_435_761)).parse().unwrap()).collect();
    names.push(names[7]);
    let tree = tree_of(&names);
    assert_eq!(tree.len(), 256);
    for (entry, name) in names[..254].iter().enumerate() {
        assert_eq!(search(&tree, name.key()), Some(entry));
    }
}
