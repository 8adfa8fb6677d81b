//! Generated workflows with options, failures and panics, under each runner, against a naive model.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{LazyLock, Mutex};

use meronomic::borrowed::{Event, Operand, Step};
use meronomic::{Arena, Formula, Labelled, SkipReason};
use rand::rngs::StdRng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use super::{PATIENCE, Runner};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fate {
    Finishes,
    Fails,
    Panics,
    IsSkipped,
}

#[derive(Debug)]
struct Part {
    label: String,
    always: bool,
    condition: Option<bool>,
    build: Build,
}

#[derive(Debug)]
enum Build {
    Step(Fate),
    /// Each part with the earlier ones that it waits for.
    Graph(Vec<(Part, Vec<usize>)>),
    /// Each part with its instances.
    Group(Vec<(Part, usize)>),
}

impl Part {
    fn random(rng: &mut StdRng, label: String, depth: usize, troubles: &[Fate]) -> Self {
        let is_top = depth == 0;
        let (always, condition) = (rng.random_ratio(1, 6), rng.random_ratio(1, 6).then(|| rng.random()));
        let part =
            |rng: &mut StdRng, index| Self::random(rng, format!("{label}_{index}"), depth + 1, troubles);
        let build = match if is_top { 0 } else { rng.random_range(0..8 * depth * depth) } {
            0 if depth < 3 => {
                let parts = (0..rng.random_range(2..=if is_top { 12 } else { 5 }))
                    .map(|index| (part(rng, index), (0..index).filter(|_| rng.random_ratio(1, 3)).collect()));
                Build::Graph(parts.collect())
            }
            1 if depth < 3 => {
                Build::Group((0..2).map(|index| (part(rng, index), rng.random_range(1..=3))).collect())
            }
            _ => Build::Step(*troubles.get(rng.random_range(0..16)).unwrap_or(&Fate::Finishes)),
        };
        Self { label, always: always && !is_top, condition: condition.filter(|_| !is_top), build }
    }

    fn graph<'s, 'p>(
        parts: &'p [(Part, Vec<usize>)],
        arena: &'s Arena,
        all: &mut Vec<(&'p Part, Operand<'s>)>,
    ) -> meronomic::borrowed::Sequential<'s, Fate> {
        let mut built: Vec<_> = parts.iter().map(|(part, _)| part.build(arena, all)).collect();
        let needs = parts
            .iter()
            .zip(&built)
            .flat_map(|((_, needs), later)| needs.iter().map(|need| (built[*need], *later)));
        let arrows: Vec<_> = needs.collect();
        built.shuffle(&mut StdRng::seed_from_u64(all.len() as u64));
        arena.graph(built, arrows).unwrap()
    }

    /// The real space. It is noted in `all`, as is each below it.
    fn build<'s, 'p>(
        &'p self,
        arena: &'s Arena,
        all: &mut Vec<(&'p Part, Operand<'s>)>,
    ) -> Labelled<'s, Fate> {
        let built = match &self.build {
            Build::Step(fate) => arena.primitive(&self.label, *fate).into(),
            Build::Graph(parts) => arena.label(&self.label, Self::graph(parts, arena, all)),
            Build::Group(parts) => {
                let built: Vec<_> = parts.iter().map(|(part, _)| part.build(arena, all)).collect();
                let counts =
                    built.iter().zip(parts).map(|(it, (_, count))| Formula::instances(*it).exactly(*count));
                arena.label(&self.label, arena.reduce(arena.par(built.clone()).unwrap(), counts).unwrap())
            }
        };
        all.push((self, built.into()));
        built
    }
}

/// A step's label and instance.
type Key = (String, usize);

fn key(step: Step<'_, Fate>) -> Key {
    (step.name().to_owned(), step.instance().index)
}

/// What was seen of one step. Times are ticks of one counter.
#[derive(Debug, Default)]
struct Life {
    announced: Option<usize>,
    called: Option<usize>,
    returned: Option<usize>,
    ended: Option<(usize, Fate)>,
}

#[derive(Default)]
struct Diary {
    clock: AtomicUsize,
    lives: Mutex<HashMap<Key, Life>>,
    /// Steps write faults down, since the runner would catch their panics.
    repeats: AtomicUsize,
}

impl Diary {
    fn note(&self, step: Step<'_, Fate>, was_noted: impl FnOnce(&mut Life, usize) -> bool) {
        let mut lives = self.lives.lock().unwrap();
        let is_repeat = was_noted(lives.entry(key(step)).or_default(), self.clock.fetch_add(1, SeqCst));
        self.repeats.fetch_add(is_repeat.into(), SeqCst);
    }

