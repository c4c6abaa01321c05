//! Reading a binary file from front to back.

use crate::Error;

pub(crate) struct Reader<'a> {
    bytes: &'a [u8],
    offset: usize,
    /// What is being read, for the message if the file ends in it.
    pub part: String,
}

impl<'a> Reader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Reader { bytes, offset: 0, part: "the header".into() }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.offset..]
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8], Error> {
        let taken = self.rest().get(..count).ok_or_else(|| {
            let (end, part) = (self.bytes.len(), &self.part);
            let missing = count - self.rest().len();
            Error::Truncated(format!("it ends at byte {end}, in {part}, at least {missing} short"))
        })?;
        self.offset += count;
        Ok(taken)
    }

    /// Takes the bytes that a format starts with.
    pub fn signature(&mut self, signature: &[u8], rule: &str) -> Result<(), Error> {
        if self.rest().iter().zip(signature).any(|(found, wanted)| found != wanted) {
            return Err(Error::Mislabelled(rule.into()));
        }
        self.take(signature.len()).map(drop)
    }

    /// A little-endian number of `size` bytes.
    pub fn number(&mut self, size: usize) -> Result<usize, Error> {
        Ok(self.take(size)?.iter().rfold(0, |number, &byte| number << 8 | usize::from(byte)))
    }

    /// Bytes that follow their count, which takes `size` bytes.
    pub fn counted(&mut self, size: usize) -> Result<&'a [u8], Error> {
        let count = self.number(size)?;
        self.take(count)
    }

    /// The same bytes, to be read in their turn.
    pub fn inner(&mut self, size: usize) -> Result<Reader<'a>, Error> {
        let count = self.counted(size)?.len();
        let (bytes, part) = (&self.bytes[..self.offset], self.part.clone());
        Ok(Reader { bytes, offset: self.offset - count, part })
    }
}

/// The little-endian word at `offset`.
pub(crate) fn word(bytes: &[u8], offset: usize) -> u16 {
    u16::from_le_bytes([bytes[offset], bytes[offset + 1]])
}
