//! Small files for the tests to load.
#![allow(dead_code)] // each test file uses some

pub const ORIGIN: u16 = 0x8000;

/// A tape block: its flag, its data and its checksum.
pub fn block(flag: u8, data: &[u8]) -> Vec<u8> {
    [&[flag], data, &[data.iter().fold(flag, |sum, byte| sum ^ byte)]].concat()
}

fn file(kind: u8, start: u16, data: &[u8]) -> [Vec<u8>; 2] {
    let length = (data.len() as u16).to_le_bytes();
    let header = [&[kind][..], b"test      ", &length, &start.to_le_bytes(), &length].concat();
    [block(0, &header), block(0xFF, data)]
}

/// The blocks of a tape with one line of BASIC, and code for `origin`.
pub fn blocks_with(line: &[u8], origin: u16, code: &[u8]) -> Vec<Vec<u8>> {
    let program = [&[0, 10, line.len() as u8 + 1, 0], line, b"\r"].concat();
    [file(0, 10, &program), file(3, origin, code)].concat()
}

/// `CLEAR VAL "32767": LOAD ""CODE: RANDOMIZE USR 32768`, and the code.
pub fn blocks(code: &[u8]) -> Vec<Vec<u8>> {
    blocks_with(b"\xFD\xB0\"32767\":\xEF\"\"\xAF:\xF9\xC032768\x0E\0\0\0\x80\0", ORIGIN, code)
}

pub fn tap(blocks: &[Vec<u8>]) -> Vec<u8> {
    blocks.iter().flat_map(|b| [&(b.len() as u16).to_le_bytes()[..], b].concat()).collect()
}
