//! Programs on streams: their readers, their writers and their compiler. `ZXSKI_FUZZ` multiplies
//! the rounds of the seeded tests.

#[path = "support/terms.rs"]
mod terms;

use fastrand::Rng;
use zxski_core::{
    ErrorKind::{self, Limit, Name, Syntax, Unfinished},
    compile::{Program, compile, compile_stream, compile_stream_term},
    machine::{self, Options, Report, Transcript},
    notation::{
        Lang::{self, Blc, Blc8, Lazy},
        stream::{self, Io},
    },
    term::{Goal, Limits, Rewriter, Term, View},
    workbench::{Conversion, Target},
};

const WRITTEN: [(Target, Lang); 5] = [
    (Target::Blc, Blc),
    (Target::Blc8, Blc8),
    (Target::Lazy, Lazy),
    (Target::Iota, Lazy),
    (Target::Jot, Lazy),
];
const DEFINITIONS: &str = r"
    fix = \f. (\x. x x) (\x. f (x x)); nil = \x y. y; cons = \x y z. z x y; o = K; l = K I;";

fn term(text: &str) -> Term {
    format!("{DEFINITIONS} {text}").parse().unwrap()
}

fn run_within(program: &Program, input: &[u8], cells: Option<usize>) -> (Vec<u8>, Report) {
    let (mut transcript, mut options) = (Transcript::default(), Options::default());
    transcript.input.extend(input);
    (options.max_cells, options.max_steps) = (cells, Some(20_000_000));
    let report = machine::run(program, &options, &mut transcript);
    (transcript.output, report)
}

/// The output, and then any error in square brackets.
fn run(program: &Program, input: &str) -> String {
    let (output, report) = run_within(program, input.as_bytes(), None);
    let error = report.outcome.err().map(|error| format!("[{error}]"));
    String::from_utf8(output).unwrap() + &error.unwrap_or_default()
}

fn program(text: &str, io: Io) -> Program {
    compile_stream_term(&term(text), io).unwrap()
}

fn written(term: &Term, target: Target) -> String {
    target.encode(&Conversion::to(target).apply(term).unwrap()).unwrap().unwrap()
}

fn normal_form(term: &Term) -> Option<Term> {
    let limits = Limits::default().with_steps(2000).with_size(20_000);
    let mut rewriter = Rewriter::new(term, Goal::UnderLambdas, limits);
    while rewriter.step().ok()? {}
    Some(rewriter.term())
}

#[test]
fn a_bad_text_is_an_error_with_its_place() {
    let rows: [(Lang, &str, ErrorKind, &str, &str); 14] = [
        (Blc, "01 0010", Unfinished, "0", "the argument of an application"),
        (Blc, "00 1", Unfinished, "1", "the 0 that ends a variable"),
        (Blc, "00 11\n0", Syntax, "11\n0", "variable 2 is inside only 1 lambda"),
        (Blc, "10", Syntax, "10", "inside no lambda"),
        (Blc, "00 1λ0", Syntax, "λ", "not a bit"),
        (Blc, "0010 012", Syntax, "2", "not a bit"),
        (Blc8, "44 40", Unfinished, "40", "cut short"),
        (Blc8, "00 ff 00", Syntax, "ff 00", "variable 8 is inside only 4 lambdas"),
        (Blc8, "20 6", Syntax, "6", "two hexadecimal digits"),
        (Lazy, "``sk", Unfinished, "`", "lacks an argument"),
        (Lazy, "S(K # )", Unfinished, "(", "not closed"),
        (Lazy, "(*i)", Syntax, "*", "lacks an argument"),
        (Lazy, "SK)", Syntax, ")", "closes no bracket"),
        (Lazy, "`r`.hi", Syntax, "r", "Unlambda"),
    ];
    for (lang, text, kind, place, words) in rows {
        let error = compile(text, lang).unwrap_err();
        assert_eq!((error.kind(), &text[error.span().unwrap()]), (kind, place), "{text}");
        assert!(error.to_string().contains(words), "{text}: {error}");
    }
    assert!("unlambda".parse::<Lang>().unwrap_err().to_string().contains("continuations"));
    let open = compile_stream_term(&term("K I x"), Io::Bits).unwrap_err();
    assert_eq!((open.kind(), open.to_string().contains("`x`")), (Name, true));
}

