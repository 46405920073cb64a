//! Several files as consecutive parts of one run of digits.

use std::ops::ControlFlow;
use std::path::PathBuf;

use crate::error::{Error, Place, Result};
use crate::input::reading::ledger::Ledger;
use crate::input::reading::note::Note;
use crate::input::reading::{Opening, ReadOptions, Reading, Sink, Start};
use crate::wording::grouped;

/// So many notes of what the parts skipped are shown.
const LISTED_NOTES: usize = 8;

/// The paths, with each folder replaced by its files in natural order: `pi-2` before `pi-10`.
pub fn parts(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut parts = Vec::new();
    for path in paths {
        if !path.is_dir() {
            parts.push(path.clone());
            continue;
        }
        let mut files =
            crate::input::bytes::files::list_folder(path).map_err(|error| error.within(path.display()))?;
        files.retain(|file| !file.file_name().unwrap_or_default().as_encoded_bytes().starts_with(b"."));
        files.sort_by(|a, b| natord::compare(&a.to_string_lossy(), &b.to_string_lossy()));
        parts.extend(files);
    }
    if parts.is_empty() { Err(Error::input("there are no files to join")) } else { Ok(parts) }
}

pub fn read(paths: &[PathBuf], options: ReadOptions, sink: &mut dyn Sink) -> Result<Reading> {
    let (mut whole, mut joint) = (Reading::default(), Joint { sink, opening: None, next: 1 });
    let mut skipped_in_parts = Vec::new();
    for path in parts(paths)? {
        let options = match &joint.opening {
            Some(first) => {
                ReadOptions { base: Some(first.base), start: Start::Continuing(joint.next), ..options }
            }
            None => options,
        };
        whole.parts.push((if joint.opening.is_some() { joint.next } else { 0 }, path.clone()));
        let part = super::dispatch::read_path(&path, options, &mut joint)
            .map_err(|error| error.within(path.display()))?;
        whole.doubts.extend(part.doubts);
        skipped_in_parts
            .extend(part.notes.into_iter().filter(Note::tells_of_skipping).map(|note| (path.clone(), note)));
        whole.stopped_early = part.stopped_early;
        if part.stopped_early {
            break;
        }
    }
    whole.notes.push(Note::Parts { parts: whole.parts.len() as u64 });
    let unlisted = skipped_in_parts.len().saturating_sub(LISTED_NOTES) as u64;
    let in_part = |(path, note): (PathBuf, Note)| Note::InPart {
        part: path.display().to_string(),
        note: Box::new(note),
    };
    whole.notes.extend(skipped_in_parts.into_iter().take(LISTED_NOTES).map(in_part));
    whole.notes.extend((unlisted > 0).then_some(Note::UnlistedInParts { count: unlisted }));
    Ok(whole)
}

/// Opens the sink once, and holds each later part to where the one before ended.
struct Joint<'a> {
    sink: &'a mut dyn Sink,
    opening: Option<Opening>,
    next: u64,
}

impl Sink for Joint<'_> {
    fn open(&mut self, opening: &Opening) -> Result<()> {
        if self.opening.is_none() {
            (self.opening, self.next) = (Some(opening.clone()), opening.first_position);
            return self.sink.open(opening);
        }
        if opening.first_position != self.next {
            let (first, next) = (grouped(opening.first_position), grouped(self.next));
            return Err(Error::input(format!("this part starts at position {first}, where {next} is due")));
        }
        Ok(())
    }

    fn digits(&mut self, run: &[u8], place: Option<Place>) -> Result<ControlFlow<()>> {
        self.next += run.len() as u64;
        self.sink.digits(run, place)
    }

    fn excerpt(&mut self, label: u64) {
        self.sink.excerpt(label);
    }

    fn ledger(&mut self) -> Option<&mut Ledger> {
        self.sink.ledger()
    }
}
