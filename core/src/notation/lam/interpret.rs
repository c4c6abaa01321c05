//! The direct interpreter: an abstract machine with an explicit stack.
//!
//! A step applies one function to one argument. The stack holds an `app` only while its function or
//! its argument is being worked out, so a tail call takes no room, and the depth of other calls is
//! bounded by the memory limit alone.

use std::sync::atomic::{AtomicBool, Ordering};

use super::{
    heap::{CellId, EMPTY, Heap, Object, Root, Small, release_spare},
    tree::{Builtin, NameId, Node, NodeId, Program},
    value::{Step, Value},
};
use crate::{Error, ErrorKind, Limit, Result, notation::misspelling::nearest};

/// The least memory that is used between two collections. It fits a processor's cache.
const NURSERY: usize = 256 << 10;

/// How many bits of big sums a run may work out, for each step that it is allowed. Without this, a
/// number that doubles for ever would take days to reach any limit.
const BITS_PER_STEP: u64 = 1000;

/// Counts from a run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// Applications of a function to an argument.
    pub reductions: u64,
    /// Garbage collections.
    pub collections: u64,
    /// The most `app`s that were under way at once.
    pub peak_depth: usize,
}

/// What the machine has yet to do with the value that it is working out.
#[derive(Clone, Copy)]
enum Frame {
    /// It is the function of `app`, whose `argument` comes next.
    Argument { app: NodeId, argument: NodeId, env: CellId },
    /// It is the argument of `app`.
    Call { app: NodeId, function: Object },
}

impl Root for Frame {
    fn visit(&mut self, cell: &mut impl FnMut(&mut CellId), big: &mut impl FnMut(&mut u32)) {
        match self {
            Frame::Argument { env, .. } => cell(env),
            Frame::Call { function, .. } => function.visit(cell, big),
        }
    }
}

/// Runs a [`Program`].
pub struct Interpreter<'a> {
    program: Program,
    max_steps: u64,
    /// The count of steps at which the run pauses, or is stopped.
    until: u64,
    /// The argument that the next step is to apply a function to, while the run is paused.
    paused: Option<Object>,
    max_bytes: usize,
    stop: &'a AtomicBool,
    watcher: &'a dyn Fn(Stats),
    stats: Stats,
    heap: Heap,
    stack: Vec<Frame>,
    /// The program's integers as objects. The big ones among them come first in the heap.
    literals: Vec<Object>,
    big_literals: usize,
    collect_at: usize,
    bits_added: u64,
}

impl<'a> Interpreter<'a> {
    /// The most steps in a run, unless [`max_steps`](Self::max_steps) says otherwise.
    pub const DEFAULT_STEPS: u64 = 1_000_000_000;

    /// An interpreter that stops after [`DEFAULT_STEPS`](Self::DEFAULT_STEPS), or at 512 MB of data.
    pub fn new(program: &Program) -> Self {
        static NEVER: AtomicBool = AtomicBool::new(false);
        let mut heap = Heap::new();
        let literals = program.integers.iter().map(|integer| heap.store(integer.clone())).collect();
        Interpreter {
            program: program.clone(),
            max_steps: Self::DEFAULT_STEPS,
            until: 0,
            paused: None,
            max_bytes: 512 << 20,
            stop: &NEVER,
            watcher: &|_| {},
            stats: Stats::default(),
            big_literals: heap.big_count(),
            heap,
            stack: Vec::new(),
            literals,
            collect_at: NURSERY,
            bits_added: 0,
        }
    }

    /// Sets the most steps that a run may take.
    #[must_use]
    pub fn max_steps(self, max_steps: u64) -> Self {
        Interpreter { max_steps, ..self }
    }

    /// Sets the most live data, stack included, that a run may hold, up to 2 GB.
    #[must_use]
    pub fn max_bytes(self, bytes: usize) -> Self {
        Interpreter { max_bytes: bytes.min(2 << 30), ..self }
    }