#[test]
fn what_follows_the_term_starts_the_input() {
    for (lang, io, text, output) in [
        (Blc, Io::Bits, "0010 1\n1 \n", "1101"),
        (Blc, Io::Bytes, "0010ab ", "ab 0 1"),
        (Blc, Io::Bytes, "0010\n\n", "0 1"),
        (Blc8, Io::Bytes, "2f 61 61", "aa0 1"),
        (Blc8, Io::Bits, "20 31 0a", "101"),
        (Blc8, Io::Church, "20 61", "a0 1"),
    ] {
        assert_eq!(run(&compile_stream(text, lang, io).unwrap(), "0 1"), output, "{text}");
    }
}

#[test]
fn every_byte_goes_through_each_encoding() {
    let bytes: Vec<u8> = (0..=255).collect();
    let invert = r"fix (\map f list. list (\x rest end. cons (f x) (map f rest)) nil)";
    let inverted = program(&format!("(\\map. map (map C)) ({invert})"), Io::Bytes);
    assert!(run_within(&inverted, &bytes, None).0.into_iter().eq((0..=255).rev()));
    // Each numeral is rebuilt a unit at a time, so that none is counted in one step.
    let next = r"fix (\map list. cons (\f x. f (list K (\y. f (f y)) x)) (map (list nil)))";
    let odd = run_within(&program(next, Io::Church), &bytes[..128], None).0;
    assert!(odd.into_iter().eq((1..=255).step_by(2)));
    for io in [Io::Bytes, Io::Church] {
        assert_eq!(run_within(&program("I", io), &bytes, None).0, bytes);
    }
}

#[test]
fn an_output_of_the_wrong_shape_is_an_error() {
    let byte = |bits: usize| format!("cons ({bits} (cons l) nil) nil");
    for (io, list, before) in [
        (Io::Bits, "K".into(), ""),
        (Io::Bits, "cons l I".into(), "1"),
        (Io::Bits, "cons o (cons I nil)".into(), "0"),
        (Io::Bits, "cons 2 nil".into(), ""),
        (Io::Bits, r"\c n. n n".into(), ""),
        (Io::Bytes, "cons o nil".into(), ""),
        (Io::Bytes, byte(7), ""),
        (Io::Bytes, byte(9), ""),
        (Io::Bytes, format!("cons (15 (cons o) (cons l (8 (cons l) nil))) ({})", byte(8)), ""),
        (Io::Church, "cons 65 (cons K K)".into(), "A"),
        (Io::Church, "K K".into(), ""),
        (Io::Church, r"K (\f x. f f)".into(), ""),
    ] {
        let text = run(&program(&format!("K ({list})"), io), "");
        assert!(text.starts_with(&format!("{before}[output is not a list of")), "{list}: {text}");
    }
    assert_eq!(run(&program("I", Io::Bits), "0 \t\r\n12"), "01[the input is not bits]");
}

#[test]
fn a_numeral_from_256_up_is_an_exit_status() {
    // 2^16 + 256 would wrap round to 256 in a word of 16 bits.
    let rows = [
        ("256", None),
        ("257", Some(1)),
        ("366", Some(110)),
        ("512", Some(255)),
        ("256 + (2 256)", Some(255)),
    ];
    for (numeral, status) in rows {
        let program = program(&format!("K (cons 33 (K ({numeral})))"), Io::Church);
        let (output, report) = run_within(&program, b"", None);
        let found = report.outcome.err().map(|error| error.exit_status().unwrap());
        assert_eq!((&output[..], found), (&b"!"[..], status), "{numeral}");
    }
}

#[test]
fn input_is_read_only_when_it_is_needed() {
    for (io, text, unread) in [
        (Io::Bits, "K (cons l nil)", 3),
        (Io::Bits, r"\list. cons (list K) nil", 2),
        (Io::Bytes, r"\list. cons (list nil K) nil", 1),
        (Io::Church, r"\list. cons (list K) (K 256)", 2),
    ] {
        let mut transcript = Transcript::default();
        transcript.input.extend(b"010");
        machine::run(&program(text, io), &Options::default(), &mut transcript).outcome.unwrap();
        assert_eq!((transcript.output.len(), transcript.input.len()), (1, unread), "{text}");
    }
}

