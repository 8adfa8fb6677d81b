//! `graph(A -> (B, C) -> D, E)`: its operands, its arrows, and an order that respects them.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::error::{Error, Result};
use super::labels::label_mentions;
use super::operators::{operators, split};
use super::print::print;
use super::space::{self, Build, Operand, Space};
use super::tokens::{Kind, Range, Token, unwrap_fragment};
use super::{cfg, deeper, pattern};

const MAX_ARROWS: usize = 16_384;

pub(crate) struct Graph<'t> {
    /// In order of first appearance. The other fields index it.
    pub operands: Vec<Operand<'t>>,
    /// Later mentions of an operand that only the compiler can confirm to be the same.
    pub later_mentions: Vec<(usize, Space<'t>)>,
    /// From and to, each once.
    pub arrows: Vec<(usize, usize)>,
    /// Every arrow points forward in it.
    pub order: Vec<usize>,
}

struct Node<'t> {
    space: Space<'t>,
    /// What its mentions have in common.
    text: String,
    condition: Condition,
    /// Indices of arrows.
    outgoing: Vec<usize>,
}

struct Arrow {
    from: usize,
    to: usize,
    range: Range,
}

/// The `#[cfg]`s on an operand and on the parentheses around it.
#[derive(Clone, Default, PartialEq)]
struct Condition {
    attributes: BTreeSet<String>,
    is_left_out: bool,
}

/// Where arrows enter and leave a part of a graph.
#[derive(Default)]
struct Ends {
    first: Vec<usize>,
    last: Vec<usize>,
}

#[derive(Default)]
struct Parser<'t> {
    nodes: Vec<Node<'t>>,
    by_text: HashMap<String, usize>,
    later_mentions: Vec<(usize, Space<'t>)>,
    arrows: Vec<Arrow>,
    drawn: HashSet<(usize, usize)>,
}

/// `whole` is `graph(…)`.
pub(crate) fn parse<'t>(whole: &[Token], arguments: &'t [Token], depth: usize) -> Result<Graph<'t>> {
    let mut parser = Parser::default();
    parser.chains(whole, arguments, &Condition::default(), deeper(depth, Range::of(whole), "space")?)?;
    let order = parser.sort()?;
    let arrows = parser.bridged(&order);
    check_arrow_count(arrows.len(), Range::of(&whole[..1]))?;

    let (mut spaces, mut slots) = (Vec::new(), Vec::new());
    for node in parser.nodes {
        slots.push((!node.condition.is_left_out).then_some(spaces.len()));
        spaces.extend((!node.condition.is_left_out).then_some(node.space));
    }
    if spaces.is_empty() {
        return Err(Error::on(whole, space::NOTHING_LEFT));
    }
    Ok(Graph {
        operands: label_mentions(spaces, &whole[..1])?,
        later_mentions: parser
            .later_mentions
            .into_iter()
            .filter_map(|(node, space)| Some((slots[node]?, space)))
            .collect(),
        arrows: arrows.into_iter().filter_map(|(from, to)| slots[from].zip(slots[to])).collect(),
        order: order.into_iter().filter_map(|node| slots[node]).collect(),
    })
}

fn check_arrow_count(found: usize, range: Range) -> Result<()> {
    if found <= MAX_ARROWS {
        return Ok(());
    }
    let message = format!(
        "this graph has at least {found} arrows, but the limit is {MAX_ARROWS}; leave out those that others \
         imply, or group some operands into a nested space"
    );
    Err(Error::new(range, message))
}

impl<'t> Parser<'t> {
    /// `a -> b, c`, which is the inside of `around`.
    fn chains(
        &mut self,
        around: &[Token],
        tokens: &'t [Token],
        outer: &Condition,
        depth: usize,
    ) -> Result<Ends> {
        refuse_other_arrows(tokens)?;
        let mut ends = Ends::default();
        for chain in split(tokens, ",", "an operand")? {
            let (mut last, mut before) = (Vec::new(), None);
            for stage in split(unwrap_fragment(chain), "->", "an operand")? {
                let (next, range) = (self.stage(stage, outer, depth)?, Range::of(stage));
                match before.replace(range) {
                    Some(before) => {
                        self.connect(&last, &next.first, Range { first: before.first, ..range })?
                    }
                    None => ends.first.extend(next.first),
                }
                last = next.last;
            }
            ends.last.extend(last);
        }
        if ends.first.is_empty() {
            return Err(Error::on(around, "expected an operand in here, as in `graph(A -> (B, C), D)`"));
        }
        for nodes in [&mut ends.first, &mut ends.last] {
            let mut seen = HashSet::new();
            nodes.retain(|node| seen.insert(*node));
        }
        Ok(ends)
    }

    fn connect(&mut self, sources: &[usize], targets: &[usize], range: Range) -> Result<()> {
        for (&from, &to) in sources.iter().flat_map(|from| targets.iter().map(move |to| (from, to))) {
            if self.drawn.insert((from, to)) {
                self.nodes[from].outgoing.push(self.arrows.len());
                self.arrows.push(Arrow { from, to, range });
                check_arrow_count(self.arrows.len(), range)?;
            }
        }
        Ok(())
    }

    /// One operand, or chains in parentheses.
    fn stage(&mut self, tokens: &'t [Token], outer: &Condition, depth: usize) -> Result<Ends> {
        let cfg::Conditional { is_present, attributes, rest } = cfg::strip(tokens)?;
        let mut condition = outer.clone();
        condition.attributes.extend(attributes.chunks(2).map(print));
        condition.is_left_out |= !is_present;
        match unwrap_fragment(rest) {
            around @ [group] if group.parens().is_some() => {
                let depth = deeper(depth, Range::of(around), "graph")?;
                self.chains(around, group.parens().unwrap_or_default(), &condition, depth)
            }
            operand => {
                let node = self.mention(pattern::operand(operand, "a graph", depth)?, condition)?;
                Ok(Ends { first: vec![node], last: vec![node] })
            }
        }
    }

