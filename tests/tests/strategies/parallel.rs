//! A catalog on a rayon pool.

use std::collections::HashSet;
use std::sync::{Barrier, Mutex};

use meronomic::{BigUint, Sequential, primitives, reduce, space};
use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

primitives! { A, B, C; }
const ANY: Sequential = space!(seq(A, B, C));

fn pool(threads: usize) -> ThreadPool {
    ThreadPoolBuilder::new().num_threads(threads).build().unwrap()
}

#[test]
fn collecting_keeps_the_order_on_any_number_of_threads() {
    let nested = reduce!(seq(A, reduce!(par(B, C), p.len() <= 2)), p.last() == A);
    for pool in [1, 2, 7].map(pool) {
        for longest in 0..=4 {
            let (plans, computons) = (nested.plans(..=longest).unwrap(), ANY.computons(..=longest).unwrap());
            pool.install(|| {
                assert_eq!(plans.par_iter().collect::<Vec<_>>(), plans.iter().collect::<Vec<_>>());
                assert_eq!(
                    computons.iter().collect::<Vec<_>>(),
                    computons.into_par_iter().collect::<Vec<_>>()
                );
            });
        }
    }
}

#[test]
fn members_are_shared_among_threads() {
    let (barrier, threads) = (Barrier::new(2), Mutex::new(HashSet::new()));
    pool(2).install(|| {
        space!(seq(A, B)).plans(..=1).unwrap().par_iter().for_each(|_| {
            threads.lock().unwrap().insert(rayon::current_thread_index());
            barrier.wait();
        });
    });
    assert_eq!(threads.into_inner().unwrap().len(), 2);
}

#[test]
fn searches_of_a_huge_catalog_end() {
    let catalog = ANY.computons(..=200).unwrap();
    assert!(catalog.count() > BigUint::from(u128::MAX));
    pool(4).install(|| {
        // Only a thread that starts far into the catalog meets one of these.
        assert_eq!(catalog.par_iter().find_any(|member| member.len() == 200).unwrap().len(), 200);
        let first = catalog.par_iter().find_first(|member| member.len() == 4);
        assert_eq!(first.unwrap().to_string(), "[A, A, A, A]");
        assert_eq!(catalog.par_iter().take_any(50).collect::<HashSet<_>>().len(), 50);
    });
}

#[test]
fn an_ordered_search_stays_near_the_start_on_all_threads() {
    let catalog = ANY.computons(..=40).unwrap();
    let target = catalog.nth(&2000_u32.into()).unwrap();
    let ranks = Mutex::new(Vec::new());
    let found = pool(4).install(|| {
        let noted = catalog.par_iter().inspect(|it| ranks.lock().unwrap().push(catalog.rank(it).unwrap()));
        noted.find_first(|member| *member == target)
    });
    assert_eq!(found, Some(target));
    assert!(ranks.into_inner().unwrap().iter().all(|rank| *rank < 4004_u32.into()));
}
