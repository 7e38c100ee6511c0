use serde_json::json;

use super::samples::{BLACK, colour, model, stripes, texture_file};
use super::{assert_cuts_are_refused, assert_survives};
use crate::canvas::{CLEAR, Canvas};
use crate::support::Desk;

const RED: [u8; 4] = [255, 0, 0, 255];

/// A picture that `format` holds exactly, with transparency.
pub fn suiting(format: &str) -> Canvas {
    let fading = |colours: usize, opacities: &'static [u8]| {
        Canvas::drawn(32, 16, move |x, y| {
            let [red, green, blue, _] = colour(1 + x % colours);
            [red, green, blue, opacities[y % opacities.len()]]
        })
    };
    let picture = match format {
        "a3i5" => fading(20, &[0x21, 0x94, 0xFF]),
        "a5i3" => fading(6, &[0x08, 0x84, 0xFF]),
        "palette4" => stripes(2),
        "palette16" => stripes(12),
        "palette256" => stripes(200),
        "tex4x4" => Canvas::drawn(32, 16, |x, y| colour(x / 2 + 16 * (y / 2))),
        _ => stripes(512),
    };
    picture.filled([0, 0, 4, 2], CLEAR)
}

pub const FORMATS: [&str; 7] = ["a3i5", "palette4", "palette16", "palette256", "tex4x4", "a5i3", "direct"];

fn is_exactly(one: &Canvas, other: &Canvas) -> bool {
    let visible = |&pixel: &[u8; 4]| if pixel[3] == 0 { CLEAR } else { pixel };
    one.0.pixels.iter().map(visible).eq(other.0.pixels.iter().map(visible))
}

#[track_caller]
fn assert_drawn(desk: &Desk, flags: &str, picture: &Canvas) {
    desk.run(&format!("convert {flags} --force -o shown.png"));
    assert!(is_exactly(&Canvas::open(desk, "shown.png"), picture), "{flags} shows another picture");
}

#[test]
fn each_format_holds_its_picture_and_takes_an_edit() {
    for format in FORMATS {
        let desk = Desk::new();
        let picture = suiting(format).save(&desk, "a.png");
        let made = desk.run(&format!("import a.png --texture-format {format} -o a.nsbtx"));
        assert!(!made.messages().contains("warning"), "{format}: {}", made.messages());
        assert_drawn(&desk, "a.nsbtx", &picture);
        assert_survives(&desk, "a.nsbtx");
        desk.run("import shown.png --into a.nsbtx -o same.nsbtx");
        assert!(desk.read("same.nsbtx") == desk.read("a.nsbtx"), "{format}");

        let edited = picture.filled([8, 4, 6, 4], RED).filled([20, 8, 4, 4], CLEAR).save(&desk, "edit.png");
        desk.run("import edit.png --into a.nsbtx -o b.nsbtx").says("pixels changed: 40");
        assert_drawn(&desk, "b.nsbtx", &edited);
        edited.clone().save(&desk, "parts/textures/a.png");
        desk.run("pack parts -o c.nsbtx");
        assert_drawn(&desk, "c.nsbtx", &edited);
    }
}

#[test]
fn a_folder_becomes_textures_in_the_smallest_exact_formats() {
    let desk = Desk::new();
    let formats = FORMATS.into_iter().filter(|&format| format != "tex4x4");
    texture_file(&desk, "all", &formats.map(|format| (format, suiting(format))).collect::<Vec<_>>());
    let info = desk.run("info all.nsbtx --json").json();
    assert_eq!(info["textures"].as_array().unwrap().len(), 6);
    info["textures"].as_array().unwrap().iter().for_each(|texture| assert_eq!(texture["name"], texture["format"]));
    desk.run("convert all.nsbtx");
    assert_eq!(desk.files("all.textures").len(), 6);
    desk.exits(1, "convert all.nsbtx -o one.png").says("--texture NAME");
    desk.exits(1, "convert all.nsbtx --texture roof").says("it has a3i5, a5i3, direct");
    assert_cuts_are_refused(&desk, "all.nsbtx");

    Canvas::drawn(20, 5, |_, _| RED).save(&desk, "odd.png").save(&desk, "a name of 17 keys.png");
    desk.run("import odd.png -o odd.nsbtx").says("filled up to 32x8");
    desk.exits(1, "import . -o long.nsbtx").says("up to 16 Latin letters");
}

