//! The instructions for the steps that move words, call and return.

use zxski_core::spec::Tag;
use zxski_core::spec::steps::{Callee, Code, Constant, Frame, Register, Service, Source, Step};

use super::text::Text;

/// The first of the labels that are added to a routine's own.
const OWN_LABELS: u32 = 100_000;

/// The label of a routine. No label of the runtime has two underscores together.
pub(crate) fn label(code: &Code, index: usize) -> String {
    let name = code.routines[index].name.chars().filter(char::is_ascii_alphanumeric).take(24);
    let name: String = name.skip_while(char::is_ascii_digit).collect();
    format!("{}__{index}", if name.is_empty() { "operator" } else { &name })
}

/// A register's name, and those of its high and its low half.
pub(super) fn names(register: Register) -> [&'static str; 3] {
    [["hl", "h", "l"], ["de", "d", "e"], ["bc", "b", "c"]][register as usize]
}

/// A small routine that is written once, for all that need it.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Shared {
    /// Keeps these words on the stack during `tick`.
    Keep(Vec<(Source, bool)>),
    Peek(Register, u16),
}

impl Shared {
    fn label(&self) -> String {
        match self {
            Shared::Peek(register, depth) => format!("peek_{}_{depth}", names(*register)[0]),
            Shared::Keep(words) => {
                words.iter().fold("tick".into(), |label, &(source, is_raw)| {
                    let kind = if is_raw { "raw" } else { "" };
                    match source {
                        Source::Register(register) => {
                            format!("{label}_{kind}{}", names(register)[0])
                        }
                        Source::Slot(slot) => format!("{label}_{kind}{slot}"),
                        _ => label,
                    }
                }) + "_kept"
            }
        }
    }

    pub fn text(&self, code: &Code) -> Text {
        let mut shared = Vec::new();
        let mut writer = Writer::new(code, true, &mut shared);
        writer.text.plain(format!("{}:", self.label()));
        match *self {
            Shared::Peek(register, depth) => writer.peek_far(register, depth + 1),
            Shared::Keep(ref words) => {
                let carrier =
                    |source| if let Source::Register(it) = source { it } else { Register::HL };
                for &(source, _) in words {
                    writer.load(carrier(source), source);
                    writer.step(&Step::Push(carrier(source)));
                }
                writer.text.add("call tick");
                writer.mark(words.iter().fold(0, |frame, word| frame << 1 | Frame::from(word.1)));
                for &(source, _) in words.iter().rev() {
                    writer.step(&Step::Pop(carrier(source)));
                    if let Source::Slot(slot) = source {
                        writer.step(&Step::Store(slot, Register::HL));
                    }
                }
            }
        }
        writer.text.add("ret");
        writer.text
    }
}

pub(super) struct Writer<'a> {
    code: &'a Code,
    pub text: Text,
    pub is_hurried: bool,
    shared: &'a mut Vec<Shared>,
    labels: u32,
}

impl<'a> Writer<'a> {
    fn new(code: &'a Code, is_hurried: bool, shared: &'a mut Vec<Shared>) -> Self {
        Writer { code, text: Text::default(), is_hurried, shared, labels: OWN_LABELS }
    }

    pub fn routine(code: &'a Code, index: usize, shared: &'a mut Vec<Shared>) -> Text {
        let routine = &code.routines[index];
        let (mut writer, mut steps) =
            (Writer::new(code, routine.is_hurried, shared), &routine.steps[..]);
        let first_line = steps.iter().position(|step| matches!(step, Step::Line(_)));
        first_line.inspect(|&at| writer.step(&steps[at]));
        match routine.atom {
            Some(Constant::Closure(_)) => writer.text.plain("        closure".into()),
            Some(_) => writer.text.plain("        atom".into()),
            None => {}
        }
        writer.text.plain(format!("{}:", label(code, index)));
        while !steps.is_empty() {
            let is_told = first_line == Some(routine.steps.len() - steps.len());
            steps = if is_told { &steps[1..] } else { writer.some_steps(steps) };
        }
        if let Some(Step::Call(..)) = routine.steps.last() {
            // The collector looks at the next byte, which must not seem to be a marker.
            writer.text.add("nop");
        }
        writer.text.shorten_jumps(routine.is_hurried);
        writer.text
    }

