//! The later readings of an input, which must find what the first one did.

use std::sync::OnceLock;

use crate::arith::Arith;
use crate::error::{Error, Result};
use crate::input::reading::Tally;
use crate::input::{FileState, ReadOptions, Reading, Sha256, Sink};
use crate::verify::input_facts::InputFacts;
use crate::verify::source::Source;

/// If the first reading skipped the SHA-256, the first whole one after it takes that. All else that the two find must
/// be equal, so a pass is the verdict on the very bytes that were hashed.
pub struct Rereading<'a> {
    source: Source<'a>,
    options: ReadOptions,
    /// Only these tie a reading of a prefix to the others.
    states: Vec<Option<FileState>>,
    sha256: OnceLock<String>,
}

impl<'a> Rereading<'a> {
    /// To be made before the first reading.
    pub fn new(source: Source<'a>, options: ReadOptions) -> Self {
        Self { source, options, states: source.states(), sha256: OnceLock::new() }
    }

    /// Gives `sink` the first `count` digits.
    pub fn read(&self, arith: &Arith, first: &InputFacts, count: u64, sink: &mut dyn Sink) -> Result<()> {
        let is_whole = count == first.digits && !first.reading.stopped_early;
        let sha256 = if is_whole && self.source.is_one_file() { Sha256::Taken } else { Sha256::Skipped };
        let options = ReadOptions { first: Some(count), sha256, ..self.options };
        let again = InputFacts::read(self.source, options, Some(arith.task("reading", count)), None, sink)?;
        let has_same_start = (again.digits, &again.opening) == (count, &first.opening);
        // `--first` can read a file that is still growing.
        let is_untouched = first.reading.stopped_early || self.source.states() == self.states;
        if is_untouched && has_same_start && (!is_whole || self.is_same(&first.reading, again.reading)) {
            Ok(())
        } else {
            Err(Error::input("the file changed while it was read"))
        }
    }

    fn is_same(&self, first: &Reading, again: Reading) -> bool {
        let has_same_bytes = again.sha256.as_ref().is_none_or(|sha256| {
            sha256 == self.sha256.get_or_init(|| first.sha256.as_ref().unwrap_or(sha256).clone())
        });
        has_same_bytes && Reading { sha256: first.sha256.clone(), ..again } == *first
    }

    /// Where the SHA-256 was skipped and a prefix settled the verdict, it needs a reading of its own.
    pub fn sha256(&self, arith: &Arith, first: &InputFacts) -> Result<Option<String>> {
        let known = || self.sha256.get().or(first.reading.sha256.as_ref()).cloned();
        if known().is_none() && self.source.is_one_file() && !first.reading.stopped_early {
            self.read(arith, first, first.digits, &mut Tally::default())?;
        }
        Ok(known())
    }
}

#[cfg(test)]
mod tests {
    use std::fs::File;
    use std::time::UNIX_EPOCH;

    use super::*;

    #[test]
    fn a_file_that_is_touched_before_a_prefix_is_read_is_refused() {
        let (arith, folder, options) =
            (Arith::default(), tempfile::tempdir().unwrap(), ReadOptions::default());
        let (file, folders) = (folder.path().join("pi"), [folder.path().to_owned()]);
        for source in [Source::Path(&file), Source::Joined(&folders)] {
            std::fs::write(&file, "3.14159").unwrap();
            let rereading = Rereading::new(source, options);
            let first = InputFacts::count(&arith, source, options, None).unwrap();
            let read = || rereading.read(&arith, &first, 3, &mut Tally::default());
            assert!(read().is_ok());
            File::options().write(true).open(&file).unwrap().set_modified(UNIX_EPOCH).unwrap();
            assert!(read().is_err());
        }
    }

    #[test]
    fn a_change_that_keeps_the_size_and_time_is_refused_unless_only_the_new_bytes_are_hashed() {
        let (arith, file) = (Arith::default(), tempfile::NamedTempFile::new().unwrap());
        let (source, options) = (Source::Path(file.path()), ReadOptions::default());
        let write = |text: &str| {
            std::fs::write(file.path(), format!("{text:30}")).unwrap();
            file.as_file().set_modified(UNIX_EPOCH).unwrap();
        };
        let count =
            |sha256| InputFacts::count(&arith, source, ReadOptions { sha256, ..options }, None).unwrap();
        for (sha256, changed, is_refused) in [
            (Sha256::Taken, "3.14159\n", false),
            (Sha256::Taken, "3.14158\n", true),
            (Sha256::Skipped, "3.14158\n", false),
            (Sha256::Skipped, "3.1415\n", true),
            (Sha256::Skipped, "3.141592\n", true),
            (Sha256::Skipped, "4.14159\n", true),
            (Sha256::Skipped, "3.14159\nand some text\n", true),
        ] {
            write("3.14159\n");
            let (first, rereading) = (count(sha256), Rereading::new(source, options));
            let read = || rereading.read(&arith, &first, 5, &mut Tally::default());
            write(changed);
            assert_eq!(read().is_err(), is_refused, "{changed}");
            if !is_refused {
                let judged = count(Sha256::Taken).reading.sha256;
                write("3.14157\n");
                assert!(
                    read().is_err()
                        && judged.is_some()
                        && rereading.sha256(&arith, &first).unwrap() == judged
                );
            }
        }
    }
}
