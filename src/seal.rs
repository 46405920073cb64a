//! Results that carry their check.
//!
//! A result is sealed before its proof, or by a second derivation, and can be read only through its
//! seal. Whatever has been read is checked again when it is dropped, and a failure raises the job's
//! [`Alarm`]. So a job cannot use a damaged result and still end well. Code that writes or reports
//! asks first, by [`Sealed::ensure_intact`] or by the alarm, so that nothing wrong gets out.

use std::fmt::{self, Debug};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::hint::black_box;
use std::ops::Deref;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use crate::error::{Error, Result};
use crate::fault::{Flip, exposed};

/// The first check that has failed in a job.
#[derive(Clone, Default)]
pub struct Alarm(Arc<OnceLock<Error>>);

impl Alarm {
    /// Gives the error back. A caller may drop it, and the job still fails.
    pub fn raise(&self, error: Error) -> Error {
        _ = self.0.set(error.clone());
        error
    }

    pub fn ensure_silent(&self) -> Result<()> {
        self.0.get().map_or(Ok(()), |error| Err(error.clone()))
    }
}

pub trait Sealable: Flip {
    /// For messages, as "the sign of β2".
    const NAME: &str;

    /// Any flipped bit must change it, but by a negligible chance.
    fn checksum(&self) -> u64;
}

/// A checksum for [`Sealable`].
pub fn hash(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

pub struct Sealed<T: Sealable> {
    value: T,
    checksum: u64,
    /// Since it was last checked.
    is_read: AtomicBool,
    alarm: Alarm,
}

impl<T: Sealable> Sealed<T> {
    /// `checksum` comes from another derivation than `value` does.
    #[track_caller]
    pub fn expected(alarm: &Alarm, value: T, checksum: u64) -> Result<Self> {
        if value.checksum() != checksum {
            return Err(alarm.raise(Error::inconsistent(format_args!("{} failed a check", T::NAME))));
        }
        Ok(Self { value: exposed(value), checksum, is_read: AtomicBool::new(false), alarm: alarm.clone() })
    }

    #[track_caller]
    pub fn proven(alarm: &Alarm, value: T, proof: impl FnOnce(&T) -> Result<()>) -> Result<Self> {
        let checksum = value.checksum();
        proof(&value).map_err(|error| alarm.raise(error))?;
        Self::expected(alarm, value, checksum)
    }

    /// For steps that are cheap, and have no proof of their own.
    #[track_caller]
    pub fn twice(alarm: &Alarm, derive: impl Fn() -> Result<T>) -> Result<Self> {
        let checksum = black_box(&derive)()?.checksum();
        Self::expected(alarm, black_box(&derive)()?, checksum)
    }

    /// To be asked once it has been compared or rendered, and before the outcome is given out.
    pub fn ensure_intact(&self) -> Result<()> {
        self.is_read.store(false, Ordering::Relaxed);
        if black_box(&self.value).checksum() != self.checksum {
            let error = Error::inconsistent(format_args!("{} changed after its check", T::NAME));
            return Err(self.alarm.raise(error));
        }
        Ok(())
    }

    /// What `read` makes of it, if it was intact throughout.
    pub fn with<R>(&self, read: impl FnOnce(&T) -> R) -> Result<R> {
        let result = read(&self.value);
        self.ensure_intact().map(|()| result)
    }
}

impl<T: Sealable> Deref for Sealed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        // Threads that only read the flag can share its cache line.
        if !self.is_read.load(Ordering::Relaxed) {
            self.is_read.store(true, Ordering::Relaxed);
        }
        &self.value
    }
}

impl<T: Sealable> Drop for Sealed<T> {
    fn drop(&mut self) {
        if *self.is_read.get_mut() {
            _ = self.ensure_intact();
        }
    }
}

impl<T: Sealable + Clone> Clone for Sealed<T> {
    fn clone(&self) -> Self {
        let (value, alarm) = (self.value.clone(), self.alarm.clone());
        Self { value, checksum: self.checksum, is_read: AtomicBool::new(false), alarm }
    }
}

impl<T: Sealable + Debug> Debug for Sealed<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.value.fmt(f)
    }
}

/// The last step from sealed results to a verdict, which is taken twice. `what` is plural.
pub fn agreed<T: PartialEq>(alarm: &Alarm, what: &str, derive: impl Fn() -> Result<T>) -> Result<T> {
    let first = black_box(&derive)();
    if black_box(&derive)() != first {
        return Err(alarm.raise(Error::inconsistent(format_args!("two {what} differ"))));
    }
    first
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    impl Sealable for u64 {
        const NAME: &str = "a word";

        fn checksum(&self) -> u64 {
            hash(self)
        }
    }

    #[test]
    fn a_damaged_result_that_was_read_raises_the_alarm_with_no_one_asking() {
        for is_read in [false, true] {
            let alarm = Alarm::default();
            let mut sealed = Sealed::twice(&alarm, || Ok(7u64)).unwrap();
            sealed.value ^= 1;
            assert!(!is_read || *sealed == 6);
            drop(sealed);
            assert_eq!(alarm.ensure_silent().is_err(), is_read);
        }
    }

    #[test]
    fn derivations_that_differ_and_proofs_that_fail_seal_nothing() {
        let (alarm, count) = (Alarm::default(), Cell::new(0u64));
        let drifting = || Ok(count.replace(count.get() + 1));
        assert!(Sealed::twice(&alarm, drifting).is_err() && agreed(&alarm, "counts", drifting).is_err());
        assert!(Sealed::proven(&alarm, 7u64, |_| Err(Error::inconsistent("no"))).is_err());
        assert!(alarm.ensure_silent().is_err());
    }
}
