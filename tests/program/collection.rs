//! Copies of notes, their authors and their families.

use parapara::card::Filter;
use parapara::flipnote::card::{ListKind, Sticker};
use parapara::flipnote::ppm::{Draft, Frame};
use parapara::flipnote::{Author, ConsoleId, Timestamp};
use parapara::{Inputs, Workspace};
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::card::HOME;
use crate::card_files::list;
use crate::images::Image;
use crate::support::{Desk, ID, SAVED, corpus, note};

const BEN: ConsoleId = ConsoleId(0x9000_0000_0011_2233);
const CHO: ConsoleId = ConsoleId(0x1000_0000_0044_5566);

fn day(number: u32) -> Timestamp {
    Timestamp(SAVED.0 + number * 86_400)
}

fn started(name: &str, id: ConsoleId, number: u32) -> Draft {
    let mut draft = Draft::new(name, id, day(number)).unwrap();
    draft.push(Frame::default());
    draft
}

fn saved_by(parent: &Draft, name: &str, id: ConsoleId, number: u32) -> Draft {
    let mut draft = parent.clone();
    draft.save_as(name, id, day(number)).unwrap();
    draft
}

/// The values of `keys` in each line that the command prints.
fn columns(desk: &Desk, line: &str, keys: &str) -> Value {
    pick(&desk.run(&format!("{line} --json")).json_lines(), keys)
}

fn pick(objects: &[Value], keys: &str) -> Value {
    objects.iter().map(|object| keys.split(' ').map(|key| object[key].clone()).collect::<Value>()).collect()
}

/// Café starts `a`, Ben makes `b` of it, and Cho `c` of that. `d` is Café's alone, under another name.
fn friends() -> Desk {
    let (desk, a) = (Desk::new(), started("Café", ID, 0));
    let b = saved_by(&a, "Ben", BEN, 1);
    let c = saved_by(&b, "チョウ", CHO, 2);
    for (name, draft) in [("a", &a), ("b", &b), ("b2", &b), ("c", &c), ("d", &started("Émile", ID, 3))] {
        desk.put(format!("in/{name}.ppm"), draft.to_bytes().unwrap());
    }
    desk
}

/// The note with some of its music zeroed, which no check can notice.
fn with_a_hole(mut bytes: Vec<u8>) -> Vec<u8> {
    let end = bytes.len() - 500;
    bytes[end - 1000..end].fill(0);
    bytes
}

#[test]
fn only_equal_bytes_are_duplicates() {
    let (desk, good) = (Desk::new(), note(3));
    let mut broken = good.clone();
    broken[0x6A8..0x6AC].fill(0x7F);
    let files = [("a", with_a_hole(good.clone())), ("b", good.clone()), ("c", good.clone()), ("d", broken)];
    let mut image = Image::new(16);
    for (name, bytes) in &files {
        desk.put(format!("in/{name}.ppm"), bytes);
        image = image.with(&format!("{name}.ppm"), bytes);
    }
    desk.put("card.img", image.0);
    for place in ["in", "card.img"] {
        let [a, b, d] = ["a", "b", "d"].map(|name| format!("{place}{}{name}.ppm", std::path::MAIN_SEPARATOR));
        assert_eq!(
            columns(&desk, &format!("card list {place}"), "duplicate_of differs_from condition"),
            json!([
                [null, [b, d], "unverified"],
                [null, [a, d], "unverified"],
                [b, [a, d], "unverified"],
                [null, [a, b], "damaged"]
            ])
        );
        desk.run(&format!("card list {place}")).says("differs,damaged").says("1 marked as duplicate, 4 differing");
    }
    let hash = base16ct::lower::encode_string(&Sha256::digest(&good));
    let piped = desk.run_fed("card list - --json", &good).json_lines();
    assert_eq!(pick(&piped, "sha256 signature condition"), json!([[hash, "absent", null]]));
    desk.run("card list in/b.ppm --verify").says(&format!("absent     {hash}"));
    assert!(!desk.run("card list in").text().contains(&hash));
}

#[test]
#[ignore = "needs the corpus"]
fn a_signature_tells_the_intact_copy() {
    let (desk, good) = (Desk::new(), std::fs::read(corpus().join("flipnote/ppm/mrjohn.ppm")).unwrap());
    desk.put("a.ppm", with_a_hole(good.clone())).put("b.ppm", good);
    let expected = json!([["invalid", "damaged", null], ["valid", "intact", null]]);
    assert_eq!(columns(&desk, "card list a.ppm b.ppm", "signature condition duplicate_of"), expected);
}

