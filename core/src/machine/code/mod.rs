//! The native twin of compiled code. It takes the [steps](crate::spec::steps) one by one, in the same
//! cells as a Z80, and keeps a stack of the same depth.

mod room;
mod services;
mod steps;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{
    census::Census,
    collect::Collector,
    event::{Channel, Event, Message, Moment, Options, Stats},
    memory::{ARGUMENT, CELL, Memory, is_pointer},
    reduce::Registers,
    running::AnyRun,
    state::State,
};
use crate::{
    Result,
    compile::Program,
    spec::{
        Fault, ROOTS, Tag,
        steps::{Code, Frame, Register, Service, Step},
    },
};
use room::Pause;

/// A place in the program, or in the runtime.
#[derive(Clone, Copy, Debug)]
enum Place {
    /// The step with this index.
    Step(usize),
    Service(Service),
    /// A thunk has given its value, and is to be overwritten.
    Update,
    /// What is left of these services, once the one that they call has come back.
    AfterNumber,
    AfterInteger,
    AfterNarrow,
    AfterFirstOfTwo,
    /// The first routine has come back.
    End,
}

/// A word of the stack.
#[derive(Clone, Copy, Debug)]
enum Entry {
    Word(usize),
    Return(Place),
}

#[derive(Clone)]
enum Task {
    Run,
    /// It stands between two steps, to be looked at or to collect.
    Pause(Pause),
    /// It waits for a number.
    Wait(Event),
    Stopped(Option<Fault>),
    OutOfSteps,
}

/// All the routines end to end. Each label has become the index of its step.
struct Linked {
    steps: Vec<Step>,
    starts: Vec<usize>,
    /// The first step of each thunk and closure, by the first word of its cells.
    entered: FxHashMap<usize, usize>,
    stride: usize,
    text: Vec<u8>,
}

impl Linked {
    fn new(code: &Code, memory: &impl Memory) -> Linked {
        let (steps, starts, entered) = Default::default();
        let (stride, text) = (code.stride.into(), code.text.clone());
        let mut linked = Linked { steps, starts, entered, stride, text };
        for routine in &code.routines {
            let (start, mut labels) = (linked.steps.len(), FxHashMap::default());
            linked.starts.push(start);
            linked.entered.extend(routine.atom.map(|atom| (memory.constant(atom), start)));
            for step in &routine.steps {
                match *step {
                    Step::Label(label) => _ = labels.insert(label, linked.steps.len() as u32),
                    Step::Line(_) => {}
                    _ => linked.steps.push(step.clone()),
                }
            }
            linked.steps[start..]
                .iter_mut()
                .filter_map(Step::target)
                .for_each(|to| *to = labels[to]);
        }
        linked
    }

    /// The frame that lies above a return to `place`.
    fn frame(&self, place: Place) -> Frame {
        match place {
            Place::Step(next) if let Step::Call(_, frame) = self.steps[next - 1] => frame,
            _ => 0,
        }
    }
}

pub(super) struct CodeRun<M> {
    memory: M,
    program: Arc<Program>,
    linked: Arc<Linked>,
    options: Options,
    collector: Collector,
    stats: Stats,
    message: Message,
    task: Task,
    at: Place,
    registers: [usize; 3],
    slots: Vec<usize>,
    stack: Vec<Entry>,
    /// The first free cell.
    next: usize,
    /// The count of steps at which the caller wants to look.
    until: u64,
    /// Whether the step at hand has had its pause, and is now being taken again.
    has_paused: bool,
    /// Where the stack ended at the last pause.
    stack_low: usize,
}

