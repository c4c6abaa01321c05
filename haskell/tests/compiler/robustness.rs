//! Nothing that is typed makes the compiler panic, hang or overflow its stack.

use zxski_core::ErrorKind;
use zxski_haskell::{IntBits, compile};

/// The pieces of a text: words, runs of symbols or of spaces, and single other characters.
fn pieces(text: &str) -> Vec<&str> {
    let sort = |byte: &u8| match byte {
        b'(' | b')' | b'[' | b']' | b',' | b'"' => None,
        _ if byte.is_ascii_alphanumeric() || !byte.is_ascii() => Some(0),
        _ => Some(1 + u8::from(byte.is_ascii_whitespace())),
    };
    let chunks = text.as_bytes().chunk_by(|a, b| sort(a).is_some() && sort(a) == sort(b));
    chunks.map(|chunk| str::from_utf8(chunk).unwrap()).collect()
}

/// Changes one place. Swapping a piece for one of its own sort gets past the parser most often.
fn mutate(text: &str, random: &mut fastrand::Rng) -> String {
    const ODD: &str =
        "( ) [ ] { } ; ` ' \" \\ ~ ! @ _ - .. :: => -> <- | = é 1e9 \t \n let in where of";
    if random.u8(..8) == 0 {
        let mut lines: Vec<_> = text.lines().collect();
        let line = lines.remove(random.usize(..lines.len()));
        (0..random.u8(..3)).for_each(|_| lines.insert(random.usize(..=lines.len()), line));
        return lines.join("\n");
    }
    let mut pieces = pieces(text);
    let at = random.usize(..pieces.len());
    let sort = |piece: &str| {
        [char::is_lowercase, char::is_uppercase, char::is_numeric]
            .map(|test| piece.starts_with(test))
    };
    pieces[at] = match random.u8(..8) {
        0 => "",
        1 => random.choice(ODD.split(' ').collect::<Vec<_>>()).unwrap(),
        _ => {
            let alike = pieces.iter().copied().filter(|piece| sort(piece) == sort(pieces[at]));
            random.choice(alike.collect::<Vec<_>>()).unwrap()
        }
    };
    pieces.concat()
}

#[test]
fn mutated_programs_compile_or_are_refused_at_a_place() {
    let cases = include_str!("../../../cli/tests/cases/hs.jsonl").lines();
    let cases: Vec<serde_json::Value> =
        cases.map(|line| serde_json::from_str(line).unwrap()).collect();
    let rounds = std::env::var("ZXSKI_FUZZ").map_or(1, |rounds| rounds.parse().unwrap());
    let (mut compiled, mut refused) = (0, 0);
    for seed in 0..150 * rounds {
        let mut random = fastrand::Rng::with_seed(seed);
        let source =
            mutate(random.choice(&cases).unwrap()["source"].as_str().unwrap(), &mut random);
        match std::panic::catch_unwind(|| compile(&source, IntBits::Sixteen, &[]).map(drop)) {
            Ok(Ok(())) => compiled += 1,
            Ok(Err(error)) if error.span().is_some_and(|span| source.get(span).is_some()) => {
                refused += 1
            }
            outcome => panic!("seed {seed} gave {outcome:?} for\n{source}"),
        }
    }
    assert!(compiled > 5 && refused > 5, "{compiled} compiled, and {refused} were refused");
}

/// Compiles on a small stack, and gives the kind of the error if there is one.
fn outcome(source: String) -> Option<ErrorKind> {
    let job = move || compile(&source, IntBits::Sixteen, &[]).err().map(|error| error.kind());
    std::thread::Builder::new().stack_size(256 << 10).spawn(job).unwrap().join().unwrap()
}

#[test]
fn deep_nesting_works_or_is_refused() {
    let shapes = [
        ("x = ", "(", "'a'", ")"),
        ("x = ", "id $ ", "'a'", ""),
        ("x = ", "", "True", " && True"),
        ("x = ", "let y = ", "'a'", " in y"),
        ("x = ", "if True then 'a' else ", "'b'", ""),
        ("x = ", "case 'a' of _ -> ", "'b'", ""),
        ("x = f where f = 'a'", " where f = 'b'", "", ""),
        ("x = const 'a' f\nf ", "(_ : ", "_", ")= 1"),
        ("x = const 'a' y\ny = undefined :: ", "[", "Int", "]"),
    ];
    for (start, open, middle, close) in shapes {
        let (close, end) =
            close.split_once('=').map_or((close, String::new()), |(a, b)| (a, format!(" ={b}")));
        let nested = |depth| {
            format!(
                "main = print x\n{start}{}{middle}{}{end}",
                open.repeat(depth),
                close.repeat(depth)
            )
        };
        assert_eq!(outcome(nested(700)), None, "{}", nested(2));
        assert_eq!(outcome(nested(50_000)), Some(ErrorKind::Limit), "{}", nested(2));
    }
}

#[test]
fn long_programs_are_not_deep() {
    let lines = |line: &dyn Fn(usize) -> String| (1..3000).map(line).collect::<String>();
    for source in [
        format!("main = print [0{}]", lines(&|n| format!(", {n}"))),
        format!(
            "main = do\n x0 <- getLine\n{} return ()",
            lines(&|n| format!(" x{n} <- return x{}\n", n - 1))
        ),
        format!("main = print (f 7)\n{}", lines(&|n| format!("f {n} = 'a'\n"))),
        format!("main = print f1\nf3000 = 'a'\n{}", lines(&|n| format!("f{n} = f{}\n", n + 1))),
    ] {
        assert_eq!(outcome(source), None);
    }
}

#[test]
fn types_that_double_with_each_line_meet_a_limit() {
    let lines: String = (1..40).map(|n| format!("f{n} x = f{0} (f{0} x)\n", n - 1)).collect();
    assert_eq!(
        outcome(format!("main = return ()\nf0 x = (x, x)\n{lines}")),
        Some(ErrorKind::Limit)
    );
}
