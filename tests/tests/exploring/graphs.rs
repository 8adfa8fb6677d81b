//! Graphs too wide for an automaton, against counts by subsets and closed forms.

use std::collections::{HashMap, HashSet};

use meronomic::borrowed::Computon;
use meronomic::{Arena, BigUint, Cardinality, Formula};
use meronomic_tests::workflow::{Spelling, Workflow};
use rand::SeedableRng;
use rand::rngs::StdRng;

use super::pruning::factorial;

/// Counts the ways to go on from each set of finished tasks.
struct Subsets<'w>(&'w Workflow, HashMap<u32, u128>);

impl Subsets<'_> {
    fn ready(&self, done: u32) -> Vec<usize> {
        let is_done = |task: &usize| done >> task & 1 == 1;
        (0..self.0.needs.len())
            .filter(|task| !is_done(task) && self.0.needs[*task].iter().all(is_done))
            .collect()
    }

    fn completions(&mut self, done: u32) -> u128 {
        if let Some(known) = self.1.get(&done) {
            return *known;
        }
        let count =
            self.ready(done).into_iter().map(|task| self.completions(done | 1 << task)).sum::<u128>().max(1);
        *self.1.entry(done).or_insert(count)
    }

    fn rank(&mut self, order: &Computon) -> u128 {
        let (mut done, mut rank) = (0, 0);
        for (task, _) in order.elements() {
            let (task, ready) = (task.name()[1..].parse().unwrap(), self.ready(done));
            assert!(ready.contains(&task), "{order}");
            rank += ready
                .iter()
                .filter(|other| **other < task)
                .map(|other| self.completions(done | 1 << other))
                .sum::<u128>();
            done |= 1 << task;
        }
        rank
    }
}

#[test]
fn ranks_are_in_dictionary_order_with_a_table_and_without() {
    let (arena, mut rng) = (Arena::new(), StdRng::seed_from_u64(0));
    for seed in 0..60 {
        let workflow = Workflow::random(seed, 13, 4 + seed as usize % 14).shuffled(seed);
        let mut subsets = Subsets(&workflow, HashMap::new());
        let space =
            workflow.space(&arena, [Spelling::Graph, Spelling::After, Spelling::Mixed][seed as usize % 3]);
        // The smaller limit leaves no room for a table.
        let catalog =
            space.with_memory_limit(if seed % 4 == 0 { 1 << 30 } else { 40_000 }).computons(..).unwrap();
        assert_eq!(catalog.count(), subsets.completions(0).into(), "{workflow:?}");
        let ends = [catalog.iter().next().unwrap(), catalog.iter().last().unwrap()];
        for order in catalog.shuffled(&mut rng).take(10).chain(ends) {
            let rank = BigUint::from(subsets.rank(&order));
            assert_eq!(catalog.rank(&order).as_ref(), Some(&rank), "{order} in {workflow:?}");
            assert_eq!(catalog.nth(&rank).as_ref(), Some(&order));
            let backwards: Vec<_> = order.elements().map(|(task, _)| task).collect();
            assert_eq!(catalog.rank(&Computon::sequence(backwards.into_iter().rev()).unwrap()), None);
        }
    }
}

#[test]
fn wide_graphs_have_their_closed_forms_however_they_are_spelled() {
    let study = factorial(11) / 11_u8 * 12_u8 * factorial(14);
    let cases = [
        (Workflow::lanes(300, 1), factorial(300)),
        (Workflow::lanes(17, 4), factorial(68) / factorial(4).pow(17)),
        (Workflow::studies(5, 10, 14), factorial(130) / factorial(26).pow(5) * study.pow(5)),
    ];
    let (arena, mut rng) = (Arena::new(), StdRng::seed_from_u64(1));
    for ((workflow, count), spelling) in
        cases.into_iter().zip([Spelling::After, Spelling::Graph, Spelling::Mixed])
    {
        let space = workflow.shuffled(2).space(&arena, spelling);
        assert_eq!(space.cardinality(), Ok(Cardinality::Finite(count)));
        let catalog = space.computons(..).unwrap();
        let order = catalog.sample(&mut rng).unwrap();
        assert!(space.contains(&order));
        assert_eq!(catalog.nth(&catalog.rank(&order).unwrap()), Some(order));
        let tasks = workflow.needs.len();
        assert_eq!(
            space.computons(..tasks).unwrap().count() + space.computons(tasks + 1..).unwrap().count(),
            BigUint::ZERO
        );
    }
}

#[test]
fn the_plans_of_a_wide_graph_multiply_and_are_priced() {
    let arena = Arena::new();
    let [slow, quick] = [("SLOW", 5), ("QUICK", 1)].map(|(label, cost)| arena.primitive(label, cost));
    let mut tasks: Vec<_> =
        (0..40).map(|task| arena.label(format!("T{task}"), arena.primitive("T", 2_u64))).collect();
    tasks.insert(3, arena.label("EITHER", arena.agg([slow, quick]).unwrap()));
    let arrows = (0..20).map(|lane| (tasks[lane], tasks[40 - lane]));
    let plans = arena.graph(tasks.iter().copied(), arrows).unwrap().plans(..).unwrap();
    assert_eq!(plans.count(), (factorial(41) >> 20) * 2_u8);
    for rank in [BigUint::ZERO, 1_u8.into(), plans.count() / 3_u8, plans.count() - 1_u8] {
        let plan = plans.nth(&rank).unwrap();
        assert_eq!(plan.to_string().contains("QUICK"), rank.bit(0));
        assert_eq!(plans.rank(&plan), Some(rank));
    }
    let best: HashSet<_> =
        plans.by_cost(|step| *step.action()).take(50).map(|plan| plans.rank(&plan).unwrap()).collect();
    assert!(best.len() == 50 && best.iter().all(|rank| rank.bit(0)));
}

#[test]
fn a_cycle_among_many_tasks_leaves_no_order() {
    let arena = Arena::new();
    let space = Workflow::lanes(40, 3).space(&arena, Spelling::After);
    let [first, third] = ["T1", "T3"].map(|label| space.operand(label).unwrap());
    let cyclic = arena
        .reduce_allow_empty(space, [Formula::no(first).after(third) & Formula::every(first).after(third)]);
    assert_eq!(cyclic.unwrap().computons(..).unwrap().count(), BigUint::ZERO);
}