#[cfg(unix)]
#[test]
fn deleting_every_duplicate_leaves_a_real_copy() {
    let desk = Desk::new();
    desk.put("in/real/b.ppm", note(1));
    std::os::unix::fs::symlink("real/b.ppm", desk.path("in/a.ppm")).unwrap();
    std::os::unix::fs::symlink("real", desk.path("in/linked")).unwrap();
    let expected = json!([["in/a.ppm", "in/linked/b.ppm"], ["in/linked/b.ppm", null], ["in/real/b.ppm", null]]);
    assert_eq!(columns(&desk, "card list in", "path duplicate_of"), expected);
}

#[test]
fn stickers_are_found_whether_or_not_the_walk_passes_their_lists() {
    let (desk, app) = (Desk::new(), HOME.strip_prefix("card/").unwrap());
    let marks = list(ListKind::Sticker(Sticker::Music), &[&format!("sdmc:/{app}/001/a.ppm")]);
    let (note_path, list_path) = (format!("{app}/001/a.ppm"), format!("{app}/mark2.pls"));
    desk.put("card.img", Image::new(12).with(&note_path, note(1)).with(&list_path, &marks).0);
    desk.put(format!("card/{note_path}"), note(1)).put(format!("card/{list_path}"), marks);
    for place in ["card", "card.img", &format!("card/{app}/001"), &format!("card.img/{app}/001")] {
        assert_eq!(columns(&desk, &format!("card list {place}"), "stickers"), json!([[["music"]]]), "{place}");
        assert_eq!(columns(&desk, &format!("info {place} --sticker music"), "format"), json!([["ppm"]]), "{place}");
    }
}

#[test]
fn notes_are_chosen_by_root_and_parent_whatever_the_accents() {
    let desk = friends();
    desk.put("in/mark0.pls", list(ListKind::Recent, &[]));
    for (flags, expected) in [
        ("--author CAFE", "a"),
        ("--author ﾁｮｳ", "c"),
        ("--started-by cafe", "a b b2 c"),
        ("--root-id 5123456000abcdef --since 2010-01-03", "c d"),
        ("--parent-author ben", "c"),
        ("--parent-id 5123456000ABCDEF --id 9000000000112233", "b b2"),
    ] {
        for command in ["card list", "info", "check"] {
            let lines = desk.run(&format!("{command} in {flags} --json")).json_lines();
            let names: Vec<_> =
                lines.iter().map(|line| line["path"].as_str().unwrap()[3..].replace(".ppm", "")).collect();
            assert_eq!(names.join(" "), expected, "{command} {flags}");
        }
    }
    let sorted = json!([["Ben"], ["Ben"], ["Café"], ["Émile"], ["チョウ"]]);
    assert_eq!(columns(&desk, "card list in --sort author", "author"), sorted);
    desk.run("card list in/c.ppm --csv")
        .says(",gifs,root_author,root_id,parent_author,parent_id,sha256,signature,differs_from,condition\r\n")
        .says(",Café,5123456000ABCDEF,Ben,9000000000112233,");
    desk.run("convert in/c.ppm --thumbnail -o out --name {root_author}-{root_id}/{parent_author}-{parent_id}");
    assert!(desk.path("out/Café-5123456000ABCDEF/Ben-9000000000112233.png").is_file());
}

#[test]
fn authors_are_told_apart_by_id_and_copies_count_once() {
    let desk = friends();
    assert_eq!(
        columns(&desk, "card authors in", "id names saved started first_saved last_saved"),
        json!([
            ["5123456000ABCDEF", ["Café", "Émile"], 2, 4, "2010-01-01T12:00:00", "2010-01-04T12:00:00"],
            ["1000000000445566", ["チョウ"], 1, 0, "2010-01-03T12:00:00", "2010-01-03T12:00:00"],
            ["9000000000112233", ["Ben"], 1, 0, "2010-01-02T12:00:00", "2010-01-02T12:00:00"],
        ])
    );
    desk.run("card authors in").says("2010-01-01   2010-01-04  Café, Émile").says("3 authors in 4 distinct notes");
    desk.run("card authors in --csv").says("5123456000ABCDEF,Café|Émile,2,4,");
    assert_eq!(columns(&desk, "card authors in --author ben", "names saved"), json!([[["Ben"], 1], [["Café"], 0]]));
    desk.run("convert in/d.ppm -o library.kwz");
    assert_eq!(columns(&desk, "card authors in/a.ppm library.kwz", "id saved"), json!([["5123456000ABCDEF", 2]]));
}