impl<M: Memory> CodeRun<M> {
    /// Loads `program` into `memory`, which has room for it, and moves its roots to the stack.
    pub(super) fn new(mut memory: M, program: Arc<Program>, options: &Options) -> CodeRun<M> {
        let (code, next) = (program.code().expect("it is compiled"), memory.load(&program));
        let terms = memory.own(ROOTS) + ARGUMENT;
        let entries = std::iter::successors(Some(memory.get(terms)), |&entry| {
            is_pointer(entry).then(|| memory.get(entry + ARGUMENT))
        });
        let roots = entries.filter(|&entry| is_pointer(entry)).map(|entry| memory.get(entry));
        let stack = roots.map(Entry::Word).chain([Entry::Return(Place::End)]).collect();
        memory.set(terms, memory.tag(Tag::End));
        CodeRun {
            linked: Linked::new(code, &memory).into(),
            slots: vec![0; code.slots.into()],
            stats: Stats { peak_cells: program.cells(), ..Stats::default() },
            collector: Collector::new(&program, &memory, next),
            stack_low: memory.end(),
            memory,
            program,
            options: *options,
            message: Message::default(),
            task: Task::Run,
            at: Place::Step(0),
            registers: [0; 3],
            stack,
            next,
            until: 0,
            has_paused: false,
        }
    }
}

impl<M> std::ops::Index<Register> for CodeRun<M> {
    type Output = usize;

    fn index(&self, register: Register) -> &usize {
        &self.registers[register as usize]
    }
}

impl<M> std::ops::IndexMut<Register> for CodeRun<M> {
    fn index_mut(&mut self, register: Register) -> &mut usize {
        &mut self.registers[register as usize]
    }
}

/// Why the steps have stopped, for now or for good.
enum Halt {
    Task(Task),
    Write(Channel, u8),
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Halt {
        Halt::Task(Task::Stopped(Some(fault)))
    }
}

type Progress<T = ()> = std::result::Result<T, Halt>;

impl<M: Memory + Clone> AnyRun for CodeRun<M> {
    fn next(&mut self, until: u64) -> Result<Event> {
        self.until = if self.options.every_step { 0 } else { until };
        let linked = self.linked.clone();
        loop {
            match std::mem::replace(&mut self.task, Task::Run) {
                Task::Run => loop {
                    let progress = match self.at {
                        Place::Step(index) => self.step(&linked, index),
                        other => self.serve(other),
                    };
                    self.has_paused = false;
                    match progress {
                        Ok(()) => {}
                        Err(Halt::Write(channel, byte)) => return Ok(Event::Write(channel, byte)),
                        Err(Halt::Task(task)) => break self.task = task,
                    }
                },
                Task::Pause(pause) => {
                    if let Some(moment) = self.go_on(pause) {
                        return Ok(Event::At(moment));
                    }
                }
                other => {
                    self.task = other;
                    return match self.task {
                        Task::Wait(event) => Ok(event),
                        Task::OutOfSteps => Err(self.options.out_of_steps()),
                        _ => Ok(Event::At(Moment::Finished)),
                    };
                }
            }
        }
    }

    fn reply(&mut self, number: u16) {
        if let Task::Wait(_) = self.task {
            (self[Register::HL], self.task) = (number.into(), Task::Run);
        }
    }

    fn state(&self) -> State<'_> {
        State {
            words: Box::new(&self.memory),
            cells: self.memory.bytes(self.next),
            registers: Registers { word: 0, link: self.stack_low, next: self.next },
            program: &self.program,
            reductions: self.stats.reductions,
        }
    }

    fn stats(&self) -> Stats {
        Stats { heap_cells: (self.memory.end() - self.memory.start()) / CELL, ..self.stats }
    }

    fn outcome(&self) -> Result<()> {
        let outcome = match self.task {
            Task::Stopped(Some(fault)) => Err(fault.error()),
            _ => self.message.outcome(),
        };
        outcome.map_err(|error| self.program.explain(error))
    }

    fn census(&self) -> Option<&Census> {
        None
    }

    fn used_cells(&self) -> usize {
        (self.next - self.memory.start()) / CELL
    }

    fn live_cells(&self) -> usize {
        let Task::Pause(pause) = &self.task else { return self.used_cells() };
        let (mut memory, mut collector) = (self.memory.clone(), Collector::default());
        let roots = self.roots(&pause.kept).into_iter().map(|root| self.root(root)).collect();
        let next = collector.collect_under(&mut memory, self.next, roots, self.stack_low).0;
        (next - memory.start()) / CELL
    }
}
