//! The rewriter's store: a term as cells in one vector.
//!
//! What a cell refers to never changes, so it comes after the cells that it refers to. That lets the collector
//! mark in one pass down the vector, and slide the survivors together in one pass up it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::term::{Combinator, Kind, Layer, Term};

/// The index of a cell.
pub(crate) type Ref = u32;

/// What a cell is, and so what its two fields hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tag {
    /// The function and the argument.
    App,
    /// The body, and the index of the variable's name.
    Lambda,
    /// A de Bruijn index.
    Bound,
    /// The low and the high half of the value.
    Numeral,
    /// The index of a free variable among the atoms.
    Var,
    /// The index of a definition among the atoms, and its arity.
    Name,
    /// The index of a Rust function among the atoms, and its arity.
    Native,
    /// The number of a fresh variable, with which a function is being probed.
    Probe,
    Combinator(Combinator),
}

#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub tag: Tag,
    pub a: u32,
    pub b: u32,
    /// `size` and `loose` are as in a term.
    pub size: u32,
    pub loose: u32,
    /// In a strict order, once the term is finished: the arguments that would make it a redex.
    pub lacks: u16,
}

impl Cell {
    pub fn numeral(self) -> u64 {
        u64::from(self.b) << 32 | u64::from(self.a)
    }
}

/// A leaf that the cells cannot spell, and for a definition its body once that is loaded.
#[derive(Clone)]
struct Atom {
    term: Term,
    body: Option<Ref>,
}

#[derive(Clone)]
enum Task {
    /// Substitutes in a term, under so many of its own lambdas.
    Substitute(Ref, u32),
    /// Raises by the last number each index that the term's own lambdas do not bind.
    Lift(Ref, u32, u32),
    App,
    Lambda(u32),
}

/// Cells that may be made between two collections, however few are live.
const NURSERY: usize = 1 << 14;

#[derive(Clone)]
pub(crate) struct Heap {
    pub cells: Vec<Cell>,
    /// The length at which a collection is due.
    pub due: usize,
    /// Cells that have been collected, as a measure of the work done.
    pub freed: u64,
    /// Cells below this index stay where they are.
    floor: usize,
    atoms: Vec<Atom>,
    atom_of: FxHashMap<usize, u32>,
    /// For each combinator that has been spelled out, the atom of a name for its lambda.
    lambda_atoms: FxHashMap<Combinator, u32>,
    /// The atoms whose bodies are loaded.
    unfolded: Vec<u32>,
    names: Vec<Arc<str>>,
    name_of: FxHashMap<Arc<str>, u32>,
    tasks: Vec<Task>,
    results: Vec<Ref>,
}

impl Heap {
    pub fn new() -> Heap {
        let leaf =
            |known| Cell { tag: Tag::Combinator(known), a: 0, b: 0, size: 1, loose: 0, lacks: 0 };
        let cells: Vec<Cell> = Combinator::all().map(leaf).collect();
        Heap {
            floor: cells.len(),
            cells,
            due: NURSERY,
            freed: 0,
            atoms: Vec::new(),
            atom_of: FxHashMap::default(),
            lambda_atoms: FxHashMap::default(),
            unfolded: Vec::new(),
            names: Vec::new(),
            name_of: FxHashMap::default(),
            tasks: Vec::new(),
            results: Vec::new(),
        }
    }

    #[inline]
    pub fn get(&self, cell: Ref) -> Cell {
        self.cells[cell as usize]
    }

    #[inline]
    pub fn size(&self, cell: Ref) -> u64 {
        self.cells[cell as usize].size.into()
    }

    #[inline]
    fn add(&mut self, cell: Cell) -> Ref {
        self.cells.push(cell);
        self.cells.len() as Ref - 1
    }

    pub fn leaf(&mut self, tag: Tag, a: u32, b: u32) -> Ref {
        let loose = if tag == Tag::Bound { a + 1 } else { 0 };
        self.add(Cell { tag, a, b, size: 1, loose, lacks: 0 })
    }

    pub fn numeral(&mut self, value: u64) -> Ref {
        self.leaf(Tag::Numeral, value as u32, (value >> 32) as u32)
    }

    #[inline]
    pub fn app(&mut self, function: Ref, argument: Ref) -> Ref {
        let (f, x) = (self.get(function), self.get(argument));
        let (size, loose) = (f.size.saturating_add(x.size), f.loose.max(x.loose));
        self.add(Cell { tag: Tag::App, a: function, b: argument, size, loose, lacks: 0 })
    }

