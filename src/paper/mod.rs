//! Every checkable claim of Abrarov et al. (2021), recomputed. The printed values here are
//! quotations from the paper, and are only ever compared with computed ones.

mod claims;
mod examples;
mod formulas;
mod programs;
mod series;
mod theorems;

use self::claims::Claims;
pub use self::claims::{Claim, Evidence, Finding};
pub use self::examples::Depth;
use crate::arith::Arith;
use crate::error::Result;
use crate::seal;

pub fn recompute(arith: &Arith, depth: Depth) -> Result<Vec<Claim>> {
    if depth == Depth::Full {
        crate::machin::beta2::ensure_room(arith, 27)?;
    }
    // Many rows rest on one enclosure.
    seal::agreed(arith.alarm(), "recomputations of the paper", || rows(arith, depth))
}

fn rows(arith: &Arith, depth: Depth) -> Result<Vec<Claim>> {
    let mut claims = Claims::new(arith);
    formulas::check(&mut claims)?;
    examples::check(&mut claims, depth)?;
    theorems::check(&mut claims)?;
    series::check(&mut claims)?;
    programs::check(&mut claims)?;
    arith.ensure_sound()?;
    Ok(claims.into_rows())
}
