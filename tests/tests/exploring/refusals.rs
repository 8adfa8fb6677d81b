//! What a monitor says when it refuses a step.

use meronomic::{
    Arena, Monitor, Operand, OwnedRefusal, Refusal, Sequential, plan, primitives, reduce, space,
};

primitives! { LOGIN, READ, PAY, LOGOUT, OTHER; }

const VISIT: Sequential = reduce!(
    seq(LOGIN, READ, PAY, LOGOUT),
    p(1) == LOGIN && p.contains(PAY) && p.no(any(READ, PAY)).after(LOGOUT) && p.last() == LOGOUT
);

fn refusal(monitor: &mut Monitor, step: impl Into<Operand>) -> String {
    monitor.push(step).unwrap_err().to_string()
}

#[test]
fn it_names_the_rule_that_a_step_breaks_or_those_it_leaves_no_way_to_meet() {
    let mut monitor = VISIT.monitor().unwrap();
    assert_eq!(refusal(&mut monitor, READ), "`READ` cannot come next: it would break `p(1) == LOGIN`");
    monitor.push(LOGIN).unwrap();
    assert_eq!(
        refusal(&mut monitor, LOGOUT),
        "`LOGOUT` cannot come next: it would leave no way to meet `p.contains(PAY)` and \
         `p.no(any(READ, PAY)).after(LOGOUT)`"
    );
    assert_eq!(refusal(&mut monitor, OTHER), "`OTHER` is not an operand of this space's sequences");
}

#[test]
fn clones_go_their_own_ways() {
    fn is_shareable<T: Send + Sync + 'static>() {}
    is_shareable::<(Monitor, Refusal)>();
    let mut first = VISIT.monitor().unwrap();
    [LOGIN, PAY].into_iter().try_for_each(|step| first.push(step)).unwrap();
    let mut second = first.clone();
    second.push(LOGOUT).unwrap();
    assert!(second.is_complete() && !first.is_complete());
    second.reset();
    assert!(second.next_steps().eq([LOGIN]) && first.next_steps().eq([LOGIN, READ, PAY, LOGOUT]));
}

#[test]
fn an_equal_operand_from_elsewhere_is_the_same_step() {
    const BROWSE: Sequential = space!(seq(READ, PAY));
    let mut monitor = reduce!(seq(LOGIN, BROWSE), p.count(BROWSE) == 1).monitor().unwrap();
    monitor.push(space!(seq(PAY, READ))).unwrap();
    assert!(monitor.is_complete());
    assert_eq!(monitor.push(space!(seq(PAY, READ))).unwrap_err().step().name(), "BROWSE");
}

#[test]
fn a_union_follows_the_parts_that_still_fit() {
    let mut monitor = space!(agg(seq(LOGIN, READ), seq(READ, PAY), par(LOGIN, PAY))).monitor().unwrap();
    monitor.push(LOGIN).unwrap();
    assert_eq!(
        refusal(&mut monitor, PAY),
        "`PAY` cannot come next: no sequence of this space has all of these steps"
    );
}

#[test]
fn a_space_without_sequences_refuses_everything() {
    assert_eq!(space!(par(READ, PAY)).monitor().unwrap_err(), meronomic::ExploreError::NotSequential);
    let mut groups = space!(agg(LOGIN, par(READ, PAY))).monitor().unwrap();
    assert!(groups.next_steps().next().is_none() && groups.push(READ).unwrap_err().rules().is_empty());
    let mut empty = reduce!(VISIT, p.len() < 3, allow_empty).monitor().unwrap();
    assert!(!empty.is_complete());
    assert_eq!(empty.push(LOGIN).unwrap_err().rules().last(), Some(&"p.len() < 3"));
}

#[test]
fn a_composite_that_is_no_operand_is_shown_by_its_operands() {
    let refusal = VISIT.monitor().unwrap().push(reduce!(par(READ, PAY), p.len() < 3)).unwrap_err();
    assert_eq!(refusal.to_string(), "`par(READ, PAY)` is not an operand of this space's sequences");
}

#[test]
fn a_step_may_be_given_as_a_label_or_as_a_step_of_a_plan() {
    let mut monitor = VISIT.monitor().unwrap();
    plan!(VISIT, [LOGIN, PAY, LOGOUT]).steps().take(2).try_for_each(|step| monitor.push(step)).unwrap();
    monitor.push(String::from("READ")).unwrap();
    let refusal = monitor.push("logout").unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "no operand of this space's sequences has the label \"logout\"; did you mean `LOGOUT`?"
    );
    assert!(refusal.rules().is_empty() && VISIT.operands().all(|operand| operand != refusal.step()));
    assert!(monitor.push("é\n".repeat(5000)).unwrap_err().to_string().len() < 250);
    assert!(monitor.push("LOGOUT").is_ok() && monitor.is_complete());
}

#[test]
fn an_owned_refusal_outlives_its_arena() {
    let check = |name: &str| -> Result<(), OwnedRefusal> {
        let arena = Arena::new();
        let model = arena.declare("Precedence[log in, pay]").unwrap();
        model.monitor().unwrap().push(name)?;
        Ok(())
    };
    let (early, unknown) = (check("pay").unwrap_err(), check("refund").unwrap_err());
    assert_eq!(early.to_string(), "`pay` cannot come next: it would break `Precedence[log in, pay]`");
    assert_eq!((early.step(), early.rules().len(), early.undecided()), ("pay", 1, None));
    assert_eq!((unknown.step(), unknown.rules()), ("refund", &[][..]));
}