    pub fn lambda(&mut self, name: u32, body: Ref) -> Ref {
        let inner = self.get(body);
        let (size, loose) = (inner.size.saturating_add(1), inner.loose.saturating_sub(1));
        self.add(Cell { tag: Tag::Lambda, a: body, b: name, size, loose, lacks: 0 })
    }

    pub fn atom(&self, index: u32) -> &Term {
        &self.atoms[index as usize].term
    }

    pub fn name(&self, index: u32) -> Arc<str> {
        self.names[index as usize].clone()
    }

    /// What the definition that is atom `index` stands for.
    pub fn body(&mut self, index: u32) -> Ref {
        if let Some(body) = self.atoms[index as usize].body {
            return body;
        }
        let body = self.load(&self.atom(index).opened().expect("only a name has a body"));
        self.atoms[index as usize].body = Some(body);
        self.unfolded.push(index);
        body
    }

    /// The combinator as a lambda term.
    pub fn lambda_of(&mut self, combinator: Combinator) -> Ref {
        let index = *self.lambda_atoms.entry(combinator).or_insert_with(|| {
            let term = Term::eager(combinator.name(), combinator.to_lambda());
            self.atoms.push(Atom { term, body: None });
            self.atoms.len() as u32 - 1
        });
        self.body(index)
    }

    pub fn load(&mut self, term: &Term) -> Ref {
        term.fold(|term, layer| match (layer, &term.0.kind) {
            (Layer::App(function, argument), _) => self.app(function, argument),
            (Layer::Lambda(body), Kind::Lambda(name, _)) => {
                let index = *self.name_of.entry(name.clone()).or_insert_with(|| {
                    self.names.push(name.clone());
                    self.names.len() as u32 - 1
                });
                self.lambda(index, body)
            }
            (_, Kind::Combinator(combinator)) => *combinator as Ref,
            (_, Kind::Bound(index)) => self.leaf(Tag::Bound, *index, 0),
            (_, Kind::Numeral(value)) => self.numeral(*value),
            (_, Kind::Name(_)) => self.load_atom(Tag::Name, term),
            (_, Kind::Native(_)) => self.load_atom(Tag::Native, term),
            _ => match term.name().and_then(|name| name.strip_prefix(PROBE)?.parse().ok()) {
                Some(probe) => self.leaf(Tag::Probe, probe, 0),
                None => self.load_atom(Tag::Var, term),
            },
        })
    }

    fn load_atom(&mut self, tag: Tag, term: &Term) -> Ref {
        let index = *self.atom_of.entry(term.id()).or_insert_with(|| {
            self.atoms.push(Atom { term: term.clone(), body: None });
            self.atoms.len() as u32 - 1
        });
        self.leaf(tag, index, term.arity())
    }

    /// The terms at `roots`, sharing what the cells share.
    pub fn export(&self, roots: &[Ref]) -> Vec<Term> {
        let mut made: FxHashMap<Ref, Term> = FxHashMap::default();
        let mut pending = roots.to_vec();
        while let Some(&at) = pending.last() {
            let cell = self.get(at);
            let parts = [cell.a, cell.b];
            let parts = &parts[..pointers(cell.tag)];
            if let Some(&part) = parts.iter().find(|part| !made.contains_key(part)) {
                pending.push(part);
                continue;
            }
            let term = match cell.tag {
                Tag::App => made[&cell.a].clone().apply(made[&cell.b].clone()),
                Tag::Lambda => Term::binder(self.name(cell.b), made[&cell.a].clone()),
                Tag::Bound => Term::bound(cell.a),
                Tag::Numeral => Term::numeral(cell.numeral()),
                Tag::Var | Tag::Name | Tag::Native => self.atom(cell.a).clone(),
                Tag::Probe => Term::var(&format!("{PROBE}{}", cell.a)),
                Tag::Combinator(combinator) => combinator.into(),
            };
            made.entry(at).or_insert(term);
            pending.pop();
        }
        roots.iter().map(|root| made[root].clone()).collect()
    }

