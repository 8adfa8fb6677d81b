//! The language, read naively. It shares no logic with the crate that it checks.

use std::fmt;

use meronomic::__private::{Composed, Slots};
use meronomic::{Computon, Form, Operand};

use crate::model::{Build, Cmp, Formula, Model, Node, Relation, distinct};

/// A computon. A group lists each instance, with equal ones together.
#[derive(Clone, PartialEq)]
pub struct Word {
    /// Whether it is a step, a sequence or a group.
    pub form: Form,
    /// Its elements or instances.
    pub items: Vec<Model>,
}

impl Word {
    fn count(&self, set: &[Model]) -> usize {
        self.items.iter().filter(|item| set.contains(item)).count()
    }

    /// The operands that occur, each with how often.
    pub fn counts(&self) -> Vec<(Model, usize)> {
        distinct(self.items.iter().copied()).into_iter().map(|item| (item, self.count(&[item]))).collect()
    }

    /// The real thing.
    pub fn computon(&self) -> Computon {
        match self.form {
            Form::Primitive => {
                let [step] = self.items[..] else { panic!("a primitive computon has one item") };
                Computon::primitive(Composed(step.shape, &Slots::<(), 1>::EMPTY).space())
            }
            Form::Sequence => Computon::sequence(self.items.iter().map(|item| item.operand())).unwrap(),
            _ => Computon::parallel(self.counts().into_iter().map(|(item, n)| (item.operand(), n))).unwrap(),
        }
    }
}

/// Plan notation.
impl fmt::Debug for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let labels = self.items.iter().map(|item| item.label.to_owned());
        let counted = self.counts().into_iter().map(|(item, count)| match count {
            1 => item.label.to_owned(),
            _ => format!("{} * {count}", item.label),
        });
        match self.form {
            Form::Primitive => f.write_str(self.items[0].label),
            Form::Sequence => write!(f, "[{}]", labels.collect::<Vec<_>>().join(", ")),
            _ => write!(f, "{{{}}}", counted.collect::<Vec<_>>().join(", ")),
        }
    }
}

impl Node {
    /// Whether `word` is a member.
    pub fn has(&self, word: &Word) -> bool {
        let is_over = |operands: &[Model]| word.items.iter().all(|item| operands.contains(item));
        match &self.build {
            Build::Primitive => word.form == Form::Primitive && *word.items[0] == *self,
            Build::Seq(operands) => word.form == Form::Sequence && is_over(operands),
            Build::Par(operands) => word.form == Form::Parallel && is_over(operands),
            Build::Agg(parts) => parts.iter().any(|part| part.has(word)),
            Build::Reduced(base, rules) => base.has(word) && rules.iter().all(|rule| rule.holds(word, base)),
        }
    }

    /// Whether its rules hold of `steps` without those that are not its operands.
    pub fn is_followed_by(&self, steps: &[Model]) -> bool {
        let own = self.elements();
        self.has(&Word {
            form: Form::Sequence,
            items: steps.iter().copied().filter(|it| own.contains(it)).collect(),
        })
    }

    fn primitive_parts(&'static self) -> Vec<Model> {
        match &self.build {
            Build::Primitive => vec![self],
            Build::Seq(_) | Build::Par(_) => Vec::new(),
            Build::Agg(parts) => distinct(parts.iter().flat_map(|part| part.primitive_parts())),
            Build::Reduced(base, _) => base.primitive_parts(),
        }
    }

    fn has_operator_for(&self, form: Form) -> bool {
        match &self.build {
            Build::Primitive => form == Form::Primitive,
            Build::Seq(_) => form == Form::Sequence,
            Build::Par(_) => form == Form::Parallel,
            Build::Agg(parts) => parts.iter().any(|part| part.has_operator_for(form)),
            Build::Reduced(base, _) => base.has_operator_for(form),
        }
    }

    /// Every computon of exactly this length over its operands, member or not: steps, sequences, groups.
    pub fn candidates(&'static self, len: usize) -> Vec<Word> {
        let steps = if len == 1 { self.primitive_parts() } else { Vec::new() };
        let mut words: Vec<_> =
            steps.into_iter().map(|it| Word { form: Form::Primitive, items: vec![it] }).collect();
        let elements = self.elements();
        for form in [Form::Sequence, Form::Parallel].into_iter().filter(|form| self.has_operator_for(*form)) {
            let mut level: Vec<Vec<usize>> = vec![Vec::new()];
            for _ in 0..len {
                let longer = level.iter().flat_map(|start| {
                    let least = start.last().filter(|_| form == Form::Parallel).copied().unwrap_or(0);
                    (least..elements.len()).map(|next| [start.as_slice(), &[next]].concat())
                });
                level = longer.collect();
            }
            let items =
                level.into_iter().map(|indices| indices.into_iter().map(|index| elements[index]).collect());
            words.extend(items.map(|items| Word { form, items }));
        }
        words
    }

