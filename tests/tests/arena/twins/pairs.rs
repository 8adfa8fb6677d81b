//! Random spaces, each as the source of a const and as a value from an arena.

use std::collections::HashMap;
use std::fmt::Write;

use meronomic::__private::without_kind;
use meronomic::borrowed::Space;
use meronomic::{Arena, Labelled, Pattern};
use meronomic_tests::model::{Build, Formula, Model};
use rand::RngExt;
use rand::rngs::StdRng;
use rand::seq::{IndexedRandom, SliceRandom};

/// An expression for `space!`, and the same space as an operand in the arena.
#[derive(Clone)]
pub(crate) struct Pair<'s> {
    pub source: String,
    pub space: Space<'s, ()>,
    operand: Labelled<'s>,
}

/// The items of one module of the program.
pub(crate) struct Module<'s> {
    arena: &'s Arena,
    pub source: String,
    named: HashMap<String, Pair<'s>>,
}

impl<'s> Module<'s> {
    pub(crate) fn new(arena: &'s Arena) -> Self {
        Self { arena, source: String::new(), named: HashMap::new() }
    }

    /// Declares `model` and all that it names, with the rules as the arena spells them.
    pub(crate) fn model(&mut self, model: Model) -> Pair<'s> {
        if let Some(pair) = self.named.get(model.label) {
            return pair.clone();
        }
        let arena = self.arena;
        let mut list = |word, models: &[Model]| {
            let pairs: Vec<_> = models.iter().map(|it| self.model(it)).collect();
            let source = format!("space!({word}({}))", joined(pairs.iter().map(|it| &it.source)));
            (source, pairs.into_iter().map(|it| it.operand))
        };
        let (source, space) = match &model.build {
            Build::Primitive => (String::new(), model.space),
            Build::Seq(operands) => map(list("seq", operands), |it| arena.seq(it).unwrap()),
            Build::Par(operands) => map(list("par", operands), |it| arena.par(it).unwrap()),
            Build::Agg(parts) => map(list("agg", parts), |it| arena.agg(it).unwrap()),
            Build::Reduced(base, rules) => {
                let base = self.model(base);
                rules.iter().for_each(|rule| self.spaces_in(rule));
                let operand = |model: Model| self.named[model.label].operand;
                let formula =
                    rules.iter().map(|rule| rule.real(&operand)).reduce(|all, rule| all & rule).unwrap();
                let source = format!("reduce!({}, {formula:?}, allow_empty)", base.source);
                (source, arena.reduce_allow_empty(base.space, [formula]).unwrap())
            }
        };
        let label = model.label;
        _ = match model.unreduced().build {
            Build::Primitive => writeln!(self.source, "primitives! {{ {label}; }}"),
            Build::Seq(_) => writeln!(self.source, "const {label}: Sequential = {source};"),
            Build::Par(_) => writeln!(self.source, "const {label}: Parallel = {source};"),
            _ => writeln!(self.source, "const {label}: Aggregated = {source};"),
        };
        let pair = Pair { source: label.into(), space, operand: arena.label(label, space) };
        self.named.insert(label.into(), pair.clone());
        pair
    }

    fn spaces_in(&mut self, formula: &Formula) {
        match formula {
            Formula::In(space) | Formula::Follows(space) => _ = self.model(space),
            Formula::Not(inner) => self.spaces_in(inner),
            Formula::And(left, right) | Formula::Or(left, right) => {
                self.spaces_in(left);
                self.spaces_in(right);
            }
            _ => {}
        }
    }

    /// A pattern, a group, a graph or a `distinct` of some of `operands`, under a name of its own.
    /// `None` if it has no member.
    pub(crate) fn composite(&mut self, rng: &mut StdRng, operands: &[Pair<'s>]) -> Option<Pair<'s>> {
        let (arena, len) = (self.arena, rng.random_range(1..=operands.len().min(4)));
        let some: Vec<_> = operands.sample(rng, len).collect();
        let (kind, source, space) = match rng.random_range(0..7) {
            0..=2 => {
                let items: Vec<_> = (0..rng.random_range(1..=3)).map(|_| item(rng, &some, 2)).collect();
                ("Sequential", format!("[{}]", spelled(&items)), without_kind(arena.pattern(items).ok()?))
            }
            3 | 4 => {
                let items: Vec<_> = some.iter().map(|it| repeated(rng, it.operand.into())).collect();
                ("Parallel", format!("{{{}}}", spelled(&items)), without_kind(arena.group(items).ok()?))
            }
            5 => {
                let mut order = some.clone();
                order.shuffle(rng);
                let mut arrows: Vec<_> =
                    (0..len).flat_map(|to| (0..to).map(move |from| (from, to))).collect();
                arrows.retain(|_| rng.random());
                let drawn = arrows
                    .iter()
                    .map(|&(from, to)| format!("{} -> {}", order[from].source, order[to].source));
                let source =
                    format!("graph({})", joined(some.iter().map(|it| it.source.clone()).chain(drawn)));
                let arrows = arrows.iter().map(|&(from, to)| (order[from].operand, order[to].operand));
                (
                    "Sequential",
                    source,
                    without_kind(arena.graph(some.iter().map(|it| it.operand), arrows).ok()?),
                )
            }
            _ => {
                let group = arena.group([some[0].operand]).ok()?;
                ("Parallel", format!("distinct({{{}}})", some[0].source), without_kind(arena.distinct(group)))
            }
        };
        let label = format!("S{}", self.named.len());
        _ = writeln!(self.source, "const {label}: {kind} = space!({source});");
        let pair = Pair { source: label.clone(), space, operand: arena.label(&label, space) };
        self.named.insert(label, pair.clone());
        Some(pair)
    }
}

fn map<'s, T, K>(
    (source, operands): (String, T),
    build: impl Fn(T) -> Space<'s, K>,
) -> (String, Space<'s, ()>) {
    (source, without_kind(build(operands)))
}

fn joined(parts: impl Iterator<Item = impl ToString>) -> String {
    parts.map(|it| it.to_string()).collect::<Vec<_>>().join(", ")
}

fn spelled(items: &[Pattern<'_>]) -> String {
    joined(items.iter().map(|it| format!("{it:?}")))
}

fn item<'s>(rng: &mut StdRng, operands: &[&Pair<'s>], depth: usize) -> Pattern<'s> {
    let (len, choice) = (rng.random_range(1..=2), rng.random_range(if depth == 0 { 2..10 } else { 0..10 }));
    let some: Vec<_> = operands.sample(rng, len).map(|it| it.operand).collect();
    let item = match choice {
        0 => Pattern::sequence((0..len).map(|_| item(rng, operands, depth - 1))),
        1 => Pattern::either((0..=len).map(|_| item(rng, operands, depth - 1))),
        2 => Pattern::any(some),
        3 => Pattern::except(some),
        4 => Pattern::wildcard(),
        _ => some[0].into(),
    };
    repeated(rng, item)
}

fn repeated<'s>(rng: &mut StdRng, item: Pattern<'s>) -> Pattern<'s> {
    match rng.random_range(0..14) {
        0 => Pattern::repeat(item, ..=1),
        1 => Pattern::repeat(item, ..),
        2 => Pattern::repeat(item, 1..),
        3 => Pattern::repeat(item, 2..=2),
        4 => Pattern::repeat(item, 1..=3),
        5 => Pattern::repeat(item, 0..3),
        6 => Pattern::repeat(item, 2..),
        _ => item,
    }
}