#[test]
fn a_filter_streams_in_constant_space() {
    let copy = r"\copy list. list (\x rest end. cons x (copy rest)) nil";
    let by_hand = r"(\x. x x) (\self list. list (\x rest end. cons x (self self rest)) nil)";
    let input = b"01".repeat(5000);
    for text in ["I", &format!("fix ({copy})"), by_hand] {
        for (&io, (target, lang)) in Io::ALL.iter().cycle().zip(WRITTEN) {
            let program = compile_stream(&written(&term(text), target), lang, io).unwrap();
            let (output, report) = run_within(&program, &input, Some(600));
            assert!(report.outcome.is_ok() && output == input, "{text} as {target:?}");
        }
    }
}

#[test]
fn work_is_shared_as_call_by_need_shares_it() {
    // Were `slow` done again for each bit, that would take 400 times its 60,000 steps.
    let slow = r"(\b. 60000 I b) (list K)";
    let text = format!(r"\list. (\slow. 400 (\rest. cons (K slow rest) rest) nil) ({slow})");
    let (output, report) = run_within(&program(&text, Io::Bits), b"1", None);
    assert!(output == [b'1'; 400] && report.stats.reductions < 200_000, "{report:?}");
}

#[test]
fn a_loop_is_compiled_and_not_run() {
    assert!(run(&program("W W W", Io::Bits), "").contains("limit"));
    assert!(run(&program("S I I (S I I)", Io::Bits), "").contains("itself"));
}

/// A random term makes a choice between the two bits. If the rewriter finds which, so must the
/// compiled program, by way of every notation.
#[test]
fn compiled_terms_agree_with_the_rewriter() {
    let (mut rng, mut checked) = (Rng::with_seed(1), 0);
    for _ in 0..terms::rounds(1500) {
        let text = terms::random(&mut rng, 5, &["a", "b", "K a", "K (K b)"], &[]);
        let text =
            format!("({text}){}", [" a", " b", " I"].map(|a| a.repeat(rng.usize(..2))).concat());
        let bit = match normal_form(&text.parse().unwrap()).as_ref().map(Term::view) {
            Some(View::Var("a")) => "0",
            Some(View::Var("b")) => "1",
            _ => continue,
        };
        let whole = term(&format!(r"K (cons (\a b. {text}) nil)"));
        assert_eq!(run(&compile_stream_term(&whole, Io::Bits).unwrap(), ""), bit, "{text}");
        for (target, lang) in WRITTEN {
            let program = compile_stream(&written(&whole, target), lang, Io::Bits).unwrap();
            assert_eq!(run(&program, ""), bit, "{text} as {target:?}");
        }
        checked += 1;
    }
    assert!(checked > 100, "{checked}");
}

#[test]
fn what_is_written_reads_back() {
    for text in ["x->y->y x", "S (K S) K", "(x->x x) (x->x x)", "f->x->f (f x)", "K", "I"] {
        let term: Term = text.parse().unwrap();
        for (target, lang) in WRITTEN {
            let (read, input) = stream::term(&written(&term, target), lang).unwrap();
            let converted = Conversion::to(target).apply(&term).unwrap();
            // Jot has `S K K` for `I`, and is read back with `I`.
            let i = |part: &Term| (*part == "SKK".parse().unwrap()).then(|| "I".parse().unwrap());
            assert_eq!((read.replace(i), input), (converted.replace(i), vec![]), "{target:?}");
        }
    }
    let doubling: String = (0..40).map(|n| format!("n{} = n{n} n{n};", n + 1)).collect();
    let digits = written(&format!("n0 = I; {doubling} n40").parse().unwrap(), Target::Blc);
    assert_eq!(digits.len(), 4 + 40 * "0100011010".len());
    assert_eq!(written(&"S".parse().unwrap(), Target::Blc), "00000001011110100111010");
    assert_eq!(
        stream::unhex(&written(&"S".parse().unwrap(), Target::Blc8)).unwrap(),
        b"\x01\x7a\x74"
    );
}