    fn mention(&mut self, space: Space<'t>, condition: Condition) -> Result<usize> {
        let text = match (&space.label, &space.build) {
            (Some(label), _) => label.clone(),
            _ => print(space.tokens).replace("r#", ""),
        };
        let is_new_each_time = space.label.is_none() && has_distinct(space.tokens);
        let Some(&index) = self.by_text.get(&text).filter(|_| !is_new_each_time) else {
            self.by_text.insert(text.clone(), self.nodes.len());
            self.nodes.push(Node { space, text, condition, outgoing: Vec::new() });
            return Ok(self.nodes.len() - 1);
        };
        let node = &self.nodes[index];
        if node.condition != condition {
            let message = format!(
                "`{text}` has another `#[cfg]` here than where it first stands; a condition leaves an operand \
                 out of the whole graph, so write the same one at each place"
            );
            return Err(Error::on(space.tokens, message));
        }
        if space.label.is_some() && node.space.label.is_none() {
            let message = format!(
                "`{text}` is declared later in this graph; write its body here, where it first stands"
            );
            return Err(Error::on(node.space.tokens, message));
        }
        let is_other_macro = matches!(&space.build, Build::Named(names) if names.is_empty());
        if is_other_macro || space.label.is_some() || space::identity(space.tokens).is_none() {
            self.later_mentions.push((index, space));
        }
        Ok(index)
    }

    /// A topological order by depth-first search, with the path kept on the heap.
    fn sort(&self) -> Result<Vec<usize>> {
        #[derive(Clone, Copy)]
        enum Visit {
            Not,
            /// At this index of the path.
            OnPath(usize),
            Done,
        }
        let (mut visits, mut order) = (vec![Visit::Not; self.nodes.len()], Vec::new());
        for root in (0..self.nodes.len()).rev() {
            let mut path = Vec::new();
            if let Visit::Not = visits[root] {
                visits[root] = Visit::OnPath(0);
                path.push((root, self.nodes[root].outgoing.iter()));
            }
            while let Some((node, outgoing)) = path.last_mut() {
                let Some(arrow) = outgoing.next().map(|arrow| &self.arrows[*arrow]) else {
                    visits[*node] = Visit::Done;
                    order.push(*node);
                    path.pop();
                    continue;
                };
                match visits[arrow.to] {
                    Visit::Not => {
                        visits[arrow.to] = Visit::OnPath(path.len());
                        path.push((arrow.to, self.nodes[arrow.to].outgoing.iter()));
                    }
                    Visit::OnPath(start) => {
                        return Err(self.refuse(path[start..].iter().map(|(node, _)| *node).collect()));
                    }
                    Visit::Done => {}
                }
            }
        }
        order.reverse();
        Ok(order)
    }

    /// Spells `cycle` from its earliest operand, and points at its latest arrow.
    fn refuse(&self, mut cycle: Vec<usize>) -> Error {
        let earliest = (0..cycle.len()).min_by_key(|index| cycle[*index]).unwrap_or_default();
        cycle.rotate_left(earliest);
        cycle.push(cycle[0]);
        let pairs: HashSet<_> = cycle.windows(2).map(|pair| (pair[0], pair[1])).collect();
        let latest = self.arrows.iter().rfind(|arrow| pairs.contains(&(arrow.from, arrow.to)));
        let names: Vec<_> = cycle.iter().map(|node| self.nodes[*node].text.as_str()).collect();
        let message = format!(
            "this graph has a cycle, so no order respects it: `{}`; remove one of these arrows",
            names.join(" -> ")
        );
        Error::new(latest.map_or_else(Range::call, |arrow| arrow.range), message)
    }

    /// The arrows between operands that are compiled. A path through the others still orders its ends.
    fn bridged(&self, order: &[usize]) -> Vec<(usize, usize)> {
        let is_left_out = |node: usize| self.nodes[node].condition.is_left_out;
        let mut stand_ins: Vec<BTreeSet<usize>> = (0..self.nodes.len()).map(|node| [node].into()).collect();
        for &node in order.iter().rev().filter(|node| is_left_out(**node)) {
            let targets = self.nodes[node].outgoing.iter().map(|arrow| &stand_ins[self.arrows[*arrow].to]);
            stand_ins[node] = targets.flatten().copied().collect();
        }
        let mut seen = HashSet::new();
        let kept = self.arrows.iter().filter(|arrow| !is_left_out(arrow.from));
        let arrows = kept.flat_map(|arrow| stand_ins[arrow.to].iter().map(|to| (arrow.from, *to)));
        arrows.filter(|arrow| seen.insert(*arrow)).take(MAX_ARROWS + 1).collect()
    }
}

fn has_distinct(tokens: &[Token]) -> bool {
    tokens.iter().enumerate().any(|(index, token)| match &token.kind {
        Kind::Group(_, inside) => has_distinct(inside),
        _ => token.is_word("distinct") && tokens.get(index + 1).is_some_and(|next| next.parens().is_some()),
    })
}

fn refuse_other_arrows(tokens: &[Token]) -> Result<()> {
    for operator in operators(tokens) {
        let message = match operator.text {
            "<" => "an arrow points from the earlier operand to the later one; write `A -> B`",
            "=>" | ">" | ">>" | "-" => "write an arrow as `->`",
            ";" => "separate the chains of a graph with `,`",
            "|" | "||" | "&" | "&&" | "+" => "list operands side by side in parentheses, as in `A -> (B, C)`",
            _ => continue,
        };
        return Err(Error::on(&tokens[operator.start..operator.end], message));
    }
    Ok(())
}
