//! Several files as one input: each is a mark, a name, a line feed and its bytes.

const MARK: &[u8] = b"\n==> ";

/// The names and bytes of the files in `data`. No name can lead outside a folder.
pub fn files(data: &[u8]) -> Vec<(&str, &[u8])> {
    let starts: Vec<usize> = memchr::memmem::find_iter(data, MARK).chain([data.len()]).collect();
    starts.windows(2).filter_map(|pair| file(&data[pair[0] + MARK.len()..pair[1]])).collect()
}

fn file(part: &[u8]) -> Option<(&str, &[u8])> {
    let end = memchr::memchr(b'\n', part)?;
    let name = str::from_utf8(&part[..end]).ok()?;
    let is_plain = |step: &str| {
        step.starts_with(char::is_alphanumeric) && step.chars().all(|c| c.is_alphanumeric() || "._-".contains(c))
    };
    name.split('/').all(is_plain).then(|| (name, &part[end + 1..]))
}
