//! Other programs read what is written, and real files take edits.

use std::process::Command;

use super::samples::{font, messages};
use super::textures::{FORMATS, suiting};
use crate::canvas::Canvas;
use crate::support::{Desk, Ran, corpus};

const READ_WITH_PYTHON: &str = r#"
import csv, json
from pathlib import Path
import ndspy.bmg, ndspy.color, ndspy.texture, numpy
from PIL import Image, ImageDraw, ImageFont

def five_bits(picture):
    pixels = numpy.asarray(picture.convert("RGBA")) >> 3
    return pixels * (pixels[..., 3:] > 0)

ndspy.color.prepareLUTs()
files = list(Path().glob("*.nsbtx"))
assert len(files) == 8
for path in files:
    file = ndspy.texture.NSBTX(path.read_bytes())
    [(_, texture)] = file.textures
    # Its own renderAsImage fails on the colours as it has read them.
    colours = [ndspy.color.pack(*colour) for _, palette in file.palettes for colour in palette.colors]
    parts = texture.data1, texture.data2, texture.format, texture.width, texture.height
    drawn = ndspy.texture.renderTextureDataAsImage(*parts, colours, texture.isColor0Transparent)
    assert (five_bits(drawn) == five_bits(Image.open(path.with_suffix(".png")))).all(), path

for encoding in ["utf-8", "utf-16", "shift-jis", "windows-1252"]:
    first, second = ndspy.bmg.BMG(Path(f"{encoding}.bmg").read_bytes()).messages[:2]
    before, escape, after = first.stringParts
    assert (before, escape.type, bytes(escape.data), after) == ("§ a\n", 255, b"\0\0\2\0", "{")
    assert second.stringParts == ['"×"\\']
assert list(csv.reader(open("a.csv", encoding="utf-8-sig", newline="")))[2] == ["1", '"×"\\', ""]

ours = numpy.asarray(Image.open("line.png").convert("RGBA"))[..., 3]
theirs = Image.new("L", ours.shape[::-1])
ImageDraw.Draw(theirs).text((0, 0), "Hx?H", 255, ImageFont.truetype("a.bdf", 10))
assert ours.any() and (numpy.asarray(theirs) == ours).all()
"#;

#[test]
#[ignore = "needs Python with ndspy and Pillow"]
fn ndspy_and_freetype_read_what_is_written() {
    let desk = Desk::new();
    let photo = Canvas::drawn(64, 32, |x, y| [4 * x as u8, 8 * y as u8, (x * y) as u8, if x == y { 0 } else { 255 }]);
    for (name, format, picture) in
        FORMATS.map(|own| (own, own, suiting(own))).into_iter().chain([("photo", "tex4x4", photo)])
    {
        picture.clone().save(&desk, "in/a.png");
        desk.run(&format!("import in/a.png --texture-format {format} --force -o in/a.nsbtx"));
        picture.filled([9, 9, 5, 5], [255; 4]).save(&desk, "in/a.png");
        desk.run(&format!("import in/a.png --into in/a.nsbtx -o {name}.nsbtx"));
        desk.run(&format!("convert {name}.nsbtx -o {name}.png"));
    }
    for encoding in ["utf-8", "utf-16", "shift-jis", "windows-1252"] {
        messages(&desk, &format!("{encoding}.bmg"), encoding, &["§ a\n{ff00000200}{{", "\"×\"\\"]);
    }
    font(&desk, "a.nftr", "utf-16");
    for words in ["utf-8.bmg -o a.csv", "a.nftr -o a.bdf", "a.nftr --text Hx?H -o line.png"] {
        desk.run(&format!("convert {words}"));
    }
    Ran::expecting(0, Command::new("python3").args(["-c", READ_WITH_PYTHON]).current_dir(desk.path("")));
}

