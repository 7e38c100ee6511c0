//! What `info` says of a graphics file.

use parapara_nitro::graphics::{Animations, Cells, Palette, Screen, Tiles};
use serde_json::{Value, json};

use super::Graphic;
use crate::model::Description;
use crate::text::counted;

pub(super) fn describe(graphic: &Graphic) -> Description {
    match graphic {
        Graphic::Palette(palette) => of_palette(palette),
        Graphic::Tiles(tiles) => of_tiles(tiles),
        Graphic::Screen(screen) => of_screen(screen),
        Graphic::Cells(cells) => of_cells(cells),
        Graphic::Animations(animations) => of_animations(animations),
    }
}

/// A value by the name that manifests give it.
fn word(value: Value) -> String {
    value.as_str().unwrap_or_default().replace('_', " ")
}

fn of_palette(palette: &Palette) -> Description {
    let Palette { depth, extended, slots, colours, .. } = palette;
    let mut description =
        Description::new(json!({ "depth": depth, "extended": extended, "slots": slots, "colours": colours }));
    let extended = if *extended { ", extended" } else { "" };
    description.line("Colours", format_args!("{}, for {} bits a pixel{extended}", colours.len(), *depth as u8));
    slots.iter().for_each(|slots| description.line("Slots", format_args!("{slots:?}")));
    description
}

fn of_tiles(tiles: &Tiles) -> Description {
    let [width, height] = [0, 1].map(|side| tiles.size.map(|size| 8 * u32::from(size[side])));
    let mut description = Description::new(json!({
        "depth": tiles.depth, "tile_count": tiles.count(), "width": width, "height": height, "linear": tiles.linear,
    }));
    let layout = if tiles.linear { ", stored as a bitmap" } else { "" };
    description.line("Tiles", format_args!("{}, at {} bits a pixel{layout}", tiles.count(), tiles.depth as u8));
    description.line(
        "Size",
        width.zip(height).map_or("none of its own".into(), |(width, height)| format!("{width}x{height}")),
    );
    description
}

fn of_screen(screen: &Screen) -> Description {
    let tiles_needed = screen.entries.iter().map(|entry| entry.tile + 1).max().unwrap_or(0);
    let Screen { width, height, colour_mode, kind, .. } = screen;
    let mut description = Description::new(json!({
        "width": width, "height": height, "colour_mode": colour_mode, "kind": kind, "tiles_needed": tiles_needed,
    }));
    description.line("Size", format_args!("{width}x{height}, {}", word(json!(kind))));
    description.line(
        "Needs",
        format_args!("{}, and {} colours", counted(tiles_needed.into(), "tile"), word(json!(colour_mode))),
    );
    description
}

fn of_cells(bank: &Cells) -> Description {
    let mut description = Description::new(json!({ "mapping": bank.mapping, "cells": bank.cells }));
    description.line("Mapping", word(json!(bank.mapping)));
    for (number, cell) in bank.cells.iter().enumerate() {
        let area = cell.area().map(|[left, top, width, height]| format!(", {width}x{height} at {left}, {top}"));
        description
            .line(format_args!("Cell {number}"), counted(cell.objects.len(), "object") + &area.unwrap_or_default());
    }
    description
}

fn of_animations(bank: &Animations) -> Description {
    let mut description = Description::new(json!({ "animations": bank.animations }));
    for (number, sequence) in bank.animations.iter().enumerate() {
        let name = bank.labels.as_ref().and_then(|labels| labels.names.get(number));
        description.fields["animations"][number]["name"] = json!(name);
        let seconds = sequence.frames.iter().map(|step| f64::from(step.duration)).sum::<f64>() / 60.0;
        let (frames, name) =
            (counted(sequence.frames.len(), "frame"), name.map(|name| format!("{name}: ")).unwrap_or_default());
        description.line(
            format_args!("Animation {number}"),
            format_args!("{name}{frames}, {seconds:.2} s, {}", word(json!(sequence.mode))),
        );
    }
    description
}
