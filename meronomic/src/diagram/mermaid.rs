//! Writes a graph as a Mermaid flowchart.

use core::fmt::{self, Write};

use super::graph::{Caption, Direction, Figure, Graph, Item};

/// Mermaid would otherwise break lines at 200 pixels, in the middle of a rule.
const WIDE_CAPTIONS: &str = "---\nconfig:\n  flowchart:\n    wrappingWidth: 800\n---\n";

pub(super) struct Mermaid<'g>(pub &'g Graph);

impl fmt::Display for Mermaid<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.items.iter().any(|item| matches!(item, Item::Node(Figure::Rules, _))) {
            f.write_str(WIDE_CAPTIONS)?;
        }
        f.write_str(match self.0.direction {
            Direction::Down => "flowchart TB\n",
            Direction::Right => "flowchart LR\n",
        })?;
        for (key, item, indent) in self.0.outline() {
            write!(f, "{:indent$}", "")?;
            match item {
                Item::Node(Figure::Step, text) => writeln!(f, "n{key}({})", Quoted(text)),
                Item::Node(Figure::Operator, text) => writeln!(f, "n{key}{{{{{}}}}}", Quoted(text)),
                Item::Node(Figure::Rules, text) => writeln!(f, "n{key}[{}]", Quoted(text)),
                Item::Node(Figure::Junction, _) => writeln!(f, "n{key}@{{ shape: f-circ }}"),
                Item::Node(Figure::Repeat, text) => writeln!(f, "n{key}[[{}]]", Quoted(text)),
                Item::Open(title) => writeln!(f, "subgraph n{key} [{}]", Quoted(title)),
                Item::Close => writeln!(f, "end"),
            }?;
        }
        for edge in &self.0.edges {
            write!(f, "    n{} {}", edge.from, if edge.dashed { "-.->" } else { "-->" })?;
            if let Some(caption) = &edge.caption {
                write!(f, "|{}|", Quoted(caption))?;
            }
            writeln!(f, " n{}", edge.to)?;
        }
        Ok(())
    }
}

struct Quoted<'c>(&'c Caption);

/// Invisible, and a letter to Markdown.
const WORD_JOINER: &str = "#8288;";
/// Invisible, and a space to Markdown.
const EMPTY_SPACE: &str = "#65279;";
/// Unicode's other code for a backtick, which opens no code span.
const BACKTICK: &str = "#8175;";

/// Mermaid finds HTML, Markdown, maths, icons and its own keywords inside quotes, so whatever is not known
/// to be harmless becomes a character code. Up to version 11.12 it decodes those before it reads Markdown,
/// so what would act even then is split by invisible characters.
impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.0.as_str();
        f.write_char('"')?;
        // A list, a heading, a quote or a link's definition.
        if !text.starts_with(char::is_alphabetic) {
            f.write_str(WORD_JOINER)?;
        }
        for (at, c) in text.char_indices() {
            let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
            let is_harmless = match c {
                // Emphasis, unless it is inside a word.
                '_' => before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric),
                // `direction LR` is a statement anywhere in a line.
                ' ' => !before.ends_with("direction"),
                _ => c.is_alphanumeric() || ".,()=!+-/×".contains(c),
            };
            match c {
                '\n' => f.write_str("<br>"),
                '`' => f.write_str(BACKTICK),
                _ if is_harmless => f.write_char(c),
                _ => write!(f, "#{};", u32::from(c)),
            }?;
            // Emphasis cannot open before a space.
            if matches!(c, '_' | '*' | '~') && !is_harmless && !after.starts_with(' ') {
                f.write_str(EMPTY_SPACE)?;
            }
            if ["$$", "\\", ":fa-", "](", "://", "www.", "@"]
                .iter()
                .any(|active| text[at..].starts_with(active))
            {
                f.write_str(WORD_JOINER)?;
            }
        }
        f.write_char('"')
    }
}
