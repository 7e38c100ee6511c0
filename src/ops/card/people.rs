//! The authors of a collection, told apart by ID because names change and repeat.

use std::cmp::Reverse;
use std::collections::HashMap;

use parapara_flipnote::Timestamp;
use serde::{Serialize, Serializer};

use super::record::person_id;
use super::{Catalogue, copies};
use crate::text::{dates, fold};

/// Someone who saved or started notes, or made a version that one is based on. It serializes as `card authors` prints.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Person {
    /// Their ID. For notes that were converted from a DSi's, it is the DSi's.
    pub id: String,
    /// Every name that they used, the commonest first.
    pub names: Vec<String>,
    /// How many notes they saved last.
    pub saved: usize,
    /// How many notes they started.
    pub started: usize,
    /// The date of the earliest note that they saved.
    #[serde(serialize_with = "as_wall_time")]
    pub first_saved: Option<Timestamp>,
    /// The date of the latest.
    #[serde(serialize_with = "as_wall_time")]
    pub last_saved: Option<Timestamp>,
}

fn as_wall_time<S: Serializer>(time: &Option<Timestamp>, serializer: S) -> Result<S::Ok, S::Error> {
    time.map(|time| dates::wall_time(time).to_string()).serialize(serializer)
}

impl Catalogue {
    /// Everyone whom the notes name, those who saved the most first. Copies of a note count once.
    pub fn people(&self) -> Vec<Person> {
        let mut found: HashMap<String, (Person, HashMap<String, usize>)> = HashMap::new();
        for note in copies::distinct(&self.notes) {
            let (authors, date) = (&note.metadata.authors, note.metadata.modified);
            for author in [&authors.root, &authors.parent, &authors.current] {
                let (_, uses) = found.entry(person_id(author)).or_default();
                *uses.entry(author.display_name()).or_default() += 1;
            }
            found.entry(person_id(&authors.root)).or_default().0.started += 1;
            let (person, _) = found.entry(person_id(&authors.current)).or_default();
            person.saved += 1;
            person.first_saved = Some(person.first_saved.map_or(date, |first| first.min(date)));
            person.last_saved = person.last_saved.max(Some(date));
        }
        let mut people = Vec::new();
        for (id, (person, uses)) in found {
            let mut names: Vec<_> = uses.keys().cloned().collect();
            names.sort_by_cached_key(|name| (Reverse(uses[name]), fold(name), name.clone()));
            people.push(Person { id, names, ..person });
        }
        people.sort_by_cached_key(|person| (Reverse((person.saved, person.started)), person.id.clone()));
        people
    }
}
