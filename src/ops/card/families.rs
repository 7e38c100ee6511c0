//! Notes and their spin-offs, as a tree for each root.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};

use parapara_flipnote::Author;
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use super::lineage::{family_name, is_own_parent, is_root, unversioned};
use super::record::person_id;
use super::{Catalogue, Filter, Record, copies};

/// The notes that descend from one root. It serializes as `card families` prints.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Family<'a> {
    /// The tree as a flat list, with the root first and each member followed by its descendants.
    pub members: Vec<Relative<'a>>,
}

/// One note of a [`Family`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Relative<'a> {
    /// Who saved it, and under what filename.
    pub author: &'a Author,
    /// The note, or `None` if it is not in the collection and is known only from its descendants' headers.
    pub note: Option<&'a Record>,
    /// How many members lie above it in the tree. Only the root, and other versions of it, have 0.
    pub depth: usize,
    /// Whether its own parent is unknown, so that generations may be missing between it and the root.
    pub after_gap: bool,
}

impl Catalogue {
    /// The families that have a spin-off and a note that `filter` takes, the largest first.
    ///
    /// Make the catalogue itself without a filter, or the notes that were left out will count as missing.
    pub fn families(&self, filter: &Filter) -> Vec<Family<'_>> {
        let mut by_root: BTreeMap<_, Vec<&Record>> = BTreeMap::new();
        for note in copies::distinct(&self.notes) {
            by_root.entry(root_of(note)).or_default().push(note);
        }
        // Every copy is tried, because copies differ in their folders and stickers.
        let chosen: HashSet<_> = self.notes.iter().filter(|note| filter.accepts(note)).map(Record::identity).collect();
        let is_chosen = |member: &Relative<'_>| member.note.is_some_and(|note| chosen.contains(&note.identity()));
        let mut families: Vec<_> = by_root.into_values().flat_map(families_of).collect();
        families.retain(|Family { members }| {
            members.iter().any(|member| member.depth > 0) && members.iter().any(is_chosen)
        });
        families.sort_by_key(|family| Reverse(family.note_count()));
        families
    }
}

fn root_of(note: &Record) -> (String, &str) {
    let root = &note.metadata.authors.root;
    (person_id(root), family_name(&root.filename))
}

/// Where a member hangs in its tree.
#[derive(Clone, Copy, PartialEq)]
enum Link {
    Root,
    /// Under the member with this index.
    Parent(usize),
    /// Somewhere under the root.
    Unknown,
}

impl Family<'_> {
    /// How many of its members are in the collection.
    pub fn note_count(&self) -> usize {
        self.members.iter().filter(|member| member.note.is_some()).count()
    }
}

/// The families among `notes`, whose roots have one author and one [`family_name`].
///
/// That is one family, unless the clocks of several roots start alike, as they do in an emulator. Notes whose way to
/// their root is unknown could then belong to any of them, and stay apart.
fn families_of(mut notes: Vec<&Record>) -> Vec<Family<'_>> {
    notes.sort_by_key(|note| note.metadata.modified);
    let (members, links) = link(&notes);
    let (mut by_root, mut after_gaps) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
    for tree in trees(&members, &links) {
        let top = &tree[0];
        if top.after_gap { &mut after_gaps } else { by_root.entry(unversioned(&top.author.filename)).or_default() }
            .extend(tree);
    }
    let mut families: Vec<_> = by_root.into_values().map(|members| Family { members }).collect();
    if let [family] = &mut families[..] {
        family.members.extend(after_gaps);
    } else if !after_gaps.is_empty() {
        let root = Relative { author: &notes[0].metadata.authors.root, note: None, depth: 0, after_gap: false };
        families.push(Family { members: [root].into_iter().chain(after_gaps).collect() });
    }
    families
}

/// The notes, followed by their missing parents, and the link of each.
fn link<'a>(notes: &[&'a Record]) -> (Vec<Relative<'a>>, Vec<Link>) {
    let member = |author, note| Relative { author, note, depth: 0, after_gap: false };
    let mut members: Vec<_> = notes.iter().map(|&note| member(&note.metadata.authors.current, Some(note))).collect();
    let (root, mut links) = (&notes[0].metadata.authors.root, vec![Link::Unknown; notes.len()]);
    // An edit replaces a note's file, so if the very version that is named has gone, the latest stands in for it.
    let (mut exact, mut latest) = (HashMap::new(), HashMap::new());
    for (index, &Relative { author, .. }) in members.iter().enumerate() {
        exact.insert(author.filename.as_str(), index);
        latest.insert(unversioned(&author.filename), index);
    }
    for (index, note) in notes.iter().enumerate() {
        let (parent, current) = (&note.metadata.authors.parent, &note.metadata.authors.current);
        links[index] = if is_own_parent(&parent.filename, &current.filename) {
            // A note that is based on no other names itself as its parent.
            if person_id(current) == person_id(root) { Link::Root } else { Link::Unknown }
        } else if let Some(&found) = exact.get(parent.filename.as_str()).or(latest.get(unversioned(&parent.filename))) {
            Link::Parent(found)
        } else {
            latest.insert(unversioned(&parent.filename), members.len());
            members.push(member(parent, None));
            links.push(if is_root(&parent.filename, &root.filename) { Link::Root } else { Link::Unknown });
            Link::Parent(members.len() - 1)
        };
    }
    (members, links)
}

/// Each member with no known parent, followed by its descendants. The walk has a stack of its own, since a
/// chain of spin-offs can be of any length.
fn trees<'a>(members: &[Relative<'a>], links: &[Link]) -> Vec<Vec<Relative<'a>>> {
    let mut children = vec![Vec::new(); members.len()];
    for (index, &link) in links.iter().enumerate() {
        if let Link::Parent(parent) = link {
            children[parent].push(index);
        }
    }
    let linked_as = |link| (0..links.len()).filter(move |&index| links[index] == link);
    // What is still unvisited after these two is in or under a cycle, which only a false header can make.
    let tops = linked_as(Link::Root).chain(linked_as(Link::Unknown)).chain(0..links.len());
    let (mut trees, mut is_visited) = (Vec::new(), vec![false; members.len()]);
    for top in tops {
        let after_gap = links[top] != Link::Root;
        let (mut tree, mut stack) = (Vec::new(), vec![(top, usize::from(after_gap))]);
        while let Some((index, depth)) = stack.pop() {
            if !std::mem::replace(&mut is_visited[index], true) {
                tree.push(Relative { depth, after_gap: after_gap && index == top, ..members[index] });
                stack.extend(children[index].iter().rev().map(|&child| (child, depth + 1)));
            }
        }
        if !tree.is_empty() {
            trees.push(tree);
        }
    }
    trees
}

impl Serialize for Family<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let root = self.members.first().map(|root| root.author);
        let mut fields = serializer.serialize_struct("Family", 4)?;
        fields.serialize_field("root_author", &root.map(Author::display_name))?;
        fields.serialize_field("root_id", &root.map(|root| &root.id))?;
        fields.serialize_field("notes", &self.note_count())?;
        fields.serialize_field("members", &self.members)?;
        fields.end()
    }
}

impl Serialize for Relative<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Relative", 7)?;
        fields.serialize_field("path", &self.note.map(|note| note.path.to_string_lossy()))?;
        fields.serialize_field("author", &self.author.display_name())?;
        fields.serialize_field("id", &self.author.id)?;
        fields.serialize_field("filename", &self.author.filename)?;
        fields.serialize_field("modified", &self.note.map(Record::modified))?;
        fields.serialize_field("depth", &self.depth)?;
        fields.serialize_field("after_gap", &self.after_gap)?;
        fields.end()
    }
}
