//! Builds real spaces at run time, with the calls that the macros expand to. The memory is leaked.

use std::sync::atomic::{AtomicU64, Ordering};

use meronomic::__private::{
    self as private, Action, Arg, Both, Composition, Given, Operator, Shape, Slots, Union, Written,
};

use crate::model::{Build, Cmp, Formula, Model, Node, Relation};
use crate::pattern::Pattern;

const OPERANDS: usize = 12;
const MANY_OPERANDS: usize = 256;

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn text(text: impl ToString) -> &'static str {
    text.to_string().leak()
}

fn key(label: &str) -> u64 {
    label.bytes().fold(0, |key, byte| key << 8 | u64::from(byte))
}

fn serial() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Node {
    /// A new primitive. Labels have at most eight bytes.
    pub fn primitive(label: &'static str) -> Model {
        let shape = leak(private::primitive_shape(label, key(label), "", serial()));
        let step = private::primitive(shape, leak([Some(leak(Action { id: shape.id, value: () }))]));
        let space = private::Composed(shape, leak(Both(Slots::<(), 1>::EMPTY, step).join())).space();
        leak(Self { label, build: Build::Primitive, space, shape })
    }

    /// `seq(…)`.
    pub fn seq(operands: &[Model]) -> Model {
        Self::composite(Build::Seq(operands.to_vec()), composition(Operator::Seq, operands), operands)
    }

    /// `par(…)`.
    pub fn par(operands: &[Model]) -> Model {
        Self::composite(Build::Par(operands.to_vec()), composition(Operator::Par, operands), operands)
    }

    /// `agg(…)`.
    pub fn agg(parts: &[Model]) -> Model {
        let written: Vec<_> =
            parts.iter().map(|it| private::part(it.space, it.label, key(it.label))).collect();
        let shape = leak(Union::<OPERANDS, OPERANDS>::new(&written)).shape();
        Self::composite(Build::Agg(parts.to_vec()), shape, parts)
    }

    /// `reduce!(self, rule && rule && …, allow_empty)`.
    pub fn reduce(&'static self, rules: Vec<Formula>) -> Model {
        // The storage is leaked, so most formulas take a small one.
        let shape = match rules.iter().map(size).sum() {
            0..=8 => reduction::<8, 16>(self, &rules),
            9..=40 => reduction::<40, 40>(self, &rules),
            _ => reduction::<400, 40>(self, &rules),
        };
        Self::composite(Build::Reduced(self, rules), shape, &[self])
    }

    fn composite(build: Build, shape: Shape<'static>, below: &[Model]) -> Model {
        let shape = leak(shape);
        let actions =
            below.iter().fold(Slots::<(), MANY_OPERANDS>::EMPTY, |all, it| Both(all, it.space).join());
        let space = private::Composed(shape, leak(actions)).space();
        leak(Self { label: text(format!("N{}", serial())), build, space, shape })
    }
}

fn composition(operator: Operator, operands: &[Model]) -> Shape<'static> {
    let compose = if operands.len() <= OPERANDS { compose::<OPERANDS> } else { compose::<MANY_OPERANDS> };
    compose(operator, operands)
}

fn compose<const N: usize>(operator: Operator, operands: &[Model]) -> Shape<'static> {
    let mut composition = Composition::<N>::new(operator);
    for operand in operands {
        composition.open().add(operand.space, operand.label, key(operand.label));
    }
    leak(composition).shape()
}

fn size(formula: &Formula) -> usize {
    match formula {
        Formula::Not(inner) => 1 + size(inner),
        Formula::And(left, right) | Formula::Or(left, right) => 1 + size(left) + size(right),
        Formula::Follows(policy) => private::projected_len(policy.shape),
        _ => 1,
    }
}

fn reduction<const NODES: usize, const SETS: usize>(base: Model, rules: &[Formula]) -> Shape<'static> {
    let mut storage = private::Formula::<NODES, NODES, SETS, 1024>::new(base.space);
    let mut lowering = Lowering { builder: storage.open(), arguments: 0 };
    for rule in rules {
        lowering.formula(rule);
        lowering.builder.rule(text(rule));
    }
    leak(storage.finish()).shape(true)
}

struct Lowering<'b> {
    builder: private::RuleWriter<'b, 'static>,
    arguments: usize,
}

