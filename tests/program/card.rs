//! `card`, and choosing and naming notes in `convert`.

use parapara::flipnote::card::{ListKind, NameSeed, Sticker};
use parapara::flipnote::ppm::{Draft, Frame};
use parapara::flipnote::{ConsoleId, Note, Timestamp};
use serde_json::{Value, json};

use crate::card_files::{list, options};
use crate::support::{Desk, ID, SAVED};

pub const HOME: &str = "card/private/ds/app/4B475545";
const FRIEND: ConsoleId = ConsoleId(0x9000_0000_0011_2233);

/// A note saved `days` after the start of 2010, and its name on the card of `ID`.
pub fn made(author: &str, id: ConsoleId, days: u32) -> (String, Vec<u8>) {
    let mut draft = Draft::new(author, id, Timestamp(SAVED.0 + days * 86_400)).unwrap();
    draft.push(Frame::default());
    (NameSeed::from(ID).file_name(&draft.authors().current.filename).unwrap(), draft.to_bytes().unwrap())
}

fn column(desk: &Desk, line: &str, key: &str) -> Value {
    desk.run(&format!("card list --json {line}")).json_lines().iter().map(|note| note[key].clone()).collect()
}

pub fn entries(desk: &Desk, list: &str) -> Value {
    let said = desk.run(&format!("info --json {list}")).json();
    assert_eq!(said["checksum_valid"], true);
    said["entries"].clone()
}

fn card() -> Desk {
    let (desk, home) = (Desk::new(), "card/PRIVATE/DS/App/4b475545");
    let notes = [("001", made("うごメモ", ID, 0)), ("Pets", made("=1+1,\x1b", FRIEND, 40))];
    for (folder, (name, bytes)) in &notes {
        desk.put(format!("{home}/{folder}/{name}"), bytes);
    }
    let (name, bytes) = &notes[1].1;
    let marked = format!("sdmc:/private/ds/app/4B475545/PETS/{name}");
    desk.put(format!("{home}/20100301/001/{name}"), bytes)
        .put(format!("{home}/MARK1.PLS"), list(ListKind::Sticker(Sticker::Crown), &[&marked]))
        .put(format!("{home}/GIF/{}", notes[0].1.0.replace("ppm", "gif")), "GIF89a");
    desk
}

#[test]
fn headers_alone_say_what_the_whole_note_does() {
    let bytes = crate::support::note(5);
    assert_eq!(&Note::read_metadata(&bytes).unwrap(), Note::parse(&bytes).unwrap().metadata());
    assert!((0..bytes.len() - 144).all(|length| Note::read_metadata(&&bytes[..length]).is_err()));
}

