//! CP/M's terminal: a glass teletype, which knows return, line feed, backspace and tab.

pub(crate) const COLUMNS: usize = 80;
pub(crate) const ROWS: usize = 24;

pub(crate) struct Terminal {
    /// Printable ASCII.
    pub rows: [[u8; COLUMNS]; ROWS],
    pub row: usize,
    /// After a full row this is `COLUMNS`, until another character needs the next row.
    pub column: usize,
}

impl Default for Terminal {
    fn default() -> Self {
        Terminal { rows: [[b' '; COLUMNS]; ROWS], row: 0, column: 0 }
    }
}

impl Terminal {
    pub fn write(&mut self, byte: u8) {
        match byte {
            b'\r' => self.column = 0,
            b'\n' if self.row + 1 < ROWS => self.row += 1,
            b'\n' => {
                self.rows.copy_within(1.., 0);
                self.rows[self.row].fill(b' ');
            }
            b'\t' => self.column = (self.column + 1).next_multiple_of(8).min(COLUMNS),
            0x08 => self.column = self.column.saturating_sub(1),
            ..b' ' | 0x7F => {}
            _ => {
                if self.column == COLUMNS {
                    self.write(b'\r');
                    self.write(b'\n');
                }
                self.rows[self.row][self.column] = if byte.is_ascii() { byte } else { b'?' };
                self.column += 1;
            }
        }
    }

    pub fn text(&self) -> Vec<String> {
        self.rows.iter().map(|row| String::from_utf8_lossy(row).trim_end().to_owned()).collect()
    }
}
