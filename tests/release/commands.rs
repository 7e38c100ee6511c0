//! Commands, their arguments and their flags.

use crate::snapshot::Snapshot;
use crate::support::Desk;

const CODECS: &str = "lz10 lz11 lz77 rle huff4 huff8 blz lzss";
const FORMATS: &str = "ppm kwz kwc ico lst pls pls-raw options sav card-image tmb hatena-ntft npf nbf ugo lz10 lz11 \
    lz77 rle huff4 huff8 blz lzss narc pak201 pak nds banner nclr ncgr nscr ncer nanr ntfp ntft ntfs sdat sseq ssar \
    sbnk swar swav strm";
const STICKERS: &str = "heart crown music skull heart,crown";
const TRACKS: &str = "bgm se1 se2 se3 se4";

/// What the help does not list: hidden aliases, and the words and forms that flags take. Each start is tried with each
/// of its endings.
const UNLISTED: &[(&str, &str)] = &[
    ("card list --id=", "5123456000ABCDEF 5123456000ABCDEF,9000000000112233"),
    ("card list --since=", "2010 2010-05 2010-05-31 2010-05-31T20:00"),
    ("card list --sort=", "author id date length folder path author,date"),
    ("card list --sticker=", STICKERS),
    ("card sticker --clear=", STICKERS),
    ("card sticker --set=", STICKERS),
    ("check --", "public-key=key.pem"),
    ("compress --codec=", CODECS),
    ("compress --ties=", "nearest farthest"),
    ("convert --", "format=gif"),
    ("convert --bpp=", "4 8"),
    ("convert --frames=", "3 3-5 3-"),
    ("convert --name=", "{author}/{id} {date}{time} {year}{month}{day} {name}{filename} {folder}{region}{hash}"),
    ("convert --only=", "notes pictures sound"),
    ("convert --to=", "mp4 mkv webm gif apng png wav flac midi mid sf2 rgb pal gpl ppm kwz"),
    ("convert --track=", TRACKS),
    ("create --", "colors=red,blue no-lock"),
    ("create --colours=", "red,blue"),
    ("create --dither=", "auto threshold none ordered diffusion"),
    ("create --fit=", "fit fill stretch"),
    ("create --to=", "ppm kwz kwc"),
    ("decompress --codec=", CODECS),
    (
        "edit --",
        "colors=red,blue no-lock delete=1,3-5 effect=se1=a.wav hide-layer=1,2 insert=1=a.ppm trigger=se1=1,3-5",
    ),
    ("edit --paper=", "white black red yellow green blue none"),
    ("edit --pen=", "1=red 1=inverse 1=red,blue"),
    ("edit --remove-track=", TRACKS),
    ("generate ", "man bash elvish fish powershell zsh"),
    ("import --encoding=", "pcm8 pcm16 adpcm"),
    ("import --loop-points=", "80 80-160"),
    ("info --", "public-key=key.pem"),
    ("info --from=", FORMATS),
];

/// Reads the help of `command` and of the commands under it.
fn add_command(snapshot: &mut Snapshot, desk: &Desk, command: &str) {
    let (help, heading) = (desk.output(&format!("{command} --help")), format!("parapara{command}"));
    let (mut section, mut position) = ("", 0);
    for line in help.lines().filter(|line| !line.is_empty()) {
        if !line.starts_with(' ') {
            section = line;
            continue;
        }
        // An entry is indented by 2, or by 6 if a flag has no short form. Its description is further in.
        let Some(entry) = line.strip_prefix("  ").map(|rest| rest.strip_prefix("    ").unwrap_or(rest)) else {
            continue;
        };
        let names = entry.split("  ").next().unwrap();
        if names.starts_with('-') {
            let (flags, value) = names.split_at(names.find(['<', '[']).unwrap_or(names.len()));
            let takes = match value.chars().next() {
                Some('[') => "may take a value",
                Some(_) => "takes a value",
                None => "takes no value",
            };
            let flags: Vec<_> = flags.split([' ', ',', '.']).filter(|word| !word.is_empty()).collect();
            let (long, others) = flags.split_last().unwrap();
            snapshot.add(&heading, format!("{long} {takes}"));
            others.iter().for_each(|short| snapshot.add(&heading, format!("{long} is also {short}")));
        } else if section == "Commands:" && !["", "help"].contains(&names) {
            add_command(snapshot, desk, &format!("{command} {names}"));
        } else if section == "Arguments:" && names.starts_with(['<', '[']) {
            position += 1;
            snapshot.add(&heading, format!("argument {position}"));
            for (holds, fact) in [(names.starts_with('['), "is optional"), (names.ends_with("..."), "may be repeated")]
            {
                if holds {
                    snapshot.add(&heading, format!("argument {position} {fact}"));
                }
            }
        }
    }
}

#[test]
fn commands_keep_their_flags() {
    let (desk, mut snapshot) = (Desk::new(), Snapshot::default());
    add_command(&mut snapshot, &desk, "");
    // Arguments are read in order, so a wrong one fails before `--help` ends the run.
    let is_accepted = |line: &str| desk.run(&format!("{line} --help")).status.success();
    assert!(!is_accepted("convert --to=nothing") && !is_accepted("convert --nothing"));
    for (start, endings) in UNLISTED {
        for line in endings.split(' ').map(|ending| format!("{start}{ending}")) {
            assert!(is_accepted(&line), "`parapara {line}` is refused");
            snapshot.add("These are accepted", line);
        }
    }
    snapshot.compare("commands.txt");
}
