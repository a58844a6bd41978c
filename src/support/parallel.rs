//! Work that is shared out among the threads, a whole task at a time. Results come in the order of the tasks.
//!
//! Rayon's iterators are compiled anew for each closure. Behind these functions they are compiled once, which spares a
//! tenth of a first build. Loops over single blocks or vertices use rayon itself.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

pub fn map<'a, T: Sync, R: Send>(tasks: &'a [T], work: impl Fn(&'a T) -> R + Sync) -> Vec<R> {
    up_to(tasks.len(), |position| work(&tasks[position]))
}

/// The tasks are the numbers below `count`.
pub fn up_to<R: Send>(count: usize, work: impl Fn(usize) -> R + Sync) -> Vec<R> {
    gathered(count, in_any_order, |position| Some(work(position)))
}

/// Begins the tasks in their order, and gives the results as far as the first that wins. A task can ask whether an
/// earlier one has won. So what is given does not depend on the threads.
pub fn race<R: Send>(
    count: usize,
    work: impl Fn(usize, &dyn Fn() -> bool) -> R + Sync,
    wins: impl Fn(&R) -> bool + Sync,
) -> Vec<R> {
    let winner = AtomicUsize::new(usize::MAX);
    let mut results = gathered(count, in_order, |position| {
        let is_called_off = || winner.load(Ordering::Relaxed) < position;
        if is_called_off() {
            return None;
        }
        let result = work(position, &is_called_off);
        if wins(&result) {
            winner.fetch_min(position, Ordering::Relaxed);
        }
        Some(result)
    });
    results.truncate(winner.into_inner().saturating_add(1));
    results
}

type Task<'a> = &'a (dyn Fn(usize) + Sync);

fn gathered<R: Send>(count: usize, run: fn(usize, Task<'_>), work: impl Fn(usize) -> Option<R> + Sync) -> Vec<R> {
    let slots: Vec<Mutex<Option<R>>> = (0..count).map(|_| Mutex::new(None)).collect();
    run(count, &|position| {
        let result = work(position);
        *slots[position].lock().expect("each slot has one thread") = result;
    });
    slots.into_iter().filter_map(|slot| slot.into_inner().expect("no thread has panicked")).collect()
}

fn in_any_order(count: usize, task: Task<'_>) {
    (0..count).into_par_iter().for_each(task);
}

fn in_order(count: usize, task: Task<'_>) {
    (0..count).par_bridge().for_each(task);
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_race_gives_all_results_as_far_as_the_first_that_wins() {
        for first in [0, 1, 17, 99, 100] {
            let results = super::race(100, |position, _| position, |&position| position >= first);
            assert_eq!(results, Vec::from_iter(0..100.min(first + 1)));
        }
    }
}
