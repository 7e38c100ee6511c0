//! The names in an MDL0 block. The geometry itself is not read.

use parapara_core::{Reader, Result, Within};

use super::Name;
use super::dictionary::Dictionary;

pub(super) const MAGIC: &[u8; 4] = b"MDL0";
const BONES_AT: usize = 0x40;
const COUNTS_AT: usize = 0x24;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Model {
    pub name: Name,
    pub bones: Vec<Name>,
    pub meshes: Vec<Name>,
    /// The name of each material, of its texture and of its palette.
    pub materials: Vec<(Name, Option<Name>, Option<Name>)>,
    pub vertices: u16,
    pub polygons: u16,
}

pub(super) fn read(block: &[u8]) -> Result<Vec<Model>> {
    let model = |(name, mut entry): (Name, Reader<'_>)| {
        read_one(block, name, entry.size("model's offset")?).within(format_args!("model {name}"))
    };
    Dictionary::read(block, 8)
        .and_then(|list| list.entries.into_iter().map(model).collect::<Result<_>>())
        .within("MDL0")
}

fn read_one(block: &[u8], name: Name, start: usize) -> Result<Model> {
    let reader = &mut Reader::at(block, start.saturating_add(8));
    let mut offset = |field| reader.size(field).map(|offset| start.saturating_add(offset));
    let (materials, meshes) = (offset("materials' offset")?, offset("meshes' offset")?);
    let lists = &mut Reader::at(block, materials);
    let mut names_by_material = || -> Result<[Option<Name>; 256]> {
        let (list, mut names) = (usize::from(lists.u16("list's offset")?), [None; 256]);
        for (name, mut entry) in Dictionary::read(block, materials + list)?.entries {
            let (at, count) = (usize::from(entry.u16("users' offset")?), entry.u8("count of users")?);
            for &material in Reader::at(block, materials + at).bytes(count.into(), "users")? {
                names[usize::from(material)].get_or_insert(name);
            }
        }
        Ok(names)
    };
    let (textures, palettes) = (names_by_material()?, names_by_material()?);
    let own = Dictionary::read(block, materials + 4)?.names().into_iter().enumerate();
    let counts = &mut Reader::at(block, start + COUNTS_AT);
    Ok(Model {
        name,
        bones: Dictionary::read(block, start + BONES_AT)?.names(),
        meshes: Dictionary::read(block, meshes)?.names(),
        materials: own.map(|(number, name)| (name, textures[number], palettes[number])).collect(),
        vertices: counts.u16("vertex count")?,
        polygons: counts.u16("polygon count")?,
    })
}