    fn hear(&self, event: Event<'_, '_, Key, Fate>) {
        let fate = match event {
            Event::Started(step) => {
                return self.note(step, |life, now| life.announced.replace(now).is_some());
            }
            Event::Finished(_) => Fate::Finishes,
            Event::Failed(..) => Fate::Fails,
            Event::Panicked(_) => Fate::Panics,
            _ => Fate::IsSkipped,
        };
        self.note(event.step(), |life, now| life.ended.replace((now, fate)).is_some());
    }

    fn call(&self, step: Step<'_, Fate>) {
        self.note(step, |life, now| life.called.replace(now).is_some());
    }

    fn end(&self, step: Step<'_, Fate>) -> Result<(), Key> {
        self.note(step, |life, now| life.returned.replace(now).is_some());
        match step.action() {
            Fate::Fails => Err(key(step)),
            Fate::Panics => resume_unwind(Box::new(key(step))),
            _ => Ok(()),
        }
    }
}

/// What comes down the arrows to a part.
#[derive(Clone, Copy, Default)]
struct Flow {
    is_hindered: bool,
    /// When all that it waits for had ended.
    free_at: usize,
}

impl Flow {
    fn and(self, other: Self) -> Self {
        Self { is_hindered: self.is_hindered || other.is_hindered, free_at: self.free_at.max(other.free_at) }
    }
}

struct Model<'d> {
    lives: &'d HashMap<Key, Life>,
    /// When a failure or a panic that stops the run was told.
    stopped_at: Option<usize>,
    /// Whether a step is announced in the moment in which it is chosen.
    is_serial: bool,
    steps: usize,
}

impl Model<'_> {
    fn check(&mut self, part: &Part, instance: usize, before: Flow, is_exempt: bool) -> Flow {
        let is_exempt = is_exempt || part.always;
        let is_hindered = (before.is_hindered && !part.always) || part.condition == Some(false);
        let within = Flow { is_hindered, ..before };
        let mut after = before.and(within);
        match &part.build {
            Build::Step(fate) => after = after.and(self.check_step(part, instance, *fate, within, is_exempt)),
            Build::Group(parts) => {
                for (inner, count) in parts {
                    for copy in 0..*count {
                        after = after.and(self.check(inner, instance * count + copy, within, is_exempt));
                    }
                }
            }
            Build::Graph(parts) => {
                let mut flows = Vec::new();
                for (inner, needs) in parts {
                    let before = needs.iter().fold(within, |flow, need| flow.and(flows[*need]));
                    flows.push(self.check(inner, instance, before, is_exempt));
                }
                after = flows.into_iter().fold(after, Flow::and);
            }
        }
        after
    }

    fn check_step(&mut self, part: &Part, instance: usize, fate: Fate, flow: Flow, is_exempt: bool) -> Flow {
        self.steps += 1;
        let step = (part.label.clone(), instance);
        let life = self.lives.get(&step).unwrap_or_else(|| panic!("{step:?} was lost"));
        let (ended, seen) = life.ended.unwrap_or_else(|| panic!("{step:?} has no end"));
        let may_be_stopped = self.stopped_at.filter(|_| !is_exempt);
        if seen == Fate::IsSkipped {
            assert!(flow.is_hindered || may_be_stopped.is_some(), "{step:?} was skipped for nothing");
            assert!(
                life.announced.is_none() && life.called.is_none() && flow.free_at <= ended,
                "{step:?} {life:?}"
            );
        } else {
            assert!(!flow.is_hindered && seen == fate, "{step:?} should not have run so: {life:?}");
            let times = [Some(flow.free_at), life.announced, life.called, life.returned, Some(ended)];
            assert!(times.is_sorted(), "{step:?} ran early or in part: {times:?}");
            let is_late = may_be_stopped.is_some_and(|stop| {
                stop <= flow.free_at && stop > 0 || (self.is_serial && Some(stop) < life.announced)
            });
            assert!(!is_late, "{step:?} started after the run had stopped");
        }
        Flow { is_hindered: seen != Fate::Finishes, free_at: ended }
    }
}

static POOL: LazyLock<rayon::ThreadPool> =
    LazyLock::new(|| rayon::ThreadPoolBuilder::new().num_threads(4).build().unwrap());