    /// Makes a run end with [`ErrorKind::Interrupted`] once `stop` is set.
    #[must_use]
    pub fn stop_on(self, stop: &'a AtomicBool) -> Self {
        Interpreter { stop, ..self }
    }

    /// Shows the counts to `watcher` now and then during a run.
    #[must_use]
    pub fn watched_by(self, watcher: &'a dyn Fn(Stats)) -> Self {
        Interpreter { watcher, ..self }
    }

    /// The counts from the latest run, whether or not it finished.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// Evaluates the program from its start.
    ///
    /// # Errors
    ///
    /// A wrong type, an unknown name, a limit or an interruption.
    pub fn run(&mut self) -> Result<Value> {
        self.run_through::<false, _>(|_| Ok(()))
    }

    /// As [`run`](Self::run), and shows each step to `observer`.
    ///
    /// # Errors
    ///
    /// Those of `run`, and the first that `observer` gives.
    pub fn trace<E: From<Error>>(
        &mut self,
        observer: impl FnMut(Step) -> std::result::Result<(), E>,
    ) -> std::result::Result<Value, E> {
        self.run_through::<true, E>(observer)
    }

    /// Takes at most `steps` more steps, adds them to `trace` if there is one, and gives the value
    /// if it has reached that. After a value or an error, it starts again.
    ///
    /// # Errors
    ///
    /// Those of [`run`](Self::run).
    pub fn advance(&mut self, steps: u64, trace: Option<&mut Vec<Step>>) -> Result<Option<Value>> {
        let Some(trace) = trace else { return self.evaluate::<false, _>(steps, |_| Ok(())) };
        self.evaluate::<true, _>(steps, |step| {
            trace.push(step);
            Ok(())
        })
    }

    fn run_through<const TRACE: bool, E: From<Error>>(
        &mut self,
        observer: impl FnMut(Step) -> std::result::Result<(), E>,
    ) -> std::result::Result<Value, E> {
        self.paused = None;
        let value = self.evaluate::<TRACE, E>(u64::MAX, observer)?;
        Ok(value.expect("the limit on steps comes before a pause"))
    }

    fn evaluate<const TRACE: bool, E: From<Error>>(
        &mut self,
        steps: u64,
        mut observer: impl FnMut(Step) -> std::result::Result<(), E>,
    ) -> std::result::Result<Option<Value>, E> {
        let mut object = match self.paused.take() {
            Some(object) => object,
            None => {
                (self.stats, self.bits_added) = (Stats::default(), 0);
                self.stack.clear();
                self.descend(self.program.root(), EMPTY)?
            }
        };
        self.until = self.stats.reductions.saturating_add(steps).min(self.max_steps);
        loop {
            let (node, env) = loop {
                let Some(frame) = self.stack.last_mut() else {
                    return Ok(Some(self.value(object)));
                };
                match *frame {
                    Frame::Argument { app, argument, env } => {
                        *frame = Frame::Call { app, function: object };
                        break (argument, env);
                    }
                    Frame::Call { .. } => {}
                }
                if self.must_stop() {
                    self.pause(object)?;
                    return Ok(None);
                }
                self.count_step(&mut object)?;
                let Some(Frame::Call { app, function }) = self.stack.pop() else {
                    unreachable!("a collection keeps the shape of the stack")
                };
                let argument = object;
                if let Object::Closure { lam, env } = function
                    && let Node::Lam { body, .. } = self.program.node(lam)
                {
                    if TRACE {
                        observer(self.step(app, function, argument, None))?;
                    }
                    break (body, self.heap.bind(argument, env));
                }
                object = self.call_builtin(app, function, argument)?;
                if TRACE {
                    observer(self.step(app, function, argument, Some(object)))?;
                }
            };
            object = self.descend(node, env)?;
        }
    }

