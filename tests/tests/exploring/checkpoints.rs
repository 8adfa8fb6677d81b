//! Checkpoints are stored data. A frozen text is never edited: a change that fails here needs a new format.

use meronomic::{Arena, CheckpointError, ExploreError, Formula, Monitor, Sequential, Space};
use meronomic::{primitives, reduce, space};

primitives! { A, B, C, D; }

const ALL: Sequential = space!(seq(A, B, C, D));
const PAIRS: Sequential = space!([[A, B]+, C?]);
const PLACED: Sequential = reduce!(seq(A, B, C), p(1) == p(3) && p(4) == C && p.last() != B);

/// The text of `steps` is `frozen`, and a monitor that resumes it then takes the same steps as one that did not.
#[track_caller]
fn check<K>(space: Space<K>, steps: &str, frozen: &str) {
    fn alike(ours: &Monitor, resumed: &Monitor, depth: usize) {
        assert_eq!((ours.is_complete(), ours.checkpoint()), (resumed.is_complete(), resumed.checkpoint()));
        assert!(ours.next_steps().eq(resumed.next_steps()));
        for step in ALL.operands().filter(|_| depth > 0) {
            let (mut ours, mut resumed) = (ours.clone(), resumed.clone());
            let outcome = ours.push(step).map_err(|refusal| refusal.rules());
            assert_eq!(outcome, resumed.push(step).map_err(|refusal| refusal.rules()));
            alike(&ours, &resumed, if outcome.is_ok() { depth - 1 } else { 0 });
        }
    }
    let mut monitor = space.monitor().unwrap();
    steps.chars().try_for_each(|step| monitor.push(step.to_string())).unwrap();
    assert_eq!(monitor.checkpoint(), frozen);
    alike(&monitor, &space.resume(frozen).unwrap(), 3);
}

#[test]
fn frozen_checkpoints_of_every_term_resume_where_they_were_taken() {
    check(ALL, "", "m1.384ba4020bec..82ab3e35");
    check(ALL, "A", "m1.384ba4020bec.g.ec8d8ed4");
    check(PAIRS, "ABA", "m1.6c287350bd5d.k.81778e46");
    check(PLACED, "B", "m1.c5e557f391cd.RSQ.2cee31bd");
    check(PLACED, "BABC", "m1.c5e557f391cd.Kq.e068fd4f");
    check(
        reduce!(ALL, p.count(A) <= 9 && p.count(any(B, C)) >= 3 && p.len() != 11),
        "AAAABAAAA",
        "m1.150a8eeea830.kFjA.a61b3461",
    );
    check(reduce!(ALL, p.is_injective() && p.is_surjective()), "DB", "m1.7e2a55792057.yq.85b2e3ce");
    check(
        reduce!(ALL, p.every(B).after(A) && p.no(C).after(B) && p.no(D).right_after(B)),
        "AB",
        "m1.eb639b456770.oi.30424da7",
    );
    check(
        reduce!(ALL, p.every(A).right_before(B) && p.every(D).right_after(C)),
        "CDA",
        "m1.e305427b610a.kg.1230d011",
    );
    check(
        reduce!(ALL, p.every(A).before(D) && p.every(B).before_own(C) && p.every(D).after_own(A)),
        "AB",
        "m1.f6b8a5fd20f8.kIQ.58b4d994",
    );
    check(
        reduce!(ALL, p.no(A).after(B) || implies(p.contains(C), p.last() == D)),
        "BAC",
        "m1.4f210ca88faa.pw.c8f36dd6",
    );
    check(reduce!(ALL, p.follows(PAIRS)), "DAD", "m1.315f9fd5a5f4.k.2c336159");
    check(reduce!(ALL, p.follows(PLACED)), "DBDA", "m1.9506a95f4d47.gAQA4AEAU.0d0b3ee8");
    check(reduce!(ALL, !PAIRS.contains(p) && p.len() <= 4), "ABA", "m1.5b207e56f4ee.zE.96e52324");
    check(space!(agg(PAIRS, PLACED, par(A, D), D)), "AB", "m1.ac64bd351f17.ZCSw.c825fe09");
}

fn after_a(space: Sequential) -> String {
    let mut monitor = space.monitor().unwrap();
    monitor.push("A").unwrap();
    monitor.checkpoint()
}

#[test]
fn a_checkpoint_belongs_to_labels_and_rules_however_they_were_declared() {
    const MOST: usize = 2;
    let text = after_a(reduce!(ALL, p.count(A) <= MOST && p.every(A).before(B)));
    assert_eq!(text, after_a(reduce!(reduce!(ALL, p.every(A).before(B)), p.count(A) < 3)));

    let arena = Arena::new();
    let [a, b, c, d] = ["A", "B", "C", "D"].map(|label| arena.primitive(label, ()));
    let rules = [Formula::every(a).before(b), Formula::count(a).less_than(3)];
    let mut resumed = arena.reduce(arena.seq([a, b, c, d]).unwrap(), rules).unwrap().resume(&text).unwrap();
    assert!(!resumed.is_complete() && resumed.push(a).is_ok() && resumed.push(a).is_err());

    primitives! { E; }
    for other in [
        reduce!(ALL, p.count(A) <= 3 && p.every(A).before(B)),
        reduce!(ALL, p.count(A) <= 2 && p.every(A).before(C)),
        reduce!(ALL, p.count(A) <= 2 || p.every(A).before(B)),
        reduce!(ALL, p.count(A) <= 2),
        reduce!(seq(A, B, C, E), p.count(A) <= 2 && p.every(A).before(B)),
    ] {
        assert_eq!(other.resume(&text).unwrap_err(), CheckpointError::OtherSpace);
    }
    assert_ne!(after_a(space!([A, B, C?])), after_a(space!([A, B, C*])));
}

#[test]
fn bad_text_is_refused_with_its_cause_and_changes_nothing() {
    let text = after_a(PLACED);
    let mut monitor = PLACED.resume(&format!(" {text}\r\n")).unwrap();
    for other in ["", "m", "[A, B]", "m.1", "m0.a.b.c", "é.é", "m99999999999.a"] {
        assert_eq!(monitor.restore(other), Err(CheckpointError::NotACheckpoint), "{other}");
    }
    assert_eq!(
        monitor.restore("m2.anything").unwrap_err().to_string(),
        "this checkpoint is in format 2, but this release reads up to format 1; update meronomic"
    );
    for place in 3..text.len() {
        let (start, end) = (&text[..place], &text[place + 1..]);
        for damaged in
            [start.to_owned(), format!("{start}{end}"), format!("{start}é{end}"), format!("{start}_{end}")]
        {
            assert!(
                damaged == text || monitor.restore(&damaged) == Err(CheckpointError::Damaged),
                "{damaged}"
            );
        }
    }
    assert_eq!(monitor.checkpoint(), text);
    assert_eq!(
        space!(par(A, B)).resume(&text).unwrap_err(),
        CheckpointError::Explore(ExploreError::NotSequential)
    );
}

#[test]
fn a_checkpoint_does_not_grow_with_the_sequence() {
    let space = reduce!(ALL, p.len() <= 20_001 && p.every(A).before_own(B));
    let mut monitor = space.with_memory_limit(1 << 18).monitor().unwrap();
    [A, B].into_iter().cycle().take(20_000).try_for_each(|step| monitor.push(step)).unwrap();
    assert_eq!(monitor.push(A).unwrap_err().rules().len(), 2);
    let text = monitor.checkpoint();
    assert!(text.len() <= 32, "{text}");
    assert!(space.resume(&text).unwrap().next_steps().eq([B, C, D]));
}