#[test]
fn iota_and_jot_mean_what_barker_says() {
    fn iota(rng: &mut Rng, size: u32) -> (String, Term) {
        if size == 1 {
            return ("i".into(), "x->x S K".parse().unwrap());
        }
        let left = rng.u32(1..size);
        let (function, argument) = (iota(rng, left), iota(rng, size - left));
        (format!("*{}{}", function.0, argument.0), function.1.apply(argument.1))
    }
    let (mut rng, mut checked) = (Rng::with_seed(2), 0);
    let [zero, one]: [Term; 2] = ["w->w S K", "w->x->y->w (x y)"].map(|text| text.parse().unwrap());
    let reduced = |term: Term| {
        let term = term.replace(|part| match part.view() {
            View::Combinator(combinator) => Some(combinator.to_lambda()),
            _ => None,
        });
        normal_form(&term)
    };
    for size in (2..16).cycle().take(terms::rounds(300) as usize) {
        let digits: String = (0..size).map(|_| if rng.bool() { '0' } else { '1' }).collect();
        let step = |term, digit| if digit == '0' { &zero } else { &one }.clone().apply(term);
        let jot = digits.chars().fold("I".parse().unwrap(), step);
        for (text, meaning) in [(digits, jot), iota(&mut rng, size)] {
            let Some(expected) = reduced(meaning) else { continue };
            assert_eq!(reduced(stream::term(&text, Lazy).unwrap().0), Some(expected), "{text}");
            checked += 1;
        }
    }
    assert!(checked > 300);
}

#[test]
fn a_file_reads_the_same_however_it_was_saved() {
    for (lang, text) in
        [(Blc, "00 01\n10 00\t10\n01"), (Lazy, "# é\n``s\tk 111\n00 # k"), (Lazy, "")]
    {
        let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
        let read = |bytes: &[u8]| {
            let text = lang.decode(bytes).unwrap();
            (stream::term(&text, lang).unwrap().0, run(&compile(&text, lang).unwrap(), "1"))
        };
        for saved in [
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            format!("\u{feff}{text}\n\n \n").into_bytes(),
            utf16(&format!("\u{feff}{text}")),
        ] {
            assert_eq!(read(&saved), read(text.as_bytes()), "{saved:?}");
        }
    }
    let bytes = b"\x20\xff\xfe\r\n\0\x1a";
    let program = compile(&Blc8.decode(bytes).unwrap(), Blc8).unwrap();
    assert_eq!(run_within(&program, b"", None).0, &bytes[1..]);
}

#[test]
fn no_text_makes_a_reader_or_the_compiler_panic() {
    let words = ["0", "1", "00", "01", "110", "`", "*", "i", "S", "(", ")", "#", "\n", "ff", " "];
    let (mut rng, mut compiled) = (Rng::with_seed(3), 0);
    let sample = term(r"fix (\copy list. list (\x rest end. cons x (copy rest)) nil)");
    for (target, lang) in WRITTEN {
        let text = written(&sample, target);
        for _ in 0..terms::rounds(200) {
            let text = terms::mutate(&mut rng, &text, &words);
            match compile(&text, lang) {
                Ok(program) => {
                    let mut options = Options::default();
                    options.max_steps = Some(2000);
                    machine::run(&program, &options, &mut Transcript::default());
                    compiled += 1;
                }
                Err(error) => assert!(text.get(error.span().unwrap()).is_some(), "{text}"),
            }
        }
    }
    assert!(compiled > 100);
}

#[test]
fn depth_takes_no_stack_and_size_has_a_limit() {
    let deep = 200_000;
    for (lang, text) in [
        (Blc, "010010".repeat(deep) + "0010"),
        (Blc, "01".repeat(deep) + &"0010".repeat(deep + 1)),
        (Blc, format!("01 00 0010 {}10", "00".repeat(deep))),
        (Lazy, "(I".repeat(deep) + &")".repeat(deep)),
        (Lazy, "`".repeat(deep) + &"i".repeat(deep + 1)),
        (Lazy, "S(KI)(".repeat(deep) + &")".repeat(deep)),
        (Lazy, format!("KI({})", "1".repeat(deep))),
    ] {
        assert_eq!(run(&compile(&text, lang).unwrap(), "01"), "01", "{}", &text[..20]);
    }
    assert_eq!(compile(&"`".repeat(17_000_000), Lazy).unwrap_err().kind(), Limit);
}