impl Lowering<'_> {
    fn one(&mut self, operand: Model) -> usize {
        self.builder.operand(Arg(operand.space).value(), operand.label);
        self.arguments += 1;
        self.arguments - 1
    }

    fn set(&mut self, operands: &[Model]) -> usize {
        let members: Vec<_> = operands.iter().map(|operand| self.one(operand)).collect();
        if members.len() > 1 {
            self.builder.any(&members);
            self.arguments += 1;
        }
        self.arguments - 1
    }

    fn formula(&mut self, formula: &Formula) {
        use private::Relation as Stored;
        let number = |number: &usize| Given::Literal(u32::try_from(*number).unwrap());
        let written = match formula {
            Formula::At(i, x) => Written::Indexed(number(i), private::Cmp::Eq, Given::Argument(self.set(x))),
            Formula::Last(x) => Written::Last(self.set(x)),
            Formula::Same(i, k) => Written::Paired(number(i), private::Cmp::Eq, number(k)),
            Formula::Instances(x, op, n) => {
                Written::Indexed(Given::Argument(self.one(x)), cmp(*op), number(n))
            }
            Formula::InstancesOfBoth(x, op, y) => {
                Written::Paired(Given::Argument(self.one(x)), cmp(*op), Given::Argument(self.one(y)))
            }
            Formula::Len(op, n) => Written::Len(cmp(*op), number(n)),
            Formula::Count(x, op, n) => Written::Count(self.set(x), cmp(*op), number(n)),
            Formula::CountOfBoth(x, op, y) => Written::Counts(self.one(x), cmp(*op), self.one(y)),
            Formula::Contains(x) => Written::Contains(self.set(x)),
            Formula::Injective => Written::Injective,
            Formula::Surjective => Written::Surjective,
            Formula::Total => Written::Total,
            Formula::Every(x, relation, y) => {
                let relation = match relation {
                    Relation::After => Stored::After,
                    Relation::Before => Stored::Before,
                    Relation::RightAfter => Stored::RightAfter,
                    Relation::RightBefore => Stored::RightBefore,
                    Relation::AfterOwn => Stored::AfterOwn,
                    Relation::BeforeOwn => Stored::BeforeOwn,
                };
                Written::Related(self.set(x), relation, self.set(y))
            }
            Formula::No(x, relation, y) => {
                let (x, relation, y) = match relation {
                    Relation::After => (x, Stored::NotAfter, y),
                    Relation::Before => (y, Stored::NotAfter, x),
                    Relation::RightAfter => (x, Stored::NotRightAfter, y),
                    Relation::RightBefore => (y, Stored::NotRightAfter, x),
                    Relation::AfterOwn | Relation::BeforeOwn => panic!("`no` takes no `{relation}`"),
                };
                Written::Related(self.set(x), relation, self.set(y))
            }
            Formula::Follows(policy) => return self.builder.follows(policy.shape, "a random term"),
            Formula::Matches(pattern) => {
                let mut draft = Draft::new();
                pieces(pattern, &mut draft);
                let draft = leak(draft.finish());
                let words = &leak(draft.words::<16384>())[..draft.len];
                return self.builder.matches(leak(draft.shape(0)), words, draft.id, "a random term");
            }
            Formula::In(other) => return self.builder.member(other.space),
            Formula::Not(inner) => {
                self.formula(inner);
                return self.builder.not();
            }
            Formula::And(left, right) | Formula::Or(left, right) => {
                self.formula(left);
                self.formula(right);
                return if let Formula::And(..) = formula { self.builder.and() } else { self.builder.or() };
            }
        };
        self.builder.term(written, "a random term");
    }
}

type Draft = private::Pattern<'static, OPERANDS, 128, 0>;

fn pieces(pattern: &Pattern, draft: &mut Draft) {
    let operands = |operands: &[Model]| operands.iter().map(|it| Pattern::Operand(it)).collect();
    let (parts, close): (Vec<_>, fn(&mut Draft)) = match pattern {
        Pattern::Operand(it) => {
            return draft.operand(it.space, it.label, key(it.label), private::Naming::Derived);
        }
        Pattern::Repeat(part, min, max) => {
            pieces(part, draft);
            return draft.repeat(private::Times::up_to(*min as u32, max.map_or(u32::MAX, |max| max as u32)));
        }
        Pattern::Any(members) => (operands(members), Draft::any),
        Pattern::Except(members) => (operands(members), Draft::except),
        Pattern::Then(parts) => (parts.clone(), Draft::then),
        Pattern::Either(parts) => (parts.clone(), Draft::either),
    };
    draft.open();
    parts.iter().for_each(|part| pieces(part, draft));
    close(draft);
}

fn cmp(cmp: Cmp) -> private::Cmp {
    match cmp {
        Cmp::Lt => private::Cmp::Lt,
        Cmp::Le => private::Cmp::Le,
        Cmp::Eq => private::Cmp::Eq,
        Cmp::Ge => private::Cmp::Ge,
        Cmp::Gt => private::Cmp::Gt,
    }
}
