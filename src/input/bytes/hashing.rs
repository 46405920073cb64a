//! The SHA-256 of an input, taken as it is read.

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
    hasher: Hasher,
}

enum Hasher {
    Idle,
    Here(Sha256),
    Apart(HashingThread),
}

/// The thread ends when its channel closes, and is joined however the reading ends.
struct HashingThread {
    chunks: Option<SyncSender<Arc<Vec<u8>>>>,
    thread: Option<JoinHandle<Sha256>>,
}

impl HashingThread {
    /// How far the reading may run ahead of the hashing.
    const QUEUED_CHUNKS: usize = 16;

    fn start(hasher: Sha256) -> io::Result<Self> {
        let (sender, chunks) = sync_channel::<Arc<Vec<u8>>>(Self::QUEUED_CHUNKS);
        let hash = move || chunks.iter().fold(hasher, |hasher, chunk| hasher.chain_update(&*chunk));
        Ok(Self { chunks: Some(sender), thread: Some(std::thread::Builder::new().spawn(hash)?) })
    }

    fn send(&self, chunk: Arc<Vec<u8>>) -> io::Result<()> {
        self.chunks.as_ref().map_or(Ok(()), |chunks| chunks.send(chunk).map_err(io::Error::other))
    }

    fn join(&mut self) -> Option<Sha256> {
        self.chunks = None;
        self.thread.take()?.join().ok()
    }
}

impl Drop for HashingThread {
    fn drop(&mut self) {
        self.join();
    }
}

impl<R: Read> Hashing<R> {
    pub fn new(input: R) -> Self {
        Self { input, chunk: Arc::default(), consumed: 0, hasher: Hasher::Here(Sha256::new()) }
    }

    /// Reads in the same chunks and hashes none.
    pub fn idle(input: R) -> Self {
        Self { hasher: Hasher::Idle, ..Self::new(input) }
    }

    /// Reads whatever is left, and gives the digest in hexadecimal.
    pub fn finish(self) -> Result<String> {
        self.finish_if_any()?.ok_or_else(|| Error::inconsistent("the input was not hashed"))
    }

    /// The same, with `None` if it was idle.
    pub fn finish_if_any(mut self) -> Result<Option<String>> {
        io::copy(&mut self, &mut io::sink()).map_err(read_error)?;
        let hasher = match self.hasher {
            Hasher::Idle => return Ok(None),
            Hasher::Here(hasher) => hasher,
            Hasher::Apart(mut thread) => {
                thread.join().ok_or_else(|| Error::inconsistent("the hashing thread failed"))?
            }
        };
        Ok(Some(hex::encode(hasher.finalize())))
    }

    fn refill(&mut self) -> io::Result<()> {
        let mut chunk = Vec::with_capacity(if self.chunk.is_empty() { WINDOW_BYTES } else { CHUNK_BYTES });
        self.input.by_ref().take(CHUNK_BYTES as u64).read_to_end(&mut chunk)?;
        self.chunk = Arc::new(chunk);
        self.consumed = 0;
        match &mut self.hasher {
            Hasher::Idle => {}
            Hasher::Apart(thread) => thread.send(self.chunk.clone())?,
            Hasher::Here(hasher) => {
                hasher.update(&*self.chunk);
                if self.chunk.len() == CHUNK_BYTES {
                    self.hasher = Hasher::Apart(HashingThread::start(hasher.clone())?);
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

#[cfg(feature = "cli")]
pub fn sha256(input: impl Read) -> Result<String> {
    Hashing::new(input).finish()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_is_read_and_hashed_once() {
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

    #[test]
    fn a_reading_that_is_given_up_waits_for_its_thread() {
        let chunk = Arc::new(vec![0; 16 * CHUNK_BYTES]);
        let thread = HashingThread::start(Sha256::new()).unwrap();
        thread.send(chunk.clone()).unwrap();
        drop(thread);
        assert_eq!(Arc::strong_count(&chunk), 1);
    }
}
