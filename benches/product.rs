//! Prints the median seconds of nine products, for `table.py`: `product KERNEL LIMBS`.
//!
//! Products are not in the public API, so this takes the modules that make them.
#![allow(dead_code, unused_imports, unused_macros)]

#[path = "../src/allocator.rs"]
mod allocator;
#[path = "../src/arith/mod.rs"]
mod arith;
#[path = "../src/error.rs"]
mod error;
#[path = "../src/fault.rs"]
mod fault;
#[cfg(target_os = "linux")]
#[path = "../src/pages.rs"]
mod pages;
#[path = "../src/progress.rs"]
mod progress;
#[path = "../src/seal.rs"]
mod seal;
#[path = "../src/threads/mod.rs"]
mod threads;

use std::sync::Arc;
use std::time::Instant;

use arith::{Arith, Arithmetic};
use clap::ValueEnum;
use malachite::Integer;

#[global_allocator]
static ALLOCATOR: allocator::Allocator = allocator::Allocator;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, kernel, limbs] = &std::env::args().collect::<Vec<_>>()[..] else {
        println!("this is run by benches/run");
        return Ok(());
    };
    rayon::ThreadPoolBuilder::new().num_threads(2).build_global()?;
    let (arith, limbs) =
        (Arith::new(Arithmetic::from_str(kernel, true)?, Arc::new(progress::Silent))?, limbs.parse()?);
    let [a, b] = [u64::MAX - 58, u64::MAX - 82].map(|base| Integer::from(arith.pow(base, limbs)));
    let mut times = [(); 9].map(|()| {
        let start = Instant::now();
        std::hint::black_box(arith.mul(&a, &b));
        start.elapsed()
    });
    times.sort();
    println!("{}", times[4].as_secs_f64());
    Ok(arith.ensure_sound()?)
}