fn trees(desk: &Desk, line: &str) -> Value {
    let families = desk.run(&format!("card families {line} --json")).json_lines();
    families.iter().map(|family| pick(family["members"].as_array().unwrap(), "author depth after_gap")).collect()
}

#[test]
fn a_family_is_a_tree_that_shows_what_is_missing() {
    let desk = friends();
    let whole = json!([[["Café", 0, false], ["Ben", 1, false], ["チョウ", 2, false]]]);
    assert_eq!(trees(&desk, "in"), whole);
    assert_eq!(trees(&desk, "in/b.ppm in/c.ppm"), whole);
    assert_eq!(trees(&desk, "in/c.ppm"), json!([[["Café", 0, false], ["Ben", 1, true], ["チョウ", 2, false]]]));
    assert_eq!(columns(&desk, "card families in --author ben", "root_author notes"), json!([["Café", 3]]));
    desk.run("card families in/a.ppm in/c.ppm")
        .says("Café  5123456000ABCDEF  2010-01-01 12:00  in/a.ppm\n  ... Ben")
        .says("Ben  9000000000112233  not in the collection (112233_");
    desk.run("card families in --author emile").says("no families");
}

/// A note whose root, parent and own filenames have these clocks.
fn with_clocks(clocks: [u64; 3]) -> Vec<u8> {
    let mut draft = started("A", ID, 0);
    let mut authors = draft.authors();
    let name = |author: &mut Author, clock: u64| author.filename = format!("ABCDEF_{clock:013X}_000");
    name(&mut authors.root, clocks[0]);
    name(&mut authors.parent, clocks[1]);
    name(&mut authors.current, clocks[2]);
    authors.root.filename.truncate(17);
    draft.set_authors(&authors).unwrap();
    draft.to_bytes().unwrap()
}

#[test]
fn roots_whose_names_start_alike_have_a_family_each() {
    let desk = Desk::new();
    desk.put("a.ppm", with_clocks([1, 1, 1 << 30])).put("b.ppm", with_clocks([2, 2, 2 << 30]));
    let family = json!([["A", 0, false], ["A", 1, false]]);
    assert_eq!(trees(&desk, "."), json!([family, family]));
}

#[test]
fn a_long_chain_and_a_cycle_show_each_note_once() {
    const NOTES: u64 = 5000;
    for first_parent in [0, NOTES] {
        let memory = Workspace::in_memory();
        for number in 1..=NOTES {
            let parent = if number == 1 { first_parent } else { number - 1 };
            memory.write(format!("in/{number:04}.ppm"), &with_clocks([0, parent << 30, number << 30])).unwrap();
        }
        let found = memory.catalogue(&Inputs::new(["in"]), &Filter::default());
        let depths = || found.families(&Filter::default())[0].members.iter().map(|member| member.depth).collect();
        let small_stack = std::thread::Builder::new().stack_size(128 << 10);
        let depths: Vec<_> =
            std::thread::scope(|scope| small_stack.spawn_scoped(scope, depths).unwrap().join().unwrap());
        assert!(depths.into_iter().eq(0..=NOTES as usize));
    }
}

#[test]
#[ignore = "needs sqlite3"]
fn the_manuals_query_counts_spin_offs() {
    let (desk, manual) = (friends(), include_str!("../../docs/cards.md"));
    desk.put("notes.csv", desk.run("card list in --csv").0.stdout);
    let mut blocks = manual.split("```sh\n").map(|rest| rest.split("```").next().unwrap());
    let query = blocks.find_map(|block| Some(&block[block.find("\nsqlite3 ")?..])).unwrap();
    let mut shell = std::process::Command::new("sh");
    let ran = crate::support::Ran::expecting(0, shell.args(["-c", query]).current_dir(desk.path("")));
    assert_eq!(ran.text(), "Café|2\n");
}
