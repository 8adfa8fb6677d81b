//! Writes a graph in Graphviz's language.

use core::fmt::{self, Write};

use super::graph::{Caption, Direction, Figure, Graph, Item};

pub(super) struct Dot<'g>(pub &'g Graph);

impl fmt::Display for Dot<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let layout = match self.0.direction {
            Direction::Down => "ordering=out",
            Direction::Right => "rankdir=LR",
        };
        writeln!(f, "digraph {{")?;
        writeln!(f, "    graph [{layout}, fontname=Helvetica, style=rounded, color=gray60, ranksep=0.4]")?;
        writeln!(f, "    node [fontname=Helvetica]")?;
        writeln!(f, "    edge [fontname=Helvetica, fontsize=11, arrowsize=0.7]")?;
        for (key, item, indent) in self.0.outline() {
            write!(f, "{:indent$}", "")?;
            match item {
                Item::Node(figure, text) => writeln!(f, "n{key} [{}, label={}]", look(*figure), Quoted(text)),
                Item::Open(title) => writeln!(f, "subgraph cluster_{key} {{ label={}", Quoted(title)),
                Item::Close => writeln!(f, "}}"),
            }?;
        }
        for edge in &self.0.edges {
            write!(f, "    n{} -> n{}", edge.from, edge.to)?;
            if let Some(caption) = &edge.caption {
                write!(f, " [label={}]", Quoted(caption))?;
            }
            writeln!(f, "{}", if edge.dashed { " [style=dashed]" } else { "" })?;
        }
        writeln!(f, "}}")
    }
}

fn look<'s>(figure: Figure) -> &'s str {
    match figure {
        Figure::Step => "shape=box, style=rounded",
        Figure::Operator => "shape=hexagon, margin=0.04",
        Figure::Rules => "shape=note, margin=\"0.2,0.1\"",
        Figure::Junction => "shape=point, width=0.12",
        Figure::Repeat => "shape=box, peripheries=2",
    }
}

struct Quoted<'c>(&'c Caption);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for c in self.0.as_str().chars() {
            match c {
                '"' | '\\' => write!(f, "\\{c}"),
                '\n' => f.write_str("\\n"),
                // Graphviz reads HTML entities even in plain strings.
                '&' => f.write_str("&amp;"),
                _ => f.write_char(c),
            }?;
        }
        f.write_char('"')
    }
}
