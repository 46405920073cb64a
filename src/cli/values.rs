//! How counts, times and tolerances are written on the command line.

use std::time::Duration;

/// `1000000`, `1_000_000`, `1e6` or `10^6`.
pub fn count(text: &str) -> Result<u64, String> {
    let text = text.replace('_', "");
    let power = |base: &str, exponent: &str| base.parse::<u64>().ok()?.checked_pow(exponent.parse().ok()?);
    let value = match (text.split_once(['e', 'E']), text.split_once('^')) {
        (Some((factor, exponent)), _) => {
            power("10", exponent).and_then(|power| power.checked_mul(factor.parse().ok()?))
        }
        (_, Some((base, exponent))) => power(base, exponent),
        _ => text.parse().ok(),
    };
    value.ok_or_else(|| "expected a whole number below 2^64, such as 1000000 or 1e6".to_owned())
}

pub fn positive_count(text: &str) -> Result<u64, String> {
    count(text).and_then(|count| if count == 0 { Err("expected at least 1".to_owned()) } else { Ok(count) })
}

pub fn seconds(text: &str) -> Result<Duration, String> {
    let duration =
        text.trim_end_matches('s').parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or_else(|| "expected a positive number of seconds".to_owned())
}

pub fn tolerance(text: &str) -> Result<f64, String> {
    let mantissa = text.split(['e', 'E']).next().unwrap_or(text).trim_matches(['0', '.']);
    // A double keeps that many exactly.
    let is_short = mantissa.bytes().filter(u8::is_ascii_digit).count() <= f64::DIGITS as usize;
    let units = text.parse().ok().filter(|units: &f64| units.is_normal() && *units > 0.0 && is_short);
    units.ok_or_else(|| "expected a positive number of at most 15 digits, such as 1 or 0.5".to_owned())
}