/// Gives the fates that occurred.
fn check(runner: Runner, seed: u64) -> Vec<Fate> {
    let mut rng = StdRng::seed_from_u64(seed);
    let troubles =
        [&[][..], &[Fate::Fails], &[Fate::Fails; 3], &[Fate::Fails, Fate::Panics]][seed as usize % 4];
    let top = Part::random(&mut rng, "s".into(), 0, troubles);
    let (keep_going, jobs) = (rng.random(), rng.random::<bool>().then(|| rng.random_range(1..=3)));
    let (arena, diary, mut parts) = (Arena::new(), Diary::default(), Vec::new());
    let Build::Graph(tasks) = &top.build else { unreachable!() };

    let mut schedule =
        Part::graph(tasks, &arena, &mut parts).schedule().unwrap().watch(|event| diary.hear(event));
    for (part, operand) in parts {
        schedule = if part.always { schedule.always(operand) } else { schedule };
        schedule = part.condition.into_iter().fold(schedule, |it, holds| it.when(operand, move || holds));
    }
    schedule = jobs.into_iter().fold(schedule, |it, jobs| it.jobs(jobs));
    schedule = if keep_going { schedule.keep_going() } else { schedule };
    schedule = if seed.is_multiple_of(5) { schedule.stack_size(1 << 18) } else { schedule };

    let pauses = |step: Step<'_, Fate>| 0..(step.name().bytes().map(u64::from).sum::<u64>() + seed) % 3;
    let blocking = |step| {
        diary.call(step);
        pauses(step).for_each(|_| std::thread::yield_now());
        diary.end(step)
    };
    let awaiting = async |step| {
        diary.call(step);
        for _ in pauses(step) {
            tokio::task::yield_now().await;
        }
        diary.end(step)
    };
    let ended = catch_unwind(AssertUnwindSafe(|| match runner {
        Runner::Threads => schedule.run(blocking),
        Runner::Rayon => POOL.install(|| schedule.run_rayon(blocking)),
        Runner::Future => tokio::runtime::Builder::new_current_thread()
            .build()
            .unwrap()
            .block_on(schedule.run_async(&awaiting)),
    }));

    let lives = diary.lives.lock().unwrap();
    let ends = || lives.iter().filter_map(|(key, life)| Some((key, life.ended?)));
    let stops = |fate| fate == Fate::Panics || (fate == Fate::Fails && !keep_going);
    let stopped_at = ends().filter(|(_, (_, fate))| stops(*fate)).map(|(_, (at, _))| at).min();
    let is_serial = jobs == Some(1) || matches!(runner, Runner::Future);
    let mut model = Model { lives: &lives, stopped_at, is_serial, steps: 0 };
    model.check(&top, 0, Flow::default(), false);
    assert_eq!((model.steps, diary.repeats.load(SeqCst)), (lives.len(), 0));

    let running_at = |now| lives.values().filter(|life| life.called <= now && now < life.returned).count();
    assert!(lives.values().all(|life| running_at(life.called) <= jobs.unwrap_or(usize::MAX)));

    let with = |wanted| sorted(ends().filter(|(_, (_, fate))| *fate == wanted).map(|(key, _)| key.clone()));
    match ended {
        Err(payload) => assert!(with(Fate::Panics).contains(payload.downcast_ref().unwrap())),
        Ok(Ok(())) => assert_eq!([with(Fate::Panics), with(Fate::Fails)], [[], []]),
        Ok(Err(error)) => {
            assert_eq!(with(Fate::Panics), []);
            assert_eq!(sorted(error.failures().iter().map(|it| it.error().clone())), with(Fate::Fails));
            let skipped = error.skipped().iter().map(|step| {
                let instances = step.path().iter().map(|place| place.instance());
                (step.name().to_owned(), instances.fold(0, |index, it| index * it.count + it.index))
            });
            assert_eq!(sorted(skipped), with(Fate::IsSkipped));
            for step in error.skipped() {
                if let SkipReason::Failure(cause) = step.reason() {
                    assert!(error.failures().iter().any(|failure| failure.name() == *cause), "{step}");
                }
            }
        }
    }
    ends().map(|(_, (_, fate))| fate).collect()
}

fn sorted(keys: impl Iterator<Item = Key>) -> Vec<Key> {
    let mut keys: Vec<_> = keys.collect();
    keys.sort();
    keys
}

fn no_step_runs_early_or_twice_and_none_is_lost(runner: Runner) {
    const SEEDS: u64 = 400;
    let (sender, receiver) = channel();
    std::thread::spawn(move || (0..SEEDS).try_for_each(|seed| sender.send(check(runner, seed))));
    let mut fates = Vec::new();
    for seed in 0..SEEDS {
        match receiver.recv_timeout(PATIENCE) {
            Ok(seen) => fates.extend(seen),
            Err(RecvTimeoutError::Timeout) => panic!("seed {seed} hangs"),
            Err(RecvTimeoutError::Disconnected) => panic!("seed {seed} fails"),
        }
    }
    for fate in [Fate::Finishes, Fate::Fails, Fate::Panics, Fate::IsSkipped] {
        assert!(fates.iter().filter(|seen| **seen == fate).count() > 20, "{fate:?} is hardly tried");
    }
}

on_each_runner!(no_step_runs_early_or_twice_and_none_is_lost);
