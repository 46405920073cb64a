//! A text parted into its comments and the rest. Each keeps its lines and columns.

use super::line;

pub struct Layers {
    pub code: String,
    pub comments: String,
}

/// C's comments count if they open a line and close on a later one. A quotation's marks are blanked.
pub fn layers(text: &str) -> Layers {
    let (mut layers, mut is_in_block) = (Layers { code: String::new(), comments: String::new() }, false);
    let last_close =
        text.lines().enumerate().filter(|(_, line)| line.contains("*/")).last().map(|(index, _)| index);
    for (index, whole) in text.lines().enumerate() {
        let line = &blanked_up_to(whole, whole.trim_start_matches(['>', ' ']));
        let opens_block =
            line.trim_start().starts_with("/*") && !line.contains("*/") && last_close > Some(index);
        let (code, comment) = if is_in_block || opens_block {
            let end = line.find("*/");
            is_in_block = end.is_none();
            let inside = &line[..end.unwrap_or(line.len())];
            let after = end.map_or(String::new(), |end| blanked_up_to(line, &line[end + 2..]));
            (after, blanked_up_to(inside, inside.trim_start().trim_start_matches(['/', '*'])))
        } else {
            let comment = line[line::without_comment(line).len()..].trim_start_matches(['#', '%', '/', '!']);
            (line.clone(), blanked_up_to(line, comment))
        };
        layers.code.extend([&code, "\n"]);
        layers.comments.extend([&comment, "\n"]);
    }
    layers
}

/// `end` is the last part of `line`.
fn blanked_up_to(line: &str, end: &str) -> String {
    " ".repeat(line[..line.len() - end.len()].chars().count()) + end
}