    pub fn new_label(&mut self) -> u32 {
        self.labels += 1;
        self.labels
    }

    /// Writes the first step, or several that the runtime can do as one. It gives the rest.
    fn some_steps<'s>(&mut self, steps: &'s [Step]) -> &'s [Step] {
        const NUMBER: Step = Step::Load(Register::BC, Source::Constant(Constant::Tag(Tag::Number)));
        const NEW: Callee = Callee::Service(Service::New);
        let (routine, frame, rest) = match steps {
            [Step::Swap, number, Step::Call(NEW, frame), rest @ ..] if *number == NUMBER => {
                ("new_number_hl", frame, rest)
            }
            [number, Step::Call(NEW, frame), rest @ ..] if *number == NUMBER => {
                ("new_number", frame, rest)
            }
            _ => {
                self.step(&steps[0]);
                return &steps[1..];
            }
        };
        self.text.add(&format!("call {routine}"));
        self.mark(*frame);
        rest
    }

    fn step(&mut self, step: &Step) {
        let instructions = match *step {
            Step::Label(label) => return self.text.label(label),
            Step::Line(line) => {
                let source = self.code.source.get(line as usize - 1).map_or("", |it| it.trim_end());
                let shown = source.chars().map(|it| if it.is_control() { ' ' } else { it });
                return self.text.plain(format!("; {line}: {}", shown.take(160).collect::<String>()));
            }
            Step::Load(register, source) => return self.load(register, source),
            Step::Store(slot, register) => format!("ld (slots + {}),{}", 2 * slot, names(register)[0]),
            Step::Swap => "ex de,hl".into(),
            Step::Push(register) => format!("push {}", names(register)[0]),
            Step::Pop(register) => format!("pop {}", names(register)[0]),
            Step::Drop => "pop af".into(),
            Step::Exchange => "ex (sp),hl".into(),
            Step::Peek(register, depth) => match (names(register)[0], depth) {
                (pair, 0) => format!("pop {pair} / push {pair}"),
                // Interrupts are off, so nothing spoils the words below SP.
                (pair, 1) => format!("pop af / pop {pair} / push {pair} / push af"),
                _ if self.is_hurried => return self.peek_far(register, depth),
                _ => format!("call {}", self.share(Shared::Peek(register, depth))),
            },
            Step::Words(Register::BC, Register::DE) if !self.is_hurried => "call cell_words".into(),
            Step::Words(first, second) => {
                let ([_, high, low], [_, upper, lower]) = (names(first), names(second));
                let rest = match second {
                    Register::HL => "ld a,(hl) / inc l / ld h,(hl) / ld l,a".into(),
                    _ => format!("ld {lower},(hl) / inc l / ld {upper},(hl)"),
                };
                format!("ld {low},(hl) / inc hl / ld {high},(hl) / inc l / {rest}")
            }
            Step::Second(Register::HL) if !self.is_hurried => "call argument_of".into(),
            Step::Second(Register::HL) => "inc hl / inc l / ld a,(hl) / inc l / ld h,(hl) / ld l,a".into(),
            Step::Second(Register::DE) => {
                [Step::Swap, Step::Second(Register::HL)].iter().for_each(|step| self.step(step));
                "ex de,hl".into()
            }
            Step::Second(Register::BC) => {
                "inc bc / inc c / ld a,(bc) / ex af,af' / inc c / ld a,(bc) / ld b,a / ex af,af' / ld c,a".into()
            }
            Step::Fill => "call fill_cell".into(),
            Step::Letter => "srl h / rr l / ld de,program_text / add hl,de / ld l,(hl) / ld h,0".into(),
            Step::Calculate(rule, register, operand, declined) => {
                return self.calculate(rule, register, operand, declined);
            }
            Step::Branch(test, register, answer, to) => return self.branch(test, register, answer, to),
            Step::Jump(to) => return self.text.jump("", to),
            Step::Call(callee, frame) => {
                if let Callee::Service(Service::Device(device)) = callee {
                    self.text.add(&format!("ld l,DEVICE_{device:?}"));
                }
                self.text.add(&format!("call {}", self.name(callee)));
                return self.mark(frame);
            }
            Step::Leave(callee) => format!("jp {}", self.name(callee)),
            Step::Abandon => "ld sp,HEAP_END - 2 * ROOT_COUNT".into(),
            Step::Return => "ret".into(),
            Step::Check(ref kept) => format!("dec ixl / call z,{}", self.share(Shared::Keep(kept.clone()))),
        };
        self.text.add(&instructions);
    }

    fn share(&mut self, helper: Shared) -> String {
        let label = helper.label();
        if !self.shared.contains(&helper) {
            self.shared.push(helper);
        }
        label
    }

    /// The markers that tell the collector of `frame`, as `code/roots.asm` reads them.
    fn mark(&mut self, mut frame: Frame) {
        while frame != 0 {
            match frame as u8 {
                bits @ (0..=5 | 7) => {
                    let name = char::from(b"bcdehl-a"[usize::from(bits)]);
                    self.text.add(&format!("ld {name},{name}"));
                }
                bits => self.text.add(&format!("ld a,%{bits:b}")),
            }
            frame >>= 8;
        }
    }

    fn load(&mut self, register: Register, source: Source) {
        let [pair, high, low] = names(register);
        self.text.add(&match source {
            Source::Register(other) if other == register => return,
            Source::Register(other) => {
                format!("ld {high},{} / ld {low},{}", names(other)[1], names(other)[2])
            }
            Source::Constant(constant) => format!("ld {pair},{}", self.word(constant)),
            Source::Slot(slot) => format!("ld {pair},(slots + {})", 2 * slot),
            Source::Root(root) => format!("ld {pair},(HEAP_END - {})", 2 * (root + 1)),
        });
    }

    fn peek_far(&mut self, register: Register, depth: u16) {
        let [_, high, low] = names(register);
        self.text.add(&match register {
            Register::HL => {
                format!("ld hl,{} / add hl,sp / ld a,(hl) / inc hl / ld h,(hl) / ld l,a", 2 * depth)
            }
            _ => format!(
                "push hl / ld hl,{} / add hl,sp / ld {low},(hl) / inc hl / ld {high},(hl) / pop hl",
                2 * depth + 2
            ),
        });
    }

    pub fn word(&self, constant: Constant) -> String {
        match constant {
            Constant::Number(number) => number.to_string(),
            Constant::Tag(tag) => format!("tag_{tag:?}").to_lowercase(),
            Constant::Thunk(index) | Constant::Closure(index) => label(self.code, index as usize),
            Constant::Selector(rule) => rule.label().into(),
        }
    }

    fn name(&self, callee: Callee) -> String {
        let service = match callee {
            Callee::Routine(index) => return label(self.code, index as usize),
            Callee::Counted(index) => {
                let is_checked =
                    matches!(self.code.routines[index as usize].steps[0], Step::Check(_));
                return label(self.code, index as usize)
                    + if is_checked { " + CHECK_BYTES" } else { "" };
            }
            Callee::Service(service) => service,
        };
        String::from(match service {
            Service::Open => "open",
            Service::OpenLast => "open_last",
            Service::Number => "open_number",
            Service::Integer => "open_integer",
            Service::Settle => "settle",
            Service::Widen => "widen",
            Service::Narrow => "narrow",
            Service::Join => "join",
            Service::New => "new_cell_of",
            Service::NewTwo => "new_two",
            Service::Apply => "apply",
            Service::Rule(rule) => rule.label(),
            Service::Device(_) => "use_device",
        })
    }
}