    /// The body of a nest of lambdas with `values` in place of their variables, innermost first.
    /// Gives up after making `most` cells.
    pub fn substitute(&mut self, body: Ref, values: &[Ref], most: usize) -> Option<Ref> {
        let (count, full) = (values.len() as u32, self.cells.len() + most);
        self.tasks.clear();
        self.results.clear();
        self.tasks.push(Task::Substitute(body, 0));
        while let Some(task) = self.tasks.pop() {
            let result = match task {
                Task::Substitute(at, depth) | Task::Lift(at, depth, _)
                    if self.get(at).loose <= depth =>
                {
                    at
                }
                Task::Substitute(at, depth) | Task::Lift(at, depth, _) => {
                    let cell = self.get(at);
                    let part = |at, depth| match task {
                        Task::Lift(.., by) => Task::Lift(at, depth, by),
                        _ => Task::Substitute(at, depth),
                    };
                    match (cell.tag, &task) {
                        (Tag::App, _) => {
                            self.tasks.push(Task::App);
                            self.tasks.push(part(cell.b, depth));
                            self.tasks.push(part(cell.a, depth));
                            continue;
                        }
                        (Tag::Lambda, _) => {
                            self.tasks.push(Task::Lambda(cell.b));
                            self.tasks.push(part(cell.a, depth + 1));
                            continue;
                        }
                        (_, Task::Lift(.., by)) => self.leaf(Tag::Bound, cell.a + by, 0),
                        _ => match values.get((cell.a - depth) as usize) {
                            None => self.leaf(Tag::Bound, cell.a - count, 0),
                            Some(&value) if depth == 0 || self.get(value).loose == 0 => value,
                            Some(&value) => {
                                self.tasks.push(Task::Lift(value, 0, depth));
                                continue;
                            }
                        },
                    }
                }
                Task::App => {
                    let (argument, function) = (self.results.pop()?, self.results.pop()?);
                    self.app(function, argument)
                }
                Task::Lambda(name) => {
                    let body = self.results.pop()?;
                    self.lambda(name, body)
                }
            };
            if self.cells.len() > full {
                return None;
            }
            self.results.push(result);
        }
        self.results.pop()
    }

    /// Keeps every cell made so far, for good and in its place.
    pub fn pin(&mut self) {
        self.floor = self.cells.len();
    }

    /// Drops the cells that `roots` do not reach, and corrects `roots` for the move.
    pub fn collect(&mut self, roots: &mut [&mut [Ref]]) {
        const DEAD: Ref = Ref::MAX;
        let floor = self.floor;
        let mut moved = vec![DEAD; self.cells.len() - floor];
        let mark = |moved: &mut [Ref], at: Ref| {
            if let Some(offset) = (at as usize).checked_sub(floor) {
                moved[offset] = at;
            }
        };
        let bodies = self.unfolded.iter().filter_map(|&atom| self.atoms[atom as usize].body);
        for root in roots.iter().flat_map(|roots| roots.iter().copied()).chain(bodies) {
            mark(&mut moved, root);
        }
        for offset in (0..moved.len()).rev() {
            if moved[offset] != DEAD {
                let cell = self.cells[floor + offset];
                for &part in &[cell.a, cell.b][..pointers(cell.tag)] {
                    mark(&mut moved, part);
                }
            }
        }
        let follow = |moved: &[Ref], at: &mut Ref| {
            if let Some(offset) = (*at as usize).checked_sub(floor) {
                *at = moved[offset];
            }
        };
        let mut free = floor;
        for offset in 0..moved.len() {
            if moved[offset] != DEAD {
                let mut cell = self.cells[floor + offset];
                for part in [&mut cell.a, &mut cell.b].into_iter().take(pointers(cell.tag)) {
                    follow(&moved, part);
                }
                self.cells[free] = cell;
                moved[offset] = free as Ref;
                free += 1;
            }
        }
        for root in roots.iter_mut().flat_map(|roots| roots.iter_mut()) {
            follow(&moved, root);
        }
        for &atom in &self.unfolded {
            self.atoms[atom as usize].body.iter_mut().for_each(|body| follow(&moved, body));
        }
        self.freed += (self.cells.len() - free) as u64;
        self.cells.truncate(free);
        let held: usize = roots.iter().map(|roots| roots.len()).sum();
        self.due = free + NURSERY.max(free - floor + held);
    }
}

/// Starts the name under which a Rust function sees a probe. No notation can spell it.
const PROBE: char = '\0';

/// How many of a cell's fields refer to other cells.
fn pointers(tag: Tag) -> usize {
    match tag {
        Tag::App => 2,
        Tag::Lambda => 1,
        _ => 0,
    }
}
