//! Where tests plant faults. In any other build, [`exposed`] gives its argument back and is gone.

/// Marks a value that a fault could strike.
#[cfg(not(test))]
#[inline(always)]
pub fn exposed<T>(value: T) -> T {
    value
}

/// What a fault can strike.
#[cfg(not(test))]
pub trait Flip {}

#[cfg(not(test))]
impl<T> Flip for T {}

#[cfg(test)]
pub use planting::*;

#[cfg(test)]
mod planting {
    use std::cell::RefCell;
    use std::collections::BTreeMap;
    use std::panic::Location;
    use std::sync::{Arc, Mutex};

    use malachite::{Integer, Natural};

    /// A file and a line.
    pub type Site = (&'static str, u32);

    /// One fault: the `visit`-th value at a site has a bit flipped, chosen by `seed`.
    #[derive(Clone, Copy, Debug)]
    pub struct Fault {
        pub site: Site,
        pub visit: u64,
        pub seed: u64,
    }

    #[derive(Default)]
    pub struct Plan {
        fault: Option<Fault>,
        visits: Mutex<BTreeMap<Site, u64>>,
        printed: Mutex<Vec<u8>>,
    }

    thread_local!(static PLAN: RefCell<Option<Arc<Plan>>> = const { RefCell::new(None) });

    /// Runs a job with a fault, or with none. Also gives how often it came by each site.
    pub fn with<T>(fault: Option<Fault>, job: impl FnOnce() -> T) -> (T, BTreeMap<Site, u64>) {
        let plan = Arc::new(Plan { fault, ..Plan::default() });
        PLAN.set(Some(plan.clone()));
        let result = job();
        PLAN.set(None);
        (result, plan.visits.lock().unwrap().clone())
    }

    /// Standard output, as a job under a plan sees it.
    pub struct Printer;

    impl Printer {
        /// What the job has printed since this was last asked.
        pub fn take() -> Vec<u8> {
            PLAN.with_borrow(|plan| {
                plan.iter().flat_map(|plan| std::mem::take(&mut *plan.printed.lock().unwrap())).collect()
            })
        }
    }

    impl std::io::Write for Printer {
        fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
            PLAN.with_borrow(|plan| plan.iter().for_each(|plan| plan.printed.lock().unwrap().extend(bytes)));
            Ok(bytes.len())
        }

        fn flush(&mut self) -> std::io::Result<()> {
            Ok(())
        }
    }

    /// A start handler that gives a pool's threads the plan of this one.
    pub fn inherit() -> impl Fn(usize) + Send + Sync {
        let plan = PLAN.with_borrow(Clone::clone);
        move |_| PLAN.set(plan.clone())
    }

    #[track_caller]
    pub fn exposed<T: Flip>(mut value: T) -> T {
        let site = (Location::caller().file(), Location::caller().line());
        if let Some(plan) = PLAN.with_borrow(Clone::clone) {
            let visit =
                *plan.visits.lock().unwrap().entry(site).and_modify(|count| *count += 1).or_insert(1) - 1;
            if let Some(fault) = plan.fault.filter(|fault| (fault.site, fault.visit) == (site, visit)) {
                value.flip(&mut fastrand::Rng::with_seed(fault.seed));
            }
        }
        value
    }

    pub trait Flip {
        fn flip(&mut self, rng: &mut fastrand::Rng);
    }

    impl Flip for u8 {
        fn flip(&mut self, rng: &mut fastrand::Rng) {
            *self ^= 1 << rng.u32(..8);
        }
    }

    impl Flip for u64 {
        fn flip(&mut self, rng: &mut fastrand::Rng) {
            *self ^= 1 << rng.u32(..60);
        }
    }

    impl<T: Flip> Flip for Vec<T> {
        fn flip(&mut self, rng: &mut fastrand::Rng) {
            let index = rng.usize(..self.len().max(1));
            self.get_mut(index).into_iter().for_each(|item| item.flip(rng));
        }
    }

    impl Flip for Natural {
        fn flip(&mut self, rng: &mut fastrand::Rng) {
            use malachite::base::num::logic::traits::{BitAccess, SignificantBits};
            self.flip_bit(rng.u64(..self.significant_bits().max(1)));
        }
    }

    impl Flip for Integer {
        fn flip(&mut self, rng: &mut fastrand::Rng) {
            self.mutate_unsigned_abs(|magnitude| magnitude.flip(rng));
        }
    }
}
