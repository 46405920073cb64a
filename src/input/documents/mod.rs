//! Files that are not digits of π: values, formulas, β2, y-cruncher's records and this tool's own formats.

#[cfg(feature = "cli")]
pub mod beta2_file;
#[cfg(feature = "cli")]
pub mod formulas;
#[cfg(feature = "cli")]
pub mod record;
pub mod stored;
#[cfg(feature = "cli")]
pub mod values;
