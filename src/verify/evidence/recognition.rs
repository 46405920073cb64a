//! What digits are that are not π from its start: π from elsewhere, a float, or another constant.

use malachite::Natural;
use malachite::base::num::arithmetic::traits::{FloorSqrt, Pow};
use malachite::base::num::conversion::traits::ToStringBase;

use super::digests::table::{self, DigestTable};
use crate::arith::Base;
use crate::arith::rounding::{common_prefix, is_opening_of};
use crate::error::Result;
use crate::input::Opening;
use crate::pi::constants::{self, CONSTANTS};
use crate::pi::{Method, References, integer_part};
use crate::value::{Bracket, Exact, Format, Printed};
use crate::verify::diagnosis::Diagnosis;

/// How far into π an excerpt is looked for by computing, which takes a tenth of a second.
const SEARCHED_BITS: u64 = 3_400_000;
/// An excerpt is believed if a match by chance has odds below 2^−this.
const CONFIDENCE_BITS: u64 = 13;
const COMPARED_DIGITS: usize = 30;

/// `digits` are the places that were read.
pub fn recognise(opening: &Opening, digits: &[u8], references: &mut References) -> Result<Option<Diagnosis>> {
    let (base, integer) =
        (opening.base, opening.integer_part.as_ref().map_or("", |integer| &integer.written));
    let joined = [integer.as_bytes(), &digits[..digits.len().min(table::BLOCK_DIGITS as usize + 2)]].concat();
    let significant = &joined[joined.iter().take_while(|&&digit| digit == b'0').count()..];
    let significant = &significant[..significant.len().min(COMPARED_DIGITS)];
    if base.bits(significant.len() as u64) >= CONFIDENCE_BITS {
        if let Some((constant, _)) =
            unrelated_constants(base).into_iter().find(|(_, digits)| is_opening_of(significant, digits, base))
        {
            return Ok(Some(Diagnosis::OtherConstant { constant }));
        }
        let expansions = constants::expand(
            references.arith(),
            &[Method::Series],
            &CONSTANTS[1..],
            base,
            2 * COMPARED_DIGITS as u64,
        )?;
        if let Some(index) =
            expansions.iter().position(|expansion| is_opening_of(significant, &expansion.digits, base))
        {
            return Ok(Some(Diagnosis::OtherConstant { constant: CONSTANTS[1 + index].name }));
        }
    }
    // A "0." before an excerpt is none of its digits.
    for digits in [&joined[..]].into_iter().chain(joined.strip_prefix(b"0").filter(|_| integer == "0")) {
        let offset = match in_pinned_digests(digits, base)? {
            None => in_reference(digits, base, opening.first_position, references)?,
            offset => offset,
        };
        if let Some(offset) = offset.filter(|&offset| offset != opening.first_position || !integer.is_empty())
        {
            return Ok(Some(Diagnosis::Excerpt { offset }));
        }
    }
    Ok(None)
}

/// The format in which π prints as these places.
pub fn printed_float(
    base: Base,
    places: &[u8],
    references: &mut References,
) -> Result<Option<&'static Format>> {
    if places.len() > Printed::MAX_DIGITS {
        return Ok(None);
    }
    let digits = [integer_part(base).as_bytes(), places].concat();
    let printed = Printed::new(&digits, base, Exact::power(base, -(places.len() as i64)));
    let pi = references.for_explaining(Base::Hexadecimal, Format::BRACKET_BITS / 4).map(Bracket::of_pi)?;
    Ok(printed.telling_format(&pi))
}

/// The constants whose digit files people mistake for π's, as their first significant digits.
fn unrelated_constants(base: Base) -> [(&'static str, Vec<u8>); 3] {
    // Each is right to within a few units, and only the first half of the places is compared.
    let one = Natural::from(base.radix()).pow(2 * COMPARED_DIGITS as u64);
    let terms = (1u32..).scan(one.clone(), |term, n| {
        (*term > 0u32).then(|| std::mem::replace(term, &*term / Natural::from(n)))
    });
    let root = |square: u32| (&one * &one * Natural::from(square)).floor_sqrt();
    let values = [("e", terms.sum()), ("sqrt(2)", root(2)), ("the golden ratio", (&one + root(5)) >> 1u32)];
    values.map(|(name, value): (_, Natural)| (name, value.to_string_base(base.radix() as u8).into_bytes()))
}

fn in_reference(
    digits: &[u8],
    base: Base,
    first_position: u64,
    references: &mut References,
) -> Result<Option<u64>> {
    // The last digit may be rounded.
    let needle =
        &digits[..digits.len().saturating_sub(usize::from(digits.len() > 8)).min(2 * COMPARED_DIGITS)];
    let Some(spare_bits) = base.bits(needle.len() as u64).checked_sub(CONFIDENCE_BITS + 1) else {
        return Ok(None);
    };
    let reach = (SEARCHED_BITS * 100 / base.bits(100)).min(1 << spare_bits.min(40));
    let mut find = |places: u64, from: u64| {
        let reference =
            &references.for_explaining(base, places + 2 * COMPARED_DIGITS as u64)?[from as usize..];
        let found = memchr::memmem::find(reference, needle);
        Ok(found
            .filter(|&index| common_prefix(digits, &reference[index..]) >= needle.len())
            .map(|index| from + index as u64 + 1))
    };
    // Near a given offset first, then near the start, and only then far.
    for (places, from) in [
        (first_position + reach.min(100), first_position.saturating_sub(reach.min(100))),
        (reach.min(20_000), 0),
        (reach, 0),
    ] {
        if let (true, Some(offset)) = (places <= reach.max(first_position + 100), find(places, from)?) {
            return Ok(Some(offset));
        }
    }
    Ok(None)
}

/// A part cut from a file starts with a block, or up to two characters before one.
fn in_pinned_digests(digits: &[u8], base: Base) -> Result<Option<u64>> {
    if base != Base::Decimal || (digits.len() as u64) < table::BLOCK_DIGITS {
        return Ok(None);
    }
    let table = DigestTable::built_in()?;
    let offset = |skipped: u64| {
        let digest = table::digest(digits.get(skipped as usize..(skipped + table.block_digits) as usize)?);
        let block = table.sha256.iter().position(|pinned| *pinned == digest)?;
        (block as u64 * table.block_digits + 1).checked_sub(skipped).filter(|&offset| offset > 0)
    };
    Ok((0..=2).find_map(offset))
}
