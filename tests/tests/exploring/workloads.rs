//! The six large spaces.

use meronomic::Space;
use meronomic_tests::workloads::{ADMISSION, SEQUENTIAL, WORKERS, Workload};
use rand::SeedableRng;
use rand::rngs::StdRng;

const MEMORY: usize = 64 << 20;

fn check<K>(Workload { name, space, max_length, count }: Workload<Space<K>>) {
    let catalog = space.with_memory_limit(MEMORY).computons(..=max_length).unwrap();
    assert_eq!(catalog.count().to_string(), count, "{name}");
    for member in catalog.shuffled(StdRng::seed_from_u64(1)).take(20) {
        assert!(space.contains(&member), "{name}: {member}");
        assert_eq!(catalog.nth(&catalog.rank(&member).unwrap()), Some(member));
    }
}

#[test]
fn each_has_its_known_count_within_64_mib() {
    SEQUENTIAL.into_iter().for_each(check);
    check(WORKERS);
}

#[test]
fn a_monitor_follows_samples_of_each() {
    let mut rng = StdRng::seed_from_u64(2);
    for Workload { name, space, max_length, .. } in SEQUENTIAL {
        let catalog = space.computons(..=max_length).unwrap();
        let mut monitor = space.with_memory_limit(MEMORY).monitor().unwrap();
        for _ in 0..5 {
            monitor.reset();
            assert!(!monitor.is_complete());
            for (step, _) in catalog.sample(&mut rng).unwrap().elements() {
                assert_eq!(monitor.push(step).map_err(|refusal| refusal.to_string()), Ok(()), "{name}");
            }
            assert!(monitor.is_complete(), "{name}");
        }
    }
}

#[test]
fn admission_reaches_length_500() {
    let catalog = ADMISSION.space.with_memory_limit(MEMORY).computons(..=500).unwrap();
    let (_, up_to_50) = catalog.lengths().find(|(length, _)| *length == 50).unwrap();
    assert_eq!(up_to_50.end.to_string(), ADMISSION.count);
    let last = catalog.nth(&(catalog.count() - 1_u8)).unwrap();
    assert!(last.len() == 500 && ADMISSION.space.contains(&last));
}
