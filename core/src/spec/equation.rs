//! Reads the table's equations. It runs at compile time, so a bad line does not build.

use super::{MAX_ARITY, RULE_CELLS, Rule};

const ROOM: usize = RULE_CELLS as usize;

/// A word that a plain rule writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// The argument with this number, from 0.
    Argument(usize),
    /// The new cell with this number, from 0.
    Cell(usize),
}

/// The right side of a plain rule: a head, applied to arguments.
///
/// A machine takes [`size`](Body::size) cells, and fills them from the highest down: first with
/// [`cells`](Body::cells), then with the [`spine`](Body::spine) from right to left, whose last
/// argument goes to the root instead. With no spine, the root becomes an indirection.
#[derive(Clone, Copy, Debug)]
pub struct Body {
    head: usize,
    cells: [[Part; 2]; ROOM],
    cell_count: usize,
    spine: [Part; ROOM + 1],
    spine_count: usize,
}

impl Body {
    /// The number of the argument that comes first.
    pub const fn head(&self) -> usize {
        self.head
    }

    /// How many new cells it takes.
    pub const fn size(&self) -> usize {
        self.cell_count + self.spine_count.saturating_sub(1)
    }

    /// The applications inside brackets, as function and argument.
    pub const fn cells(&self) -> &[[Part; 2]] {
        self.cells.split_at(self.cell_count).0
    }

    /// What the head is applied to.
    pub const fn spine(&self) -> &[Part] {
        self.spine.split_at(self.spine_count).0
    }
}

impl Rule {
    /// The name that the rule prints as.
    pub fn name(self) -> &'static str {
        &self.equation()[..Reader::new(self).parameters]
    }

    /// Whether `msk` can name the rule: it can if the name is one character, but for those that
    /// belong to `ski`.
    pub fn is_in_msk(self) -> bool {
        self.name().len() == 1 && !matches!(self, Rule::W | Rule::R | Rule::Church)
    }

    /// How many arguments the rule takes.
    pub const fn arity(self) -> usize {
        let arity = Reader::new(self).count_before(0);
        assert!(0 < arity && arity <= MAX_ARITY, "a rule takes from 1 to MAX_ARITY arguments");
        arity
    }

    /// Which arguments are operands: those that have a `!`, and so are evaluated first, from left
    /// to right.
    pub const fn strictness(self) -> [bool; MAX_ARITY] {
        let (reader, mut strictness) = (Reader::new(self), [false; MAX_ARITY]);
        let mut at = find(reader.text, b'!', reader.parameters);
        while at < reader.equals {
            strictness[reader.count_before(reader.text[at + 1])] = true;
            at = find(reader.text, b'!', at + 1);
        }
        strictness
    }

    /// The right side, if the rule is plain.
    pub const fn body(self) -> Option<Body> {
        let mut reader = Reader::new(self);
        if find(reader.text, b'!', reader.parameters) < reader.equals
            || find(reader.text, b'{', reader.equals) < reader.text.len()
        {
            return None;
        }
        let Some(Part::Argument(head)) = reader.item() else {
            panic!("a plain rule's right side starts with an argument");
        };
        reader.body.head = head;
        while let Some(part) = reader.item() {
            reader.body.spine[reader.body.spine_count] = part;
            reader.body.spine_count += 1;
        }
        assert!(reader.body.size() <= ROOM, "too many cells");
        Some(reader.body)
    }

    /// The other rules that this one can give as a result, or looks for.
    pub fn needs(self) -> impl Iterator<Item = Rule> {
        let right = self.equation()[Reader::new(self).at..].split(' ');
        let named = [Rule::K, Rule::F, Rule::J, Rule::Cons];
        right.filter_map(move |word| named.into_iter().find(|rule| rule.name() == word))
    }
}

/// A place in an equation, whose parameters are single letters.
struct Reader {
    text: &'static [u8],
    /// Where the parameters start and end.
    parameters: usize,
    equals: usize,
    at: usize,
    body: Body,
}

impl Reader {
    const fn new(rule: Rule) -> Reader {
        let text = rule.equation().as_bytes();
        let parameters = find(text, b' ', 0);
        let equals = find(text, b'=', parameters);
        let blank = Part::Argument(0);
        let (cells, spine) = ([[blank; 2]; ROOM], [blank; ROOM + 1]);
        let body = Body { head: 0, cells, cell_count: 0, spine, spine_count: 0 };
        Reader { text, parameters, equals, at: equals + 1, body }
    }

    /// How many parameters come before `letter`; all of them, if it is not one.
    const fn count_before(&self, letter: u8) -> usize {
        let (mut at, mut count) = (self.parameters, 0);
        while at < self.equals && self.text[at] != letter {
            count += self.text[at].is_ascii_lowercase() as usize;
            at += 1;
        }
        count
    }

    /// The next letter or bracket, or nothing at a `)` or the end.
    const fn item(&mut self) -> Option<Part> {
        while self.at < self.text.len() {
            self.at += 1;
            match self.text[self.at - 1] {
                b' ' => {}
                b')' => break,
                b'(' => return Some(self.bracket()),
                letter => {
                    let index = self.count_before(letter);
                    assert!(index < self.count_before(0), "not a parameter");
                    return Some(Part::Argument(index));
                }
            }
        }
        None
    }

    const fn bracket(&mut self) -> Part {
        let mut function = self.item().expect("empty brackets");
        while let Some(argument) = self.item() {
            self.body.cells[self.body.cell_count] = [function, argument];
            function = Part::Cell(self.body.cell_count);
            self.body.cell_count += 1;
        }
        function
    }
}

/// The first place from `at` that holds `byte`, or else the length.
const fn find(text: &[u8], byte: u8, mut at: usize) -> usize {
    while at < text.len() && text[at] != byte {
        at += 1;
    }
    at
}
