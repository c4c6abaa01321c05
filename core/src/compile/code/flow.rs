//! A routine as a graph of blocks that has no cycle, over any number of temporary words. A loop is a
//! routine that leaves for itself.

use crate::{
    Error, ErrorKind,
    spec::{
        Rule,
        steps::{Callee, Constant, Register, Service, Source},
    },
};

/// The error of a program that has to stay on combinators.
pub(super) fn refusal(why: &str) -> Error {
    Error::new(ErrorKind::Limit, format!("the program cannot be compiled to code: {why}"))
}

/// A word that is set once on any path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Temporary {
    pub number: u32,
    /// Whether the collector must leave it alone.
    pub is_raw: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operand {
    Temporary(Temporary),
    Constant(Constant),
    Root(u16),
}

impl Operand {
    pub const fn number(number: u16) -> Operand {
        Operand::Constant(Constant::Number(number))
    }

    pub fn as_number(self) -> Option<u16> {
        if let Operand::Constant(Constant::Number(number)) = self { Some(number) } else { None }
    }

    pub fn temporary(self) -> Option<Temporary> {
        if let Operand::Temporary(temporary) = self { Some(temporary) } else { None }
    }
}

/// Where an argument or a result is put.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Place {
    Register(Register),
    Slot(u16),
}

pub(super) const HL: Place = Place::Register(Register::HL);
pub(super) const DE: Place = Place::Register(Register::DE);
pub(super) const BC: Place = Place::Register(Register::BC);

impl From<Place> for Source {
    fn from(place: Place) -> Source {
        match place {
            Place::Register(register) => Source::Register(register),
            Place::Slot(slot) => Source::Slot(slot),
        }
    }
}

pub(super) type Inputs = Vec<(Place, Operand)>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Action {
    Line(u32),
    EmptyStack,
    Call(Callee, Inputs, Vec<(Place, Temporary)>),
    /// The two words of a cell.
    Words(Operand, [Temporary; 2]),
    Second(Operand, Temporary),
    Fill(Operand, [Operand; 2]),
    Letter(Operand, Temporary),
    Calculate(Rule, [Operand; 2], Temporary),
}

impl Action {
    pub fn inputs(&self) -> Vec<Operand> {
        match *self {
            Action::Line(_) | Action::EmptyStack => Vec::new(),
            Action::Call(_, ref inputs, _) => inputs.iter().map(|input| input.1).collect(),
            Action::Words(cell, _) | Action::Second(cell, _) | Action::Letter(cell, _) => {
                vec![cell]
            }
            Action::Fill(cell, [first, second]) => vec![cell, first, second],
            Action::Calculate(_, operands, _) => operands.into(),
        }
    }

    pub fn outputs(&self) -> Vec<Temporary> {
        match *self {
            Action::Line(_) | Action::EmptyStack | Action::Fill(..) => Vec::new(),
            Action::Call(_, _, ref outputs) => outputs.iter().map(|output| output.1).collect(),
            Action::Words(_, words) => words.into(),
            Action::Second(_, to) | Action::Letter(_, to) | Action::Calculate(_, _, to) => vec![to],
        }
    }

    /// Whether it can be left out if its outputs are not used.
    pub fn is_pure(&self) -> bool {
        match self {
            Action::Call(callee, ..) => {
                matches!(
                    callee,
                    Callee::Service(
                        Service::New | Service::NewTwo | Service::Join | Service::Narrow
                    )
                )
            }
            Action::Calculate(Rule::Div | Rule::Mod, [_, divisor], _) => {
                divisor.as_number().is_some_and(|divisor| divisor != 0)
            }
            Action::Line(_) | Action::EmptyStack | Action::Fill(..) => false,
            _ => true,
        }
    }
}

/// A [test](crate::spec::steps::Test) whose operand has no place yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Question {
    Compare(Rule, Operand),
    Is(Constant),
    IsPointer,
    HoldsNumber,
    HoldsPair,
}

/// How a block ends. Only a jump leads to a block that has several ways in.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Exit {
    /// Its last call does not come back.
    #[default]
    Never,
    /// It sets these temporaries on its way.
    Jump(usize, Vec<(Temporary, Operand)>),
    /// To the first block for yes, and to the second for no.
    Branch(Question, Operand, [usize; 2]),
    /// To the first block with the result, or to the second if the rule declines.
    Checked(Rule, [Operand; 2], Temporary, [usize; 2]),
    Leave(Callee, Inputs),
    /// Leaves for a routine that starts by emptying the stack.
    Abandon(Callee, Inputs),
    Return(Inputs),
}

impl Exit {
    pub fn successors(&self) -> &[usize] {
        match self {
            Exit::Jump(to, _) => std::slice::from_ref(to),
            Exit::Branch(.., to) | Exit::Checked(.., to) => to,
            _ => &[],
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Block {
    pub actions: Vec<Action>,
    pub exit: Exit,
    /// Whether it hardly ever runs.
    pub is_cold: bool,
}

/// Each block comes after all that lead to it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Flow {
    pub parameters: Vec<(Place, Temporary)>,
    pub blocks: Vec<Block>,
}

impl Flow {
    /// Where its arguments are, with the registers first, and whether each is raw.
    pub fn entry(&self) -> Vec<(Source, bool)> {
        let mut parameters = self.parameters.clone();
        parameters.sort();
        parameters.into_iter().map(|(place, word)| (place.into(), word.is_raw)).collect()
    }

    /// The same with no lines of the source, so that routines that do the same are equal.
    pub fn without_lines(&self) -> Flow {
        let mut flow = self.clone();
        for block in &mut flow.blocks {
            block.actions.retain(|action| !matches!(action, Action::Line(_)));
        }
        flow
    }
}
