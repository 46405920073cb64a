//! The SHA-256 of an input, taken as it is read.

use std::collections::VecDeque;
use std::io::{self, BufRead, Read};
use std::sync::Arc;
use std::sync::mpsc::{SyncSender, sync_channel};
use std::thread::JoinHandle;

use sha2::{Digest, Sha256};

use super::files::{CHUNK_BYTES, WINDOW_BYTES, read_error};
use crate::error::{Error, Result};

/// A reader that takes the SHA-256 of all it reads, on another thread once there is much of it.
pub struct Hashing<R> {
    input: R,
    chunk: Arc<Vec<u8>>,
    consumed: usize,
    /// Earlier full chunks. One that the helper is done with is filled again, and needs no clearing.
    earlier: VecDeque<Arc<Vec<u8>>>,
    hasher: Hasher,
}

enum Hasher {
    Here(Sha256),
    Helper(SyncSender<Arc<Vec<u8>>>, JoinHandle<Sha256>),
}

impl<R: Read> Hashing<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            chunk: Arc::default(),
            consumed: 0,
            earlier: VecDeque::new(),
            hasher: Hasher::Here(Sha256::new()),
        }
    }

    /// Reads whatever is left, and gives the digest in hexadecimal.
    pub fn finish(mut self) -> Result<String> {
        io::copy(&mut self, &mut io::sink()).map_err(read_error)?;
        let hasher = match self.hasher {
            Hasher::Here(hasher) => hasher,
            Hasher::Helper(sender, helper) => {
                drop(sender);
                helper.join().map_err(|_| Error::inconsistent("the hashing thread failed"))?
            }
        };
        Ok(hex::encode(hasher.finalize()))
    }

    fn next_chunk(&mut self) -> io::Result<Vec<u8>> {
        let spare = self.earlier.pop_front_if(|chunk| Arc::strong_count(chunk) == 1);
        let Some(mut chunk) = spare.and_then(Arc::into_inner) else {
            let mut chunk =
                Vec::with_capacity(if self.chunk.is_empty() { WINDOW_BYTES } else { CHUNK_BYTES });
            self.input.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut chunk)?;
            return Ok(chunk);
        };
        let mut length = 0;
        while length < chunk.len() {
            match self.input.read(&mut chunk[length..]) {
                Ok(0) => chunk.truncate(length),
                Ok(more) => length += more,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(chunk)
    }

    fn refill(&mut self) -> io::Result<()> {
        let chunk = Arc::new(self.next_chunk()?);
        self.earlier.extend(Some(std::mem::replace(&mut self.chunk, chunk)).filter(|last| !last.is_empty()));
        self.consumed = 0;
        match &mut self.hasher {
            Hasher::Helper(sender, _) => sender.send(self.chunk.clone()).map_err(io::Error::other)?,
            Hasher::Here(hasher) => {
                hasher.update(&*self.chunk);
                if self.chunk.len() == CHUNK_BYTES {
                    let (hasher, (sender, chunks)) = (hasher.clone(), sync_channel::<Arc<Vec<u8>>>(16));
                    let hash =
                        move || chunks.iter().fold(hasher, |hasher, chunk| hasher.chain_update(&*chunk));
                    self.hasher = Hasher::Helper(sender, std::thread::Builder::new().spawn(hash)?);
                }
            }
        }
        Ok(())
    }
}

impl<R: Read> BufRead for Hashing<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        // A short chunk was the last, and a terminal would wait if it were asked again.
        let more = self.chunk.len() == CHUNK_BYTES || self.chunk.capacity() == 0;
        if more && self.consumed == self.chunk.len() {
            self.refill()?;
        }
        Ok(&self.chunk[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl<R: Read> Read for Hashing<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let amount = self.fill_buf()?.read(buffer)?;
        self.consume(amount);
        Ok(amount)
    }
}

pub fn sha256(input: impl Read) -> Result<String> {
    Hashing::new(input).finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chunks_that_are_filled_again_keep_nothing_of_their_past() {
        let mut rng = fastrand::Rng::with_seed(25);
        for length in [0, CHUNK_BYTES, 40 * CHUNK_BYTES - 1, 40 * CHUNK_BYTES, 40 * CHUNK_BYTES + 1] {
            let (mut bytes, mut read) = (vec![0; length], Vec::new());
            rng.fill(&mut bytes);
            // The join makes a short read within a chunk.
            let (front, back) = bytes.split_at(length - length / 7);
            let mut hashing = Hashing::new(front.chain(back));
            hashing.read_to_end(&mut read).unwrap();
            assert!(read == bytes && hashing.finish().unwrap() == hex::encode(Sha256::digest(&bytes)));
        }
    }
}
