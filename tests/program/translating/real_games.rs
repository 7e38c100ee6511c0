//! Random paint on real screens and cells.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};

use super::{CLEAR, Canvas};
use crate::support::{Desk, Ran, corpus};

const EDITS: usize = 30;
/// What a game can have no room for.
const REFUSALS: [&str; 5] = ["too many tiles", "are drawn with too", "hold its key", "does not hold", "no entry there"];

fn copy(from: &Path, desk: &Desk, to: &str) {
    for file in walkdir::WalkDir::new(from).into_iter().flatten().filter(|file| file.file_type().is_file()) {
        desk.put(Path::new(to).join(file.path().strip_prefix(from).unwrap()), fs::read(file.path()).unwrap());
    }
}

/// Dots and erasures in a tile's own colours, and whole tiles in the colour of some other place.
fn painted(mut canvas: Canvas, random: &mut ChaCha8Rng) -> Canvas {
    let (old, mut below) = (canvas.clone(), |end: usize| random.next_u32() as usize % end);
    let shown: Vec<_> = (0..old.0.pixels.len()).filter(|&at| old.0.pixels[at][3] > 0).collect();
    let mut squares = Vec::new();
    for _ in 0..6 {
        let [x, y] = [old.0.width, old.0.height].map(|side| below(side / 8) * 8);
        if squares.contains(&[x, y]) || shown.is_empty() {
            continue;
        }
        squares.push([x, y]);
        canvas = match below(3) {
            0 => canvas
                .filled([x, y, 8, 8], CLEAR)
                .filled([x, y + below(4), 1 + below(8), 3], old.0.pixels[shown[below(shown.len())]]),
            1 => canvas.filled([x + below(4), y + below(4), 4, 4], old.at(x + below(8), y + below(8))),
            _ => canvas.filled([x + below(6), y, 2, 8], CLEAR),
        };
    }
    canvas
}

fn paint_on(game: &str, random: &mut ChaCha8Rng) -> usize {
    let desk = Desk::new();
    ["game", "one_by_one"].iter().for_each(|name| copy(&corpus().join("nitro/games").join(game), &desk, name));
    let results = desk.run("convert game --only pictures --pairings p.json --json -o old").json_lines();
    let pairings: serde_json::Value = serde_json::from_slice(&desk.read("p.json")).unwrap();
    let mut pictures = Vec::new();
    for result in results.iter().filter(|result| result["status"] == "written" && result["doubt"] != "grey") {
        let [input, output] = [("path", "game/"), ("output", "old/")]
            .map(|(key, start)| result[key].as_str().unwrap().strip_prefix(start).unwrap());
        match output.ends_with(".cells") {
            _ if pairings["pictures"][input]["tiles"].is_null() => {}
            true => pictures.extend(
                desk.files(&format!("old/{output}"))
                    .first()
                    .map(|name| (format!("{output}/{name}"), format!("{input} --cell {}", &name[..3]))),
            ),
            false => pictures.push((output.into(), input.into())),
        }
    }
    pictures.sort();
    copy(&desk.path("old"), &desk, "work");

    let mut edits = BTreeMap::new();
    for _ in 0..EDITS.min(pictures.len()) {
        let (name, source) = pictures.swap_remove(random.next_u32() as usize % pictures.len());
        let canvas = painted(Canvas::open(&desk, &format!("old/{name}")), random).save(&desk, "edit.png");
        let ran = Ran(desk
            .command(&format!("import edit.png --into one_by_one/{source} --pairings p.json --in-place"))
            .output()
            .unwrap());
        if ran.0.status.success() {
            edits.insert(name.clone(), canvas.save(&desk, &format!("work/{name}")));
        } else {
            assert!(REFUSALS.iter().any(|words| ran.messages().contains(words)), "{game}/{source}: {}", ran.messages());
        }
    }
    desk.run("import work --into game --in-place");
    for edited in ["game", "one_by_one"] {
        desk.run(&format!("convert {edited} --only pictures --pairings p.json -o new/{edited}"));
        for name in desk.files("old").iter().filter(|name| name.ends_with(".png")) {
            let [old, new] = [format!("old/{name}"), format!("new/{edited}/{name}")];
            let is_right = edits.get(name).map_or_else(
                || desk.read(&old) == desk.read(&new),
                |painted| painted.looks_like(&Canvas::open(&desk, &new)),
            );
            assert!(
                is_right,
                "{game}, {edited}: {name} is not {}",
                if edits.contains_key(name) { "as painted" } else { "as it was" }
            );
        }
    }
    println!("{game}: {} edits", edits.len());
    edits.len()
}

#[test]
#[ignore = "needs the corpus"]
fn what_is_painted_is_shown_and_nothing_else_changes() {
    let seed = std::env::var("PARAPARA_SEED").map_or(20, |seed| seed.parse().unwrap());
    let random = &mut ChaCha8Rng::seed_from_u64(seed);
    let count: usize = ["digimon", "ecdp", "heartgold", "mario-kart", "mario64", "simcity"]
        .map(|game| paint_on(game, random))
        .iter()
        .sum();
    assert!(count > 4 * EDITS, "{count}");
}