fn real_files(extensions: &[&str]) -> Vec<std::path::PathBuf> {
    let files = corpus().join("nitro/assets").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> =
        files.filter(|path| extensions.iter().any(|own| path.extension() == Some(own.as_ref()))).collect();
    assert!(files.len() > 10);
    files
}

#[test]
#[ignore = "needs the corpus and gettext"]
fn gettext_accepts_every_catalogue_and_its_translation_comes_back() {
    for path in real_files(&["bmg"]) {
        let desk = Desk::new();
        desk.put("a.bmg", std::fs::read(&path).unwrap()).run("convert a.bmg -o a.po");
        // msgen copies each source as its translation, and wraps and escapes it in gettext's own way.
        for words in ["msgfmt --check a.po", "msgen --force-po --width 30 a.po -o en.po", "msgfmt --check en.po"] {
            let (program, rest) = words.split_once(' ').unwrap();
            Ran::expecting(0, Command::new(program).args(rest.split(' ')).current_dir(desk.path("")));
        }
        let ran = desk.run("import en.po --into a.bmg -o b.bmg");
        assert!(
            desk.read("b.bmg") == desk.read("a.bmg") && !ran.messages().contains("not translated"),
            "{}",
            path.display()
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_real_texture_takes_an_edit_and_no_other_changes() {
    use parapara::nitro::textures::{Bank, Repaint, Shortage, TextureFile};
    let mut edits = 0;
    for path in real_files(&["nsbtx", "nsbmd"]) {
        let bytes = std::fs::read(&path).unwrap();
        let file =
            TextureFile::parse(&parapara::nitro::compression::detect(&bytes).map_or(bytes, |found| found.1)).unwrap();
        let Some(bank) = &file.bank else { continue };
        let pairs = &bank.pairs(&file.models().unwrap());
        let pictures = |bank: &Bank| -> Vec<Vec<_>> {
            let (table, visible) = (bank.colour_table(), |pixel: [u8; 4]| if pixel[3] == 0 { [0; 4] } else { pixel });
            let drawn =
                bank.textures.iter().zip(pairs).map(|(own, pair)| own.draw(table.from(pair.map(|pair| pair.palette))));
            drawn.map(|own| own.into_rgba().into_iter().map(visible).collect()).collect()
        };
        let before = pictures(bank);
        for texture in 0..before.len() {
            let (mut edited, mut wanted) = (file.clone(), before.clone());
            wanted[texture][..8].fill([255, 0, 255, 255]);
            let edit = Repaint {
                texture,
                pairs,
                pixels: &wanted[texture],
                format: None,
                shortage: Shortage::Reduce,
                most_colours: None,
            };
            let result = edited.bank.as_mut().unwrap().repaint(edit).unwrap();
            let after = pictures(&TextureFile::read(&edited.to_bytes().unwrap()).unwrap().bank.unwrap());
            let wrong = after.concat().iter().zip(wanted.concat()).filter(|(got, wanted)| *got != wanted).count();
            assert_eq!(wrong, result.approximated, "{} {texture}", path.display());
            assert!((0..before.len()).all(|other| other == texture || after[other] == before[other]));
            edits += 1;
        }
    }
    assert!(edits > 250);
}

#[test]
#[ignore = "needs the corpus"]
fn real_multi_cells_find_their_companions() {
    let (desk, folder) = (Desk::new(), corpus().join("nitro/assets"));
    let entries: Vec<serde_json::Value> =
        serde_json::from_slice(&std::fs::read(folder.join("expected.json")).unwrap()).unwrap();
    let sets: Vec<_> = entries.iter().filter_map(|entry| entry["files"].as_object()).collect();
    assert_eq!(sets.len(), 5);
    for set in sets {
        let mut command = desk.command("convert --animation 0 --force -o a.gif");
        let ran = Ran::expecting(0, command.arg(folder.join(set["nmar"].as_str().unwrap())));
        set.iter().filter(|(role, _)| *role != "nmar").for_each(|(_, name)| _ = ran.says(name.as_str().unwrap()));
    }
}
