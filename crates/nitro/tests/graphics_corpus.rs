//! Real graphics files: their fields account for their bytes, and their pictures are the expected ones.

mod support;

use std::path::PathBuf;

use parapara_nitro::graphics::*;
use serde_json::Value;
use sha2::{Digest, Sha256};

fn folder() -> PathBuf {
    support::corpus().join("nitro/graphics")
}

#[test]
#[ignore = "needs the corpus"]
fn files_are_rebuilt_from_their_fields() {
    let (mut count, mut odd) = (0, Vec::new());
    for path in folder().read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let data = std::fs::read(&path).unwrap();
        let rebuilt = match &data[..4] {
            b"RLCN" | b"RPCN" => Palette::parse(&data).map(|file| (file.to_bytes(), file.framing)),
            b"RGCN" => Tiles::parse(&data).map(|file| (file.to_bytes(), file.framing)),
            b"RCSN" => Screen::parse(&data).map(|file| (file.to_bytes(), file.framing)),
            b"RECN" => Cells::parse(&data).map(|file| (file.to_bytes(), file.framing)),
            b"RNAN" => Animations::parse(&data).map(|file| (file.to_bytes(), file.framing)),
            _ => continue,
        };
        let (bytes, framing) = rebuilt.unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        assert!(bytes.unwrap() == data, "{}", path.display());
        count += 1;
        odd.extend(
            serde_json::to_value(framing).unwrap().get("residue").map(|residue| (path, residue.to_string().len())),
        );
    }
    println!("{count} files; with a residue: {odd:?}");
    assert!(count > 200 && odd.len() * 50 < count);
}

#[test]
#[ignore = "needs the corpus"]
fn pictures_are_the_expected_ones() {
    let sets: Vec<Value> = serde_json::from_slice(&std::fs::read(folder().join("expected.json")).unwrap()).unwrap();
    let mut wrong = Vec::new();
    for set in sets.iter().filter(|set| set["files"]["ncgr"].is_string() && set["files"]["nclr"].is_string()) {
        let read = |role: &str| std::fs::read(folder().join(set["files"][role].as_str().unwrap())).unwrap();
        let (palette, tiles) = (Palette::parse(&read("nclr")).unwrap(), Tiles::parse(&read("ncgr")).unwrap());
        let drawings = match set["kind"].as_str().unwrap() {
            "sheet" => vec![(Drawing::sheet(&tiles, None).ok(), set)],
            "screen" => vec![(Drawing::screen(&Screen::parse(&read("nscr")).unwrap(), &tiles).ok(), set)],
            _ => {
                let bank = Cells::parse(&read("ncer")).unwrap();
                let drawings =
                    bank.cells.iter().map(|cell| Drawing::cell(cell, bank.mapping, &tiles, palette.extended));
                drawings.zip(set["cells"].as_array().unwrap()).collect()
            }
        };
        for (drawing, expected) in drawings {
            let hash = drawing.map(|drawing| {
                let pixels = drawing.paint(&tiles).rgba(&palette.placed(), false).into_iter();
                let narrowed: Vec<u8> =
                    pixels.flat_map(|[r, g, b, a]| if a == 0 { [0; 4] } else { [r >> 3, g >> 3, b >> 3, a] }).collect();
                base16ct::lower::encode_string(&Sha256::digest(narrowed))
            });
            if hash.as_deref() != expected["rgba5_sha256"].as_str() {
                wrong.push(set["files"].to_string());
            }
        }
    }
    wrong.dedup();
    assert_eq!(wrong, Vec::<String>::new());
}