    /// Goes down the functions of nested `app`s, to the first expression that needs no step.
    #[inline(always)]
    fn descend(&mut self, mut node: NodeId, env: CellId) -> Result<Object> {
        loop {
            return Ok(match self.program.node(node) {
                Node::App { function, argument } => {
                    self.stack.push(Frame::Argument { app: node, argument, env });
                    self.stats.peak_depth = self.stats.peak_depth.max(self.stack.len());
                    node = function;
                    continue;
                }
                Node::Variable { index, .. } => self.heap.get(env, index),
                Node::Lam { .. } => Object::Closure { lam: node, env },
                Node::Integer(index) => self.literals[index as usize],
                Node::Boolean(value) => Object::Boolean(value),
                Node::Builtin(builtin) => Object::Builtin { builtin, arguments: EMPTY },
                Node::Unknown(name) => return Err(self.unknown(node, name)),
            });
        }
    }

    #[inline(always)]
    fn must_stop(&self) -> bool {
        self.stats.reductions >= self.until || self.stop.load(Ordering::Relaxed)
    }

    /// Collects garbage if it is time. `held` is the one object off the stack.
    #[inline(always)]
    fn count_step(&mut self, held: &mut Object) -> Result<()> {
        if self.bytes() > self.collect_at {
            *held = self.collect(*held)?;
        }
        self.stats.reductions += 1;
        Ok(())
    }

    /// Keeps `held` for the next step, unless the run has met its limit or been interrupted.
    #[cold]
    fn pause(&mut self, held: Object) -> Result<()> {
        let steps = self.stats.reductions;
        if steps >= self.max_steps {
            Err(Error::at_limit(Limit::Steps, format!("stopped at the step limit of {steps}")))
        } else if steps < self.until {
            Err(Error::new(ErrorKind::Interrupted, format!("interrupted after {steps} steps")))
        } else {
            self.paused = Some(held);
            Ok(())
        }
    }

    fn bytes(&self) -> usize {
        self.heap.bytes() + size_of_val(&self.stack[..])
    }

