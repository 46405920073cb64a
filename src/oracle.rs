//! The library's entry point.

use std::num::NonZeroUsize;
use std::path::Path;
use std::sync::Arc;

use crate::arith::{Arith, Arithmetic, Base};
use crate::digits::{Order, RequestedDigits};
use crate::error::{Error, Result};
use crate::machin::beta2::Beta2;
use crate::machin::identity::{self, IdentityReport};
use crate::machin::notation;
use crate::machin::summary::{Beta2Figures, Summary};
use crate::pi::{Method, References};
use crate::progress::{Progress, Silent};
use crate::threads;
use crate::value::{self, Value, ValueOptions, ValueReport};
use crate::verify::check::{self, Source};
use crate::verify::{CheckOptions, CheckReport, LastDigit};

const MAX_THREADS: usize = 4096;

/// Validates digits, computes reference digits and β2, and decides identities.
///
/// By default it uses every core, and computes π by both `series` and `newton`.
#[derive(Clone)]
#[must_use]
pub struct Oracle {
    pub(crate) methods: Vec<Method>,
    threads: Option<NonZeroUsize>,
    pub(crate) arithmetic: Arithmetic,
    pub(crate) progress: Arc<dyn Progress>,
}

impl Default for Oracle {
    fn default() -> Self {
        Self {
            methods: Method::DEFAULT.to_vec(),
            threads: None,
            arithmetic: Arithmetic::Auto,
            progress: Arc::new(Silent),
        }
    }
}

impl Oracle {
    /// The default oracle.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the methods that must agree on π. With none, every job is an error.
    pub fn methods(self, methods: impl IntoIterator<Item = Method>) -> Self {
        let mut methods: Vec<_> = methods.into_iter().collect();
        methods.sort();
        methods.dedup();
        Self { methods, ..self }
    }

    /// Sets the number of threads. It never changes a result.
    pub fn threads(self, threads: NonZeroUsize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Checks digits in any layout that the command line accepts.
    ///
    /// Wrong digits give a report. An error means that there is no verdict.
    ///
    /// ```
    /// use machin_verify::{CheckOptions, Oracle};
    ///
    /// let report = Oracle::new().check_bytes("3.14159 26585", &CheckOptions::new())?;
    /// assert!(!report.is_correct());
    /// assert_eq!(report.first_wrong().map(|digit| digit.position), Some(9));
    /// # Ok::<(), machin_verify::Error>(())
    /// ```
    pub fn check_bytes(&self, content: impl AsRef<[u8]>, options: &CheckOptions) -> Result<CheckReport> {
        self.check(Source::Bytes(content.as_ref()), options)
    }

    /// The same for a file, a folder of `.ycd` blocks, or `-` for standard input. Of a folder with a
    /// decimal and a hexadecimal set, the report is on the decimal one unless only the other fails.
    pub fn check_file(&self, path: impl AsRef<Path>, options: &CheckOptions) -> Result<CheckReport> {
        let sources = Source::at(path.as_ref(), options);
        let mut reports =
            sources.into_iter().map(|source| self.check(source, options)).collect::<Result<Vec<_>>>()?;
        Ok(reports.swap_remove(reports.iter().position(|report| !report.is_correct()).unwrap_or(0)))
    }

    fn check(&self, source: Source, options: &CheckOptions) -> Result<CheckReport> {
        self.run(|arith| check::check(source, options, &mut References::new(arith, &self.methods)))
    }

    /// Judges a float, a fraction, an interval or a ball, in any notation that the command line accepts.
    ///
    /// ```
    /// use machin_verify::{Oracle, Rounding, ValueOptions};
    ///
    /// let nearest = ValueOptions::new().bits(24).round(Rounding::Nearest);
    /// assert!(Oracle::new().value(std::f32::consts::PI, &nearest)?.is_correct());
    /// assert!(!Oracle::new().value("[3.14159 +/- 2e-6]", &ValueOptions::new())?.is_correct());
    /// # Ok::<(), machin_verify::Error>(())
    /// ```
    pub fn value(&self, value: impl std::fmt::Display, options: &ValueOptions) -> Result<ValueReport> {
        let value = Value::parse(&value.to_string(), options.base)?;
        self.run(|arith| value::judge(&value, options, &mut References::new(arith, &self.methods)))
    }

    /// π truncated to `places` digits after the point.
    ///
    /// ```
    /// use machin_verify::{Base, Oracle};
    ///
    /// assert_eq!(Oracle::new().digits(6, Base::Decimal)?, "3.141592");
    /// assert_eq!(Oracle::new().digits(6, Base::Hexadecimal)?, "3.243f6a");
    /// # Ok::<(), machin_verify::Error>(())
    /// ```
    pub fn digits(&self, places: u64, base: Base) -> Result<String> {
        self.requested_digits(Order {
            base,
            count: places,
            offset: None,
            last_digit: LastDigit::Truncated,
            may_extract: false,
        })
    }

    /// The `count` digits from `position` on, where 1 is the first place. Far into base 16 or 2 they come
    /// from Bellard's series, proven by its enclosure and in constant memory.
    ///
    /// ```
    /// use machin_verify::{Base, Oracle};
    ///
    /// assert_eq!(Oracle::new().digits_at(762, 6, Base::Decimal)?, "999999");
    /// assert_eq!(Oracle::new().digits_at(1_000_000, 6, Base::Hexadecimal)?, "26c65e");
    /// # Ok::<(), machin_verify::Error>(())
    /// ```
    pub fn digits_at(&self, position: u64, count: u64, base: Base) -> Result<String> {
        self.requested_digits(Order {
            base,
            count,
            offset: Some(position),
            last_digit: LastDigit::Truncated,
            may_extract: true,
        })
    }

    fn requested_digits(&self, order: Order) -> Result<String> {
        self.run(|arith| {
            let digits = RequestedDigits::new(arith, &self.methods, order)?;
            let text = digits.pieces().map(String::from_utf8_lossy).concat();
            digits.ensure_intact().map(|()| text)
        })
    }

    /// Regenerates the exact β2 for `k`, and establishes its identity.
    ///
    /// ```
    /// let beta2 = machin_verify::Oracle::new().beta2(3)?;
    /// let mut file = Vec::new();
    /// beta2.write_to(&mut file)?;
    /// assert_eq!(file, b"-239/1\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn beta2(&self, k: u32) -> Result<Beta2> {
        self.run(|arith| Beta2::regenerate(arith, k))
    }

