//! What `info` and `check` say of textures and models.

use std::collections::HashSet;

use parapara_core::{Error, Faults, Reader};
use parapara_nitro::textures::{Basis, Model, Name, TexelFormat, TextureFile};
use serde::Serialize;

use super::choosing;
use crate::model::{Description, Input};
use crate::text::{counted, json};

#[derive(Default, Serialize)]
struct Fields {
    textures: Vec<TextureFields>,
    palettes: Vec<PaletteFields>,
    models: Vec<ModelFields>,
}

#[derive(Serialize)]
struct TextureFields {
    name: String,
    width: usize,
    height: usize,
    format: TexelFormat,
    palette: Option<String>,
    paired_by: Option<Basis>,
}

#[derive(Serialize)]
struct PaletteFields {
    name: String,
    colour_count: usize,
}

#[derive(Serialize)]
struct ModelFields {
    name: String,
    vertices: u16,
    polygons: u16,
    bones: Vec<String>,
    meshes: Vec<String>,
    materials: Vec<MaterialFields>,
}

#[derive(Serialize)]
struct MaterialFields {
    name: String,
    texture: Option<String>,
    palette: Option<String>,
}

impl From<Model> for ModelFields {
    fn from(Model { name, bones, meshes, materials, vertices, polygons }: Model) -> Self {
        let text = |name: Name| name.to_string();
        let material = |(name, texture, palette): (Name, Option<Name>, Option<Name>)| MaterialFields {
            name: text(name),
            texture: texture.map(text),
            palette: palette.map(text),
        };
        let [bones, meshes] = [bones, meshes].map(|names| names.into_iter().map(text).collect());
        Self {
            name: text(name),
            vertices,
            polygons,
            bones,
            meshes,
            materials: materials.into_iter().map(material).collect(),
        }
    }
}

pub(super) fn describe(input: &Input, file: &TextureFile) -> Description {
    let models = file.models().unwrap_or_default().into_iter().map(ModelFields::from).collect();
    let mut fields = Fields { models, ..Fields::default() };
    if let Some(bank) = &file.bank {
        for (texture, pair) in bank.textures.iter().zip(choosing::pairs(input, file).0) {
            let (name, palette) =
                (texture.name.to_string(), pair.map(|pair| bank.palettes[pair.palette].name.to_string()));
            let (width, height, format, paired_by) =
                (texture.width, texture.height, texture.format, pair.map(|pair| pair.basis));
            fields.textures.push(TextureFields { name, width, height, format, palette, paired_by });
        }
        let palettes = bank.palettes.iter();
        fields.palettes =
            palettes.map(|own| PaletteFields { name: own.name.to_string(), colour_count: own.colours.len() }).collect();
    }
    let mut description = Description::new(&fields);
    for ModelFields { name, vertices, polygons, bones, meshes, materials } in &fields.models {
        description.line(
            format_args!("Model {name}"),
            format_args!("{}, {vertices} vertices", counted((*polygons).into(), "polygon")),
        );
        description.line("  Bones", bones.join(", "));
        description.line("  Meshes", meshes.join(", "));
        let material = |MaterialFields { name, texture, .. }: &MaterialFields| {
            texture.as_ref().map_or(name.clone(), |texture| format!("{name} ({texture})"))
        };
        description.line("  Materials", materials.iter().map(material).collect::<Vec<_>>().join(", "));
    }
    match file.bank {
        Some(_) => description.line("Textures", fields.textures.len()),
        None => description.line("Textures", "none; the game takes them from an NSBTX"),
    }
    for TextureFields { name, width, height, format, palette, paired_by } in &fields.textures {
        let palette = palette
            .as_ref()
            .zip(*paired_by)
            .map(|(palette, basis)| format!(", palette {palette} ({})", json::name_of(&basis)));
        description.line(
            format_args!("  {name}"),
            format_args!("{width}x{height} {}{}", format.name(), palette.unwrap_or_default()),
        );
    }
    file.bank.iter().for_each(|_| description.line("Palettes", fields.palettes.len()));
    for PaletteFields { name, colour_count } in &fields.palettes {
        description.line(format_args!("  {name}"), counted(*colour_count, "colour"));
    }
    description
}

/// A warning for each name that a material asks for, and that the model's own textures or palettes lack.
pub(super) fn unmet_materials(file: &TextureFile) -> Vec<Error> {
    let Some(bank) = &file.bank else { return Vec::new() };
    let unmet = |(material, texture, palette): (Name, Option<Name>, Option<Name>)| {
        let texture =
            texture.filter(|&name| bank.textures.iter().all(|own| own.name != name)).map(|name| ("texture", name));
        let palette =
            palette.filter(|&name| bank.palettes.iter().all(|own| own.name != name)).map(|name| ("palette", name));
        let (what, name) = texture.or(palette)?;
        Some(Error::malformed(format!("the material {material} names the {what} {name}, which the file lacks")))
    };
    file.models().unwrap_or_default().into_iter().flat_map(|model| model.materials).filter_map(unmet).collect()
}

pub(super) fn faults(input: &Input, file: &TextureFile) -> Faults {
    let mut faults = Faults::default();
    let stated = input.blob.head(12).and_then(|head| Reader::at(&head, 8).u32("")).map_or(0, u64::from);
    if stated > input.blob.size() {
        faults.warn(
            Error::malformed("too large; the content is whole").at("file size", 8).expected(input.blob.size(), stated),
        );
    }
    file.models().err().into_iter().chain(unmet_materials(file)).for_each(|error| faults.warn(error));
    let Some(bank) = &file.bank else { return faults };
    let (table, mut seen) = (bank.colour_table(), HashSet::new());
    let names = bank
        .textures
        .iter()
        .map(|own| ("texture", own.name))
        .chain(bank.palettes.iter().map(|own| ("palette", own.name)));
    for (what, name) in names.filter(|&name| !seen.insert(name)) {
        faults.warn(Error::malformed(format!("the {what} name {name} is there twice, and the console finds only one")));
    }
    for (texture, pair) in bank.textures.iter().zip(choosing::pairs(input, file).0) {
        if texture.lacks_colours(table.from(pair.map(|pair| pair.palette))) {
            faults.warn(Error::malformed(format!("the texture {} uses colours that its palette lacks", texture.name)));
        }
    }
    faults
}
