//! A unified diff of two texts that have the same lines but for changes within them.
//!
//! That needs no search, which is quadratic in the changed lines.

use std::path::Path;

const CONTEXT_LINES: usize = 3;

/// As `git apply` and `patch -p1` read it.
pub fn unified(path: &Path, old: &[u8], new: &[u8]) -> Vec<u8> {
    let [old, new] = [old, new].map(|text| text.split_inclusive(|&byte| byte == b'\n').collect::<Vec<_>>());
    let changed: Vec<usize> = (0..old.len()).filter(|&line| old[line] != new[line]).collect();
    let mut patch = format!("--- {}\n+++ {}\n", name('a', path), name('b', path)).into_bytes();
    for hunk in changed.chunk_by(|earlier, later| later - earlier <= 2 * CONTEXT_LINES + 1) {
        let lines =
            hunk[0].saturating_sub(CONTEXT_LINES)..old.len().min(hunk[hunk.len() - 1] + 1 + CONTEXT_LINES);
        let range = format!("{},{}", lines.start + 1, lines.len());
        patch.extend(format!("@@ -{range} +{range} @@\n").bytes());
        let mut add = |mark: u8, line: &[u8]| {
            let ending: &[u8] = if line.ends_with(b"\n") { b"" } else { b"\n\\ No newline at end of file\n" };
            patch.extend([&[mark], line, ending].concat());
        };
        for line in lines {
            if old[line] == new[line] {
                add(b' ', old[line]);
            } else {
                add(b'-', old[line]);
                add(b'+', new[line]);
            }
        }
    }
    patch
}

/// Quoted as git quotes it, if it is not plain.
fn name(side: char, path: &Path) -> String {
    let names = path.iter().filter(|name| *name != std::path::MAIN_SEPARATOR_STR);
    let bytes: Vec<u8> = names.flat_map(|name| [b"/", name.as_encoded_bytes()].concat()).collect();
    let is_plain = |byte: &u8| byte.is_ascii_graphic() && !b"\"\\".contains(byte);
    let spelled = |byte: &u8| match is_plain(byte) || *byte == b' ' {
        true => char::from(*byte).to_string(),
        false => format!("\\{byte:03o}"),
    };
    let name: String = std::iter::once(side.to_string()).chain(bytes.iter().map(spelled)).collect();
    if bytes.iter().all(is_plain) { name } else { format!("\"{name}\"") }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn changes_that_are_far_apart_get_a_hunk_each() {
        let text = |changed: &str| format!("{changed}\n2\n3\n4\n5\n6\n7\n8\n{changed}");
        let patch = unified(Path::new("é b.c"), text("x").as_bytes(), text("y").as_bytes());
        let (name, no_end) = (r"/\303\251 b.c", "\n\\ No newline at end of file\n");
        let hunks =
            format!("@@ -1,4 +1,4 @@\n-x\n+y\n 2\n 3\n 4\n@@ -6,4 +6,4 @@\n 6\n 7\n 8\n-x{no_end}+y{no_end}");
        assert_eq!(String::from_utf8(patch).unwrap(), format!("--- \"a{name}\"\n+++ \"b{name}\"\n{hunks}"));
    }
}
