//! The page as one file, with its styles, its script and its data inside.

use std::io::Write;

use anyhow::{Result, ensure};
use base64ct::{Base64, Encoding};
use flate2::Compression;
use flate2::write::GzEncoder;
use sha2::{Digest, Sha256};

use crate::read;

/// In the order of `src/service/assets.rs`.
const STYLES: [&str; 6] = ["base", "notes", "files", "dialogs", "welcome", "make"];
const REGISTER_OFFLINE: &str = "navigator.serviceWorker?.register(\"offline.js\").catch(() => {});";

pub struct Page {
    script: String,
    style: String,
    /// Elements that the script reads as data. `web/src/backend/browser/embedded.js` decodes them.
    data: String,
}

/// The SHA-256 of `text` in Base64, by which a content security policy names a script or a style.
pub fn hash(text: &str) -> String {
    Base64::encode_string(&Sha256::digest(text))
}

/// `bytes` with 13 bits in every two characters, after their count and a space. Base64 would be 8% longer. The 91 digits
/// are `!` to `|` without `<`, which could end the element.
fn as_text(bytes: &[u8]) -> String {
    let digit = |value: u32| char::from(b'!' + value as u8 + u8::from(value >= u32::from(b'<' - b'!')));
    let (mut text, mut bits, mut count) = (format!("{} ", bytes.len()), 0, 0);
    for &byte in bytes.iter().chain(&[0; 2]) {
        (bits, count) = (bits | u32::from(byte) << count, count + 8);
        if count >= 13 {
            text.extend([digit((bits & 0x1FFF) % 91), digit((bits & 0x1FFF) / 91)]);
            (bits, count) = (bits >> 13, count - 13);
        }
    }
    text
}

impl Page {
    pub fn new(script: String, data: &[(&str, &[u8])]) -> Result<Self> {
        ensure!(!script.contains("</script") && !script.contains("<!--"), "the script would end its element");
        let style = STYLES.iter().map(|name| read(format!("web/{name}.css"))).collect::<Result<String>>()?;
        let element = |&(name, bytes): &(&str, &[u8])| {
            let mut packed = GzEncoder::new(Vec::new(), Compression::best());
            packed.write_all(bytes)?;
            let text = as_text(&packed.finish()?);
            Ok(format!("<script type=\"application/gzip\" id=\"embedded-{name}\">{text}</script>\n"))
        };
        // A browser hashes the text after it has turned each line end into a line feed.
        let [script, style] = [script, style].map(|text| text.replace("\r\n", "\n"));
        Ok(Self { script, style, data: data.iter().map(element).collect::<Result<_>>()? })
    }

    /// The page for opening from disk.
    pub fn alone(&self) -> Result<String> {
        self.html(&[&self.script], "blob:")
    }

    /// The page for a web host, which installs `offline.js`.
    pub fn hosted(&self) -> Result<String> {
        self.html(&[&self.script, REGISTER_OFFLINE], "'self' blob:")
    }

    fn html(&self, scripts: &[&str], workers: &str) -> Result<String> {
        let allowed: String = scripts.iter().map(|script| format!("'sha256-{}' ", hash(script))).collect();
        let policy = format!(
            "default-src 'none'; script-src {allowed}'wasm-unsafe-eval'; style-src 'sha256-{}'; worker-src {workers}; \
            img-src blob: data:; media-src blob:; base-uri 'none'; form-action 'none'",
            hash(&self.style)
        );
        let scripts: String = scripts.iter().map(|script| format!("<script>{script}</script>\n")).collect();
        let icon = format!("\"data:image/svg+xml;base64,{}\"", Base64::encode_string(read("web/icon.svg")?.as_bytes()));
        // The script comes last, so that nothing in it is taken for one of the places.
        let changes = [
            ("\"icon.svg\"", icon),
            ("<title>", format!("<meta http-equiv=\"Content-Security-Policy\" content=\"{policy}\">\n<title>")),
            ("<script defer src=\"page.js\"></script>", String::new()),
            ("<link rel=\"stylesheet\" href=\"page.css\">", format!("<style>{}</style>", self.style)),
            ("</body>", format!("{}{scripts}</body>", self.data)),
        ];
        changes.into_iter().try_fold(read("web/index.html")?, |html, (place, text)| {
            ensure!(html.contains(place), "web/index.html has no {place}");
            Ok(html.replace(place, &text))
        })
    }
}
