//! Small files of each kind.

use serde_json::json;

use crate::canvas::Canvas;
use crate::support::Desk;

pub const BLACK: [u8; 4] = [0, 0, 0, 255];
pub const WHITE: [u8; 4] = [255; 4];

/// The colour `number` of 32,768, exactly as the console has it.
pub fn colour(number: usize) -> [u8; 4] {
    parapara::nitro::graphics::Colour((number * 4099 % 0x8000) as u16).to_rgba()
}

/// 32x16 pixels of so many colours.
pub fn stripes(colours: usize) -> Canvas {
    Canvas::drawn(32, 16, |x, y| colour(1 + (x + 32 * y) % colours))
}

/// Makes `name.nsbtx`, from the folder `name`.
pub fn texture_file(desk: &Desk, name: &str, textures: &[(&str, Canvas)]) {
    textures.iter().for_each(|(own, picture)| _ = picture.clone().save(desk, &format!("{name}/{own}.png")));
    desk.run(&format!("import {name} -o {name}.nsbtx"));
}

fn words(values: &[usize]) -> Vec<u8> {
    values.iter().flat_map(|&value| (value as u32).to_le_bytes()).collect()
}

/// A list of one name, with a 32-bit entry. It has 40 bytes.
fn dictionary(name: &str, entry: usize) -> Vec<u8> {
    let mut list = [0, 1, 40, 0, 8, 0, 16, 0, 0x7F, 1, 0, 0, 0, 0, 1, 0, 4, 0, 8, 0].to_vec();
    list.extend(words(&[entry]).into_iter().chain(name.bytes()));
    list.resize(40, 0);
    list
}

/// An NSBMD with the textures of `nsbtx`, whose one material names `texture` and `palette`.
pub fn model(nsbtx: &[u8], texture: &str, palette: &str) -> Vec<u8> {
    let users = 124 | 1 << 16;
    let materials = [
        vec![44, 0, 84, 0],
        dictionary("paint", 0),
        dictionary(texture, users),
        dictionary(palette, users),
        vec![0; 4],
    ];
    let mut head = words(&[0, 0, 104, 232]);
    head.resize(0x24, 0);
    head.extend([24, 0, 6, 0]);
    head.resize(0x40, 0);
    let body =
        [dictionary("house", 48), head, dictionary("root", 0), materials.concat(), dictionary("roof", 0)].concat();
    let blocks = [b"MDL0".to_vec(), words(&[8 + body.len()]), body, nsbtx[20..].to_vec()];
    let size = 24 + blocks.concat().len();
    [b"BMD0\xFF\xFE\x02\0".to_vec(), words(&[size, 16 | 2 << 16, 24, 32 + blocks[2].len()]), blocks.concat()].concat()
}

/// A font of 8x10 cells. `H` is 5x6 and `x` 4x4, both solid, on a baseline of 8; the fallback `?` is one dot.
pub fn font(desk: &Desk, name: &str, encoding: &str) {
    let sheet = Canvas::drawn(16 * 9 + 1, 23, |_, _| WHITE);
    sheet
        .filled([1, 8, 1, 1], BLACK)
        .filled([10, 3, 5, 6], BLACK)
        .filled([19, 5, 4, 4], BLACK)
        .save(desk, "made/font.png");
    let document = json!({
        "version": 1, "format": "nftr", "sheet": "font.png", "columns": 16, "encoding": encoding, "cell_width": 8,
        "cell_height": 10, "depth": 2, "baseline": 8, "line_height": 11, "fallback": 0,
        "default_widths": {"left": 0, "width": 8, "advance": 8},
        "glyphs": [
            {"cell": 0, "chars": "?", "left": 0, "width": 1, "advance": 2},
            {"cell": 1, "chars": "H", "left": 0, "width": 5, "advance": 6},
            {"cell": 2, "chars": "x", "left": 0, "width": 4, "advance": 5},
        ],
        "layout": {"maps": [{"first": 72, "last": 72, "kind": "run"}, {"first": 63, "last": 120, "kind": "table"}]},
    });
    desk.put("made/font.json", document.to_string()).run(&format!("import made/font.json -o {name}"));
}

pub fn messages(desk: &Desk, name: &str, encoding: &str, texts: &[&str]) {
    let messages: Vec<_> = texts.iter().map(|text| json!({"text": text})).collect();
    desk.put("made/messages.json", json!({"encoding": encoding, "messages": messages}).to_string());
    desk.run(&format!("import made/messages.json -o {name}"));
}

/// A TrueType font in which each of `characters` is a block of 300x600 units, but `x`, which is 400 high.
pub fn true_type(characters: &str) -> Vec<u8> {
    let shorts = |values: &[i32]| values.iter().flat_map(|&value| (value as u16).to_be_bytes()).collect::<Vec<_>>();
    let longs = |values: &[usize]| values.iter().flat_map(|&value| (value as u32).to_be_bytes()).collect::<Vec<_>>();
    let block = |height| {
        [shorts(&[1, 0, 0, 300, height, 3, 0]), vec![1; 4], shorts(&[0, 0, 300, 0, 0, height, 0, -height])].concat()
    };
    let mut codes: Vec<_> =
        characters.chars().map(|own| [own as usize, own as usize, if own == 'x' { 2 } else { 1 }]).collect();
    codes.sort();
    let size = block(0).len() as i32 / 2;
    let tables = [
        (
            "cmap",
            [
                shorts(&[0, 1, 3, 10, 0, 12, 12, 0]),
                longs(&[16 + 12 * codes.len(), 0, codes.len()]),
                longs(&codes.concat()),
            ]
            .concat(),
        ),
        ("glyf", [block(600), block(400)].concat()),
        ("head", [shorts(&[1, 0, 0, 0, 0, 0, 0x5F0F, 0x3CF5, 0, 1000]), vec![0; 34]].concat()),
        ("hhea", [shorts(&[1, 0, 800, -200]), vec![0; 26], shorts(&[3])].concat()),
        ("hmtx", shorts(&[400, 0, 400, 0, 400, 0])),
        ("loca", shorts(&[0, 0, size, 2 * size])),
        ("maxp", shorts(&[0, 0x5000, 3])),
    ];
    let (mut file, mut body) = (shorts(&[1, 0, tables.len() as i32, 0, 0, 0]), Vec::new());
    for (tag, table) in &tables {
        file.extend(tag.bytes().chain(longs(&[0, 12 + 16 * tables.len() + body.len(), table.len()])));
        body.extend(table);
    }
    [file, body].concat()
}