/// `a` and `b` share their texels and their palette, and `c` has the same colours in a palette of its own.
fn sharing(desk: &Desk) {
    texture_file(desk, "three", &["a", "b", "c"].map(|name| (name, stripes(14))));
    assert!(desk.read("three.nsbtx").len() < 800, "equal texels are stored once");
    desk.run("unpack three.nsbtx -o parts");
    desk.replace("parts/parapara.json", r#""name": "b""#, r#""name": "a.1""#);
    desk.run("pack parts -o shared.nsbtx");
}

#[test]
fn an_edit_changes_no_texture_that_shares_its_data() {
    let desk = Desk::new();
    sharing(&desk);
    // With every pixel new, only the other texture needs the old colours.
    let edited = Canvas::drawn(32, 16, |x, _| if x < 9 { RED } else { BLACK }).save(&desk, "a.png");
    desk.run("import a.png --into shared.nsbtx -o new.nsbtx").says("video memory");
    assert_drawn(&desk, "new.nsbtx --texture a", &edited);
    ["a.1", "c"].iter().for_each(|name| assert_drawn(&desk, &format!("new.nsbtx --texture {name}"), &stripes(14)));

    edited.filled([0, 0, 1, 1], colour(900)).save(&desk, "a.png");
    desk.exits(1, "import a.png --into shared.nsbtx -o full.nsbtx")
        .says("room for 2 more colours, and needs 3")
        .says("the colours of a.1 have to stay");
    desk.run("import a.png --into shared.nsbtx --nearest -o close.nsbtx").says("only close");
    desk.run("import a.png --into shared.nsbtx --texture-format palette256 -o roomy.nsbtx");
    assert_drawn(&desk, "roomy.nsbtx --texture a", &Canvas::open(&desk, "a.png"));
    ["close", "roomy"]
        .iter()
        .for_each(|file| assert_drawn(&desk, &format!("{file}.nsbtx --texture a.1"), &stripes(14)));
}

#[test]
fn materials_choose_the_palette_then_names_and_a_guess_says_so() {
    let desk = Desk::new();
    let (red, black) = (Canvas::drawn(8, 8, |_, _| RED), Canvas::drawn(8, 8, |_, _| BLACK));
    texture_file(&desk, "two", &[("a", red.clone()), ("b", black.clone())]);
    desk.put("house.nsbmd", model(&desk.read("two.nsbtx"), "a", "b_pl"));
    assert_drawn(&desk, "house.nsbmd --texture a", &black);
    assert_drawn(&desk, "house.nsbmd --texture a --texture-palette a_pl", &red);
    let info = desk.run("info house.nsbmd --json").json();
    let materials = [json!({"name": "paint", "texture": "a", "palette": "b_pl"})];
    let parts = json!({"name": "house", "vertices": 24, "polygons": 6, "bones": ["root"], "meshes": ["roof"], "materials": materials});
    assert_eq!(
        (&info["models"][0], &info["textures"][0]["paired_by"], &info["textures"][1]["paired_by"]),
        (&parts, &json!("material"), &json!("name"))
    );
    assert_survives(&desk, "house.nsbmd");
    desk.replace("parts/parapara.json", r#""name": "a""#, r#""name": "c""#);
    desk.run("pack parts -o c.nsbmd").says("the material paint names the texture a, which the file lacks");

    desk.run("unpack two.nsbtx -o renamed");
    desk.replace("renamed/parapara.json", r#""name": "a""#, r#""name": "z""#).run("pack renamed -o z.nsbtx");
    desk.run("convert z.nsbtx --texture z -o z.png").says("a guess: a_pl for z");
    let lines = desk.run("convert z.nsbtx --json").json_lines();
    assert_eq!(lines.iter().map(|line| &line["doubt"]).collect::<Vec<_>>(), [&json!(null), &json!("doubtful")]);
    desk.put("z.nsbmd", model(&desk.read("two.nsbtx"), "z", "b_pl"));
    assert_drawn(&desk, "z.nsbtx --texture z", &black);
}

#[test]
fn editing_the_manifests_colours_recolours_a_texture() {
    let desk = Desk::new();
    Canvas::drawn(8, 8, |_, _| RED).save(&desk, "a.png");
    for format in ["palette16", "tex4x4"] {
        desk.run(&format!("import a.png --texture-format {format} --force -o a.nsbtx"));
        assert_survives(&desk, "a.nsbtx");
        desk.replace("parts/parapara.json", "#FF0000", "#0000FF").run("pack parts --force -o b.nsbtx");
        assert_drawn(&desk, "b.nsbtx", &Canvas::drawn(8, 8, |_, _| [0, 0, 255, 255]));
    }
}

#[test]
fn compression_keeps_to_its_colours_and_stays_close() {
    let desk = Desk::new();
    let wave =
        |x: usize, y: usize, rate: f32| (127.0 + 120.0 * ((x as f32 * rate).sin() * (y as f32 * 0.07).cos())) as u8;
    let picture = Canvas::drawn(64, 64, |x, y| [wave(x, y, 0.05), wave(y, x, 0.09), (2 * (x + y)) as u8, 255])
        .save(&desk, "a.png");
    let errors = [32, 256].map(|colours| {
        desk.run(&format!("import a.png --texture-format tex4x4 --colours {colours} --force -o a.nsbtx"))
            .says("only close");
        assert!(desk.run("info a.nsbtx --json").json()["palettes"][0]["colour_count"].as_u64().unwrap() <= colours);
        desk.run("convert a.nsbtx --force -o b.png");
        let pairs = picture.0.pixels.concat().into_iter().zip(Canvas::open(&desk, "b.png").0.pixels.concat());
        (pairs.map(|(one, other)| f64::from(one.abs_diff(other)).powi(2)).sum::<f64>() / (64.0 * 64.0 * 3.0)).sqrt()
    });
    assert!(errors[0] < 16.0 && errors[1] < 6.0, "{errors:?}");
}

#[test]
fn what_an_edit_loses_is_said() {
    let desk = Desk::new();
    texture_file(&desk, "a", &[("a", suiting("palette16"))]);
    stripes(12).filled([5, 5, 2, 1], [255, 0, 0, 200]).save(&desk, "a.png");
    desk.run("import a.png --into a.nsbtx -o b.nsbtx").says("2 translucent pixels").says("the picture has none");
    texture_file(&desk, "glass", &[("glass", Canvas::drawn(8, 8, |_, _| [255, 0, 0, 132]))]);
    Canvas::drawn(8, 8, |_, _| RED).save(&desk, "glass.png");
    desk.run("import glass.png --into glass.nsbtx -o flat.nsbtx").says("the picture has none");
    stripes(12).enlarged([0, 0, 32, 0]).save(&desk, "a.png");
    desk.exits(1, "import a.png --into a.nsbtx -o c.nsbtx").says("32x16").says("64x16");
}