    #[cold]
    fn collect(&mut self, held: Object) -> Result<Object> {
        self.stack.push(Frame::Call { app: 0, function: held });
        self.heap.collect(&mut self.stack, self.big_literals);
        let Some(Frame::Call { function: held, .. }) = self.stack.pop() else {
            unreachable!("a collection keeps the shape of the stack")
        };
        release_spare(&mut self.stack);
        self.stats.collections += 1;
        (self.watcher)(self.stats);

        let max_bits = self.max_steps.max(Self::DEFAULT_STEPS).saturating_mul(BITS_PER_STEP);
        if self.bits_added > max_bits {
            let message = format!("stopped at the limit of {max_bits} bits of addition");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let live = self.bytes();
        if live > self.max_bytes {
            let (limit, depth) = (self.max_bytes.div_ceil(1 << 20), self.stack.len());
            let message = format!("stopped at the memory limit of {limit} MB, at depth {depth}");
            return Err(Error::new(ErrorKind::Limit, message));
        }
        // The heap may double, so collections cost a constant share, but not far past the limit.
        self.collect_at = (2 * live).min(self.max_bytes + self.max_bytes / 4) + NURSERY;
        Ok(held)
    }

    #[inline(always)]
    fn call_builtin(&mut self, app: NodeId, function: Object, argument: Object) -> Result<Object> {
        let Object::Builtin { builtin, arguments } = function else {
            return Err(self.wrong_type(app, None, function));
        };
        match (builtin, self.heap.depth(arguments), argument) {
            (Builtin::If, 0, Object::Boolean(_))
            | (Builtin::If, 1, _)
            | (Builtin::Add | Builtin::Gt, 0, Object::Small(_) | Object::Big(_)) => {
                Ok(Object::Builtin { builtin, arguments: self.heap.bind(argument, arguments) })
            }
            (Builtin::If, 2, _) => Ok(match self.heap.get(arguments, 1) {
                Object::Boolean(true) => self.heap.get(arguments, 0),
                _ => argument,
            }),
            (Builtin::Add | Builtin::Gt, 1, _) => self
                .arithmetic(builtin, self.heap.get(arguments, 0), argument)
                .ok_or_else(|| self.wrong_type(app, Some(builtin), argument)),
            _ => Err(self.wrong_type(app, Some(builtin), argument)),
        }
    }

    /// `add` or `gt`, if both operands are integers.
    #[inline(always)]
    fn arithmetic(&mut self, builtin: Builtin, left: Object, right: Object) -> Option<Object> {
        if let (Object::Small(Small(left)), Object::Small(Small(right))) = (left, right) {
            if builtin == Builtin::Gt {
                return Some(Object::Boolean(left > right));
            } else if let Some(sum) = left.checked_add(right) {
                return Some(Object::Small(Small(sum)));
            }
        }
        let (left, right) = (self.heap.integer(left)?, self.heap.integer(right)?);
        if builtin == Builtin::Gt {
            return Some(Object::Boolean(left > right));
        }
        let sum = &*left + &*right;
        self.bits_added += sum.bits();
        Some(self.heap.store(sum))
    }

    /// The error for an `object` that `builtin` cannot take, or else that cannot be applied.
    #[cold]
    fn wrong_type(&self, app: NodeId, builtin: Option<Builtin>, object: Object) -> Error {
        let Node::App { function, argument } = self.program.node(app) else {
            unreachable!("a frame holds an `app`")
        };
        let value = self.value(object);
        let (message, culprit) = match builtin {
            None => (format!("app: not a function: {value}"), function),
            Some(Builtin::If) => (format!("if: not a boolean: {value}"), argument),
            Some(builtin) => (format!("{}: not a number: {value}", builtin.name()), argument),
        };
        Error::new(ErrorKind::Runtime, message).at(self.program.span(culprit))
    }

    /// The error for a name that nothing binds, with the nearest of those in scope.
    #[cold]
    fn unknown(&self, node: NodeId, name: NameId) -> Error {
        let (program, span) = (&self.program, self.program.span(node));
        let name = program.name(name);
        let parameters = (node..=program.root()).filter_map(|id| match program.node(id) {
            Node::Lam { name, .. } if program.span(id).start < span.start => {
                Some(program.name(name))
            }
            _ => None,
        });
        let known = parameters.chain(["add", "gt", "if", "true", "false", "app", "lam"]);
        let meant = nearest(name, known);
        let error = Error::new(ErrorKind::Name, format!("unknown name `{name}`")).at(span);
        match meant {
            Some(known) => error.with_help(format!("did you mean `{known}`?")),
            None => error,
        }
    }

    fn value(&self, object: Object) -> Value {
        match object {
            Object::Small(_) | Object::Big(_) => {
                Value::Integer(self.heap.integer(object).unwrap_or_default().into_owned())
            }
            Object::Boolean(value) => Value::Boolean(value),
            Object::Builtin { builtin, .. } => Value::Builtin(builtin.name()),
            Object::Closure { lam, .. } => match self.program.node(lam) {
                Node::Lam { name, .. } => Value::Lambda(self.program.name(name).into()),
                _ => unreachable!("a closure holds a `lam`"),
            },
        }
    }

    fn step(&self, app: NodeId, function: Object, last: Object, result: Option<Object>) -> Step {
        let (earlier, arity) = match function {
            Object::Builtin { builtin: Builtin::If, arguments } => (arguments, 3),
            Object::Builtin { arguments, .. } => (arguments, 2),
            _ => (EMPTY, 1),
        };
        let earlier = (0..self.heap.depth(earlier)).rev().map(|at| self.heap.get(earlier, at));
        let arguments: Vec<_> = earlier.chain([last]).map(|object| self.value(object)).collect();
        let result = result.filter(|_| arguments.len() == arity).map(|object| self.value(object));
        Step { span: self.program.span(app), function: self.value(function), arguments, result }
    }
}