#[test]
fn a_card_is_listed_filtered_and_sorted() {
    let desk = card();
    assert_eq!(column(&desk, "card", "folder_kind"), json!(["numbered", "backup", "user"]));
    assert_eq!(column(&desk, "card", "stickers"), json!([[], [], ["crown"]]));
    assert!(column(&desk, "card", "duplicate_of")[1].as_str().unwrap().contains("Pets"));
    assert!(column(&desk, "card", "gifs")[0][0].is_string());
    for (flags, folders) in [
        ("--author ごメ", json!(["001"])),
        ("--until 2010-01-01", json!(["001"])),
        ("--since 2010-02 --folder backup", json!(["20100301/001"])),
        ("--id 9000000000112233 --sticker crown", json!(["Pets"])),
        ("--sort author,folder --reverse", json!(["001", "Pets", "20100301/001"])),
    ] {
        assert_eq!(column(&desk, &format!("card {flags}"), "folder"), folders, "{flags}");
    }
    desk.run("card list card --csv").says(r#","'=1+1,\u{1b}","#);
    desk.run("card list card").says("うごメモ     5123").says(r"=1+1,\u{1b}  9000");
    desk.put("empty/a.txt", "a").run("card list empty").says("no notes were found in empty");
    desk.put("card/cut.ppm", &made("a", ID, 0).1[..1700]).exits(1, "card list card").says("cut short").says("3 notes");
}

#[test]
fn a_template_gives_each_note_a_name_of_its_own_for_good() {
    let desk = Desk::new();
    desk.put("in/a.ppm", made("nul", ID, 0).1).put("in/b.ppm", made("NUL", ID, 1).1);
    desk.put("in/c.ppm", made("../x", ID, 400).1);
    let convert = |inputs: &str| desk.run(&format!("convert {inputs} --to gif -o out --name {{year}}/{{author}}"));
    convert("in/b.ppm");
    convert("in --until 2010").says("1 converted, 1 already done").says("1 unselected note");
    convert("in/c.ppm in/a.ppm in/b.ppm").says("1 converted, 2 already done");
    let files = desk.files("out");
    assert_eq!([&files[1], &files[3]], ["2010/_NUL.gif", "2011/.._x.gif"]);
    assert!(files.len() == 4 && files[2].starts_with("2010/_nul_"), "{files:?}");
    desk.exits(2, "convert in --name ../{name}");
    desk.exits(2, "convert in --name {nope}").says("no such field");
}

#[test]
fn notes_are_added_under_the_consoles_names() {
    let (desk, own, received) = (Desk::new(), made("Me", ID, 0), made("You", FRIEND, 1));
    desk.put("own.ppm", &own.1).put("received.ppm", &received.1).put("card/other.txt", "x");
    desk.exits(1, "card add card own.ppm").says("--console");
    desk.run(&format!("card add card own.ppm --console {ID} --dry-run")).says("would write");
    assert_eq!(desk.files("card"), ["other.txt"]);
    desk.run(&format!("card add card own.ppm --console {ID}")).says("a console will refuse it");
    let path = format!("{HOME}/001/dirmemo2.lst");
    let first = desk.read(&path);

    desk.run("card add card received.ppm");
    assert_eq!(desk.read(format!("{HOME}/001/{}", received.0)), received.1);
    assert_eq!(entries(&desk, &path), json!([own.0, received.0]));
    assert_eq!(desk.read(format!("{path}.bak")), first);
    desk.run("card add card received.ppm").says("nothing to change");

    let (before, mut changed) = (desk.files("card"), own.1.clone());
    changed[0x100] ^= 1;
    desk.put("changed.ppm", changed).put("new.ppm", made("Me", ID, 9).1);
    desk.exits(1, "card add card new.ppm changed.ppm").says("a different note");
    desk.exits(1, "card add card new.ppm --folder ../x").says("cannot go in this folder");
    desk.exits(1, "card add own.ppm new.ppm").says("the card comes first");
    desk.put("card.img", [0; 512]).exits(1, "card add card.img new.ppm").says("parapara unpack");
    assert_eq!(desk.files("card"), before);
}

#[test]
fn a_folder_for_another_region_is_made_with_a_warning() {
    let desk = Desk::new();
    desk.put("own.ppm", made("Me", ID, 0).1).put("card/other.txt", "x");
    assert!(!desk.run(&format!("card add card own.ppm --console {ID}")).messages().contains("another region"));
    desk.run(&format!("card add card own.ppm --console {FRIEND}")).says("another region").says("new folder, 4B475556");
}

#[test]
fn a_save_is_written_as_its_own_lists_show() {
    let (desk, (name, bytes)) = (Desk::new(), made("You", FRIEND, 1));
    desk.put("n.ppm", bytes).put("save/option.bin", options()).put("save/nand.pls", list(ListKind::Console, &[]));
    desk.exits(1, "card add save n.ppm").says("is not known");
    desk.put("save/nand.pls", list(ListKind::Console, &["dev:/ugo/001/gone.ppm"])).run("card add save n.ppm");
    desk.run("card reindex save");
    assert_eq!(entries(&desk, "save/nand.pls"), json!([format!("dev:/ugo/001/{name}")]));
}

#[test]
fn reindexing_follows_the_files() {
    let (desk, a, b) = (Desk::new(), made("A", ID, 0), made("B", ID, 1));
    let (folder, marks) = (format!("{HOME}/001/dirmemo2.lst"), format!("{HOME}/mark0.pls"));
    let marked = [&a.0, "gone.ppm"].map(|name| format!("sdmc:/private/ds/app/4B475545/001/{name}"));
    desk.put(format!("{HOME}/001/{}", a.0), &a.1).put(format!("{HOME}/001/{}", b.0), &b.1);
    desk.put(format!("{HOME}/001/stray.ppm"), &a.1).put(&folder, list(ListKind::Folder, &[&b.0, "../../x", &b.0]));
    desk.put(&marks, list(ListKind::Sticker(Sticker::Heart), &[&marked[0], &marked[1]]));
    desk.run("card reindex card").says("1 added, 2 removed").says("stray.ppm");
    assert_eq!([entries(&desk, &folder), entries(&desk, &marks)], [json!([b.0, a.0]), json!([marked[0]])]);
    desk.run("card reindex card").says("nothing to change");
    desk.put(&folder, "ruined").run("card reindex card").says("dirmemo2.lst.2.bak");
}

#[test]
fn stickers_are_set_and_cleared() {
    let desk = card();
    desk.run("card sticker card --folder 001 --set heart,crown");
    assert_eq!(column(&desk, "card", "stickers"), json!([["heart", "crown"], [], ["crown"]]));
    desk.run("card sticker card --sticker heart --clear-all --set skull");
    assert_eq!(column(&desk, "card", "stickers"), json!([["skull"], [], ["crown"]]));
}

#[test]
fn notes_that_are_added_at_once_are_all_listed() {
    let desk = Desk::new();
    std::fs::create_dir(desk.path("card")).unwrap();
    let add = |day: u32| {
        desk.put(format!("{day}.ppm"), made("A", ID, day).1).run(&format!("card add card {day}.ppm --console {ID}"))
    };
    std::thread::scope(|scope| (0..8).for_each(|day| drop(scope.spawn(move || add(day)))));
    let list = desk.files("card").into_iter().find(|name| name.ends_with(".lst")).unwrap();
    assert_eq!(entries(&desk, &format!("card/{list}")).as_array().unwrap().len(), 8);
    assert!(!desk.files("card").iter().any(|name| name.contains(".parapara")));
}

#[test]
fn a_read_only_list_is_refused_before_anything_changes() {
    let desk = Desk::new();
    desk.put(format!("{HOME}/option.bin"), options()).put("a.ppm", made("A", ID, 0).1).put("b.ppm", made("B", ID, 1).1);
    desk.run("card add card a.ppm");
    let (list, before) = (desk.path(format!("{HOME}/001/dirmemo2.lst")), desk.files(""));
    let mut mode = list.metadata().unwrap().permissions();
    mode.set_readonly(true);
    std::fs::set_permissions(list, mode).unwrap();
    for flags in ["", "--dry-run"] {
        desk.exits(1, &format!("card add card b.ppm {flags}")).says("dirmemo2.lst: the list is read-only");
    }
    assert_eq!(desk.files(""), before);
}
