//! Compressed streams in a row, which zeros may follow as on a tape.

use std::io::{self, BufRead, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;

use super::files::Content;

trait Member<'a>: Read {
    fn open(content: Content<'a>) -> Self;

    /// What follows it.
    fn close(self) -> Content<'a>;

    /// Whether a whole file has an empty member after this one.
    fn needs_end_mark(&self) -> bool {
        false
    }
}

impl<'a> Member<'a> for GzDecoder<Content<'a>> {
    fn open(content: Content<'a>) -> Self {
        Self::new(content)
    }

    fn close(self) -> Content<'a> {
        self.into_inner()
    }

    /// bgzip marks each of its blocks with an extra field named BC.
    fn needs_end_mark(&self) -> bool {
        self.header().and_then(|header| header.extra()).is_some_and(|extra| extra.starts_with(b"BC\x02\0"))
    }
}

impl<'a> Member<'a> for BzDecoder<Content<'a>> {
    fn open(content: Content<'a>) -> Self {
        Self::new(content)
    }

    fn close(self) -> Content<'a> {
        self.into_inner()
    }
}

pub fn gzip(content: Content) -> impl Read {
    Members { current: Some(GzDecoder::open(content)), is_empty: true }
}

pub fn bzip2(content: Content) -> impl Read {
    Members { current: Some(BzDecoder::open(content)), is_empty: true }
}

/// Gives how many there were.
pub fn skip_zeros(content: &mut Content) -> io::Result<usize> {
    let mut zeros = 0;
    while let amount @ 1.. = content.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
        content.consume(amount);
        zeros += amount;
    }
    Ok(zeros)
}

struct Members<M> {
    current: Option<M>,
    /// Whether the current one has given nothing so far.
    is_empty: bool,
}

impl<'a, M: Member<'a>> Read for Members<M> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.current {
            let amount = member.read(buffer)?;
            if amount > 0 || buffer.is_empty() {
                self.is_empty &= amount == 0;
                return Ok(amount);
            }
            let needs_another = member.needs_end_mark() && !self.is_empty;
            let Some(mut rest) = self.current.take().map(M::close) else { break };
            skip_zeros(&mut rest)?;
            if !rest.fill_buf()?.is_empty() {
                (self.current, self.is_empty) = (Some(M::open(rest)), true);
            } else if needs_another {
                return Err(io::Error::other("it lacks the empty block with which bgzip ends a file"));
            }
        }
        Ok(0)
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    fn all(mut members: impl Read) -> io::Result<String> {
        let mut text = String::new();
        members.read_to_string(&mut text).map(|_| text)
    }

    #[test]
    fn bzip2_streams_may_be_padded_with_zeros_and_with_nothing_else() {
        let stream = |text: &str| {
            let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
            encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish()).unwrap()
        };
        let file = [stream("3.14"), stream("159"), vec![0; 10_000]].concat();
        assert_eq!(all(super::bzip2(Box::new(&file[..]))).unwrap(), "3.14159");
        assert!(all(super::bzip2(Box::new(&[&file[..], b"x"].concat()[..]))).is_err());
        assert!(all(super::bzip2(Box::new(&file[..30]))).is_err());
    }

    #[test]
    fn a_bgzip_file_that_ends_between_two_blocks_is_cut_off() {
        let block = |text: &str| {
            let mut encoder = flate2::GzBuilder::new()
                .extra(*b"BC\x02\0\0\0")
                .write(Vec::new(), flate2::Compression::fast());
            encoder.write_all(text.as_bytes()).and_then(|()| encoder.finish()).unwrap()
        };
        let blocks = ["3.14", "159", ""].map(block);
        assert_eq!(all(gzip(Box::new(&blocks.concat()[..]))).unwrap(), "3.14159");
        assert!(all(gzip(Box::new(&blocks[..2].concat()[..]))).unwrap_err().to_string().contains("bgzip"));
    }
}