    /// The certified figures of β2 for `k` up to 10,000, without building it.
    ///
    /// ```
    /// let figures = machin_verify::Oracle::new().beta2_figures(27)?;
    /// assert_eq!(figures.numerator.digits, "522185816");
    /// # Ok::<(), machin_verify::Error>(())
    /// ```
    pub fn beta2_figures(&self, k: u32) -> Result<Beta2Figures> {
        self.run(|arith| Summary::new(arith, k)?.figures.with(Beta2Figures::clone))
    }

    /// Proves or refutes a Machin-like formula, in any notation that the command line accepts.
    ///
    /// ```
    /// let oracle = machin_verify::Oracle::new();
    /// assert!(oracle.identity("pi/4 = 4*atan(1/5) - atan(1/239)")?.is_proved());
    /// assert!(!oracle.identity("16[5] - 4[238]")?.is_proved());
    /// # Ok::<(), machin_verify::Error>(())
    /// ```
    pub fn identity(&self, formula: &str) -> Result<IdentityReport> {
        self.run(|arith| {
            identity::decide(arith, notation::find_formula(formula, notation::FIRST_COLUMN)?.formula, None)
        })
    }

    /// Runs a job on this oracle's threads and arithmetic.
    pub(crate) fn run<T: Send>(&self, job: impl FnOnce(&Arith) -> Result<T> + Send) -> Result<T> {
        let threads =
            self.threads.or_else(|| std::thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
        if threads > MAX_THREADS {
            return Err(Error::limit(format!("{threads} threads are over the limit of {MAX_THREADS}")));
        }
        if self.methods.is_empty() {
            return Err(Error::usage("no method is chosen"));
        }
        let arith = Arith::new(self.arithmetic, self.progress.clone())?;
        let result = threads::run(threads, || job(&arith))?;
        arith.ensure_sound().and(result)
    }
}