    /// The members up to this length, shortest first.
    pub fn members(&'static self, max_len: usize) -> impl Iterator<Item = Word> {
        (1..=max_len).flat_map(|len| self.candidates(len)).filter(|word| self.has(word))
    }

    /// A real computon over its operands, as the oracle takes it.
    pub fn word(&'static self, computon: &Computon) -> Word {
        let known = [self.elements(), self.primitive_parts()].concat();
        let model = |operand: Operand| *known.iter().find(|it| it.operand() == operand).expect("an operand");
        let items =
            computon.elements().flat_map(|(operand, count)| std::iter::repeat_n(model(operand), count));
        Word { form: computon.form(), items: items.collect() }
    }
}

impl Cmp {
    fn holds(self, left: usize, right: usize) -> bool {
        [left < right, left <= right, left == right, left >= right, left > right][self as usize]
    }
}

impl Relation {
    fn holds_at(self, items: &[Model], at: usize, x: &[Model], y: &[Model]) -> bool {
        let no_x = |between: &[Model]| !between.iter().any(|item| x.contains(item));
        (0..items.len()).filter(|other| y.contains(&items[*other])).any(|other| match self {
            Self::After => other < at,
            Self::Before => other > at,
            Self::RightAfter => other + 1 == at,
            Self::RightBefore => other == at + 1,
            Self::AfterOwn => other < at && no_x(&items[other + 1..at]),
            Self::BeforeOwn => other > at && no_x(&items[at + 1..other]),
        })
    }
}

impl Formula {
    /// Whether it is true of `word`, as a rule of a reduction of `base`.
    pub fn holds(&self, word: &Word, base: Model) -> bool {
        let (is_seq, is_par) = (word.form == Form::Sequence, word.form == Form::Parallel);
        let items = &word.items;
        let at = |position: &usize| items.get(position - 1);
        let count = |operand: &Model| word.count(&[operand]);
        let places = |x: &[Model]| (0..items.len()).filter(|at| x.contains(&items[*at])).collect::<Vec<_>>();
        match self {
            Self::In(space) => !items.is_empty() && space.has(word),
            Self::Not(inner) => !inner.holds(word, base),
            Self::And(left, right) => left.holds(word, base) && right.holds(word, base),
            Self::Or(left, right) => left.holds(word, base) || right.holds(word, base),
            _ if !is_seq && !is_par => false,
            Self::At(position, x) => is_seq && at(position).is_some_and(|item| x.contains(item)),
            Self::Matches(pattern) => is_seq && pattern.matches(items),
            Self::Follows(policy) => is_seq && policy.is_followed_by(items),
            Self::Last(x) => is_seq && items.last().is_some_and(|item| x.contains(item)),
            Self::Same(first, second) => is_seq && at(first).is_some() && at(first) == at(second),
            Self::Instances(x, cmp, n) => is_par && count(x) > 0 && cmp.holds(count(x), *n),
            Self::InstancesOfBoth(x, cmp, y) => {
                is_par && count(x) > 0 && count(y) > 0 && cmp.holds(count(x), count(y))
            }
            Self::Len(cmp, n) => cmp.holds(items.len(), *n),
            Self::Count(x, cmp, n) => cmp.holds(word.count(x), *n),
            Self::CountOfBoth(x, cmp, y) => is_par && cmp.holds(count(x), count(y)),
            Self::Contains(x) => word.count(x) > 0,
            Self::Injective if is_seq => items.iter().all(|item| count(item) == 1),
            Self::Injective => items.iter().all(|a| items.iter().all(|b| a == b || count(a) != count(b))),
            Self::Surjective | Self::Total => base.elements().iter().all(|operand| count(operand) > 0),
            Self::Every(x, relation, y) => {
                is_seq && places(x).iter().all(|at| relation.holds_at(items, *at, x, y))
            }
            Self::No(x, relation, y) => {
                is_seq && !places(x).iter().any(|at| relation.holds_at(items, *at, x, y))
            }
        }
    }
}
