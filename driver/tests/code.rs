//! Compiled code, held to combinators and to its twin, on what random programs seldom reach.

use serde_json::{Value, json};
use zxski_driver::{
    Backend, BuildRequest, ErrorKind, Evaluation, Image, Source, TARGETS, build,
    diff::{DiffCounts, DiffRequest, diff},
    eval,
};

fn run(name: &str, text: &str, settings: Value) -> Evaluation {
    eval(Source::new(name, text), &serde_json::from_value(settings).unwrap(), b"")
}

fn image(name: &str, text: &str, output: &str, backend: Option<Backend>) -> Image {
    let mut request = BuildRequest::new(Source::new(name, text), output);
    request.backend = backend;
    build(request).unwrap()
}

/// Holds the code on `target` to its twin, and to the output of combinators. It gives that output, and
/// how many collections there were.
fn agreed(name: &str, text: &str, target: &str, cells: Option<usize>) -> (String, u64) {
    let graph = run(name, text, json!({}));
    let code = run(name, text, json!({ "on": target, "backend": "code", "max_cells": cells }));
    assert_eq!((&code.output, &code.error), (&graph.output, &graph.error), "{text}");
    assert_eq!(code.notes, graph.notes, "{text}");
    let request = json!({
        "source": Source::new(name, text), "target": target, "backend": "code", "max_cells": cells,
    });
    let report = diff(serde_json::from_value::<DiffRequest>(request).unwrap(), b"");
    let Some(DiffCounts::Program(counts)) = report.stats else { panic!("{report:?}\n{text}") };
    (graph.output, counts.collections.unwrap())
}

const EDGES: &str = "[-32768, -32767, -257, -256, -129, -128, -7, -2, -1, 0, 1, 2, 3, 10, 127, 128, 181, \
                     182, 255, 256, 541, 1023, 1024, 2047, 16384, 32766, 32767]";

/// A loop that folds `operation` of each `a` and `b` into a hash. It is hurried, so it works in line.
fn hash_of(operation: &str) -> String {
    format!(
        "edges = {EDGES}\nmix h x = h * 31 + x\nbit t = if t then 1 else 0\n\
         row h a bs = case bs of [] -> h | b : rest -> row (mix h ({operation})) a rest\n\
         main = show (foldl' (\\h a -> row h a edges) 0 edges)"
    )
}

#[test]
fn arithmetic_on_two_variables_is_right_at_every_edge() {
    let tests = "bit (a < b) + 2 * bit (a <= b) + 4 * bit (a == b) + 8 * bit (a > b)";
    let divisions = ["/", "%"].map(|sign| format!("if b == 0 then 0 else a {sign} b"));
    for operation in ["a + b", "a - b", "a * b", tests, &divisions[0], &divisions[1]] {
        for target in ["48k", "16k"] {
            agreed("edges.fun", &hash_of(operation), target, None);
        }
    }
}

#[test]
fn arithmetic_with_a_constant_is_right_at_every_edge() {
    for constant in [-32768, -300, -255, -5, -1, 1, 2, 3, 4, 10, 16, 255, 256, 1101, 32767] {
        let each = ["+", "-", "*", "/", "%"].map(|sign| format!("a {sign} ({constant})"));
        let tests = ["<", "<=", "==", ">=", ">"].map(|sign| format!("bit (a {sign} ({constant}))"));
        let all = each
            .iter()
            .chain(&tests)
            .fold("0".into(), |all: String, it| format!("mix ({all}) ({it})"));
        agreed("edges.fun", &hash_of(&all), "48k", None);
    }
}

/// An `Integer` shows where a checked rule declines, since it goes on with the exact result.
#[test]
fn checked_arithmetic_declines_just_what_does_not_fit() {
    let operations = "[a + b, a - b, a * b, a + 1, a - 1, a + 200, a - 200, a + 999, a * 2, a * 5] \
                      ++ (if b == 0 then [] else [quot a b, rem a b])";
    let text = format!(
        "import Data.List\nedges = {EDGES} :: [Integer]\n\
         main = print (foldl' (+) 0 [abs x | a <- edges, b <- edges, x <- {operations}])"
    );
    agreed("edges.hs", &text, "48k", None);
}

#[test]
fn bits_are_right() {
    let text = format!(
        "import Data.Bits\nimport Data.Int\nimport Data.List\nedges = {EDGES} :: [Int16]\n\
         each a b = [a .&. b, a .|. b, xor a b, a .&. 255, a .|. 256, xor a 257, shiftL a 1, shiftL a 9, \
         shiftR a 3, shiftR a 8, shiftL a n, shiftR a n] where n = fromIntegral (b .&. 31)\n\
         main = print (foldl' (\\h x -> h * 31 + x) 0 [x | a <- edges, b <- edges, x <- each a b])"
    );
    agreed("bits.hs", &text, "48k", None);
}

#[test]
fn the_collector_leaves_raw_words_alone_in_a_wide_frame() {
    // Each of these numbers looks like a pointer into the heap.
    let names: Vec<_> = (0..20).map(|at| format!("v{at}")).collect();
    let lets: String = names
        .iter()
        .zip(0..)
        .map(|(name, at)| format!("let {name} = n * 4 - {} in seq {name} (", 20001 + 4 * at))
        .collect();
    let text = format!(
        "deep n xs = if n == 0 then length (reverse (range 1 60)) + length (reverse (range 1 61)) else \
         {lets} deep (n - 1) (n : xs) + sum xs + {} {}\nmain = showList (map (\\n -> deep n []) (range 1 6))",
        names.join(" * "),
        ")".repeat(names.len())
    );
    let (_, collections) = agreed("wide.fun", &text, "48k", Some(640));
    assert!(collections > 3, "{collections}");
}

#[test]
fn a_collection_may_start_while_a_cycle_is_being_tied() {
    // The frame has raw words that look like pointers, and the cycle's first cell is a placeholder.
    let text = "deep n k = if n == 0 then k else let ring = k : ring in k + sum (take (n % 3) ring) + deep (n - 1) (k + 4) + n\n\
                main = show (sum (map (\\n -> deep n (-29001)) (range 1 40)))";
    for cells in [400, 500, 600] {
        assert!(agreed("ring.fun", text, "48k", Some(cells)).1 > 0);
    }
}

#[test]
fn long_runs_take_no_stack_and_keep_no_list() {
    let programs = [
        // A chain of thunks, each of which is only the next.
        ("a.fun", "main = showBool (foldr (\\x rest -> x < 0 || rest) false (range 1 9000))"),
        ("b.fun", "main = let p = span (< 9000) (from 1) in show (length (fst p) + head (snd p))"),
        ("c.fun", "evens = filter even (from 0)\nmain = show (nth 9000 evens)"),
        (
            "d.hs",
            "xs = [1 .. 9000 :: Int]\nmain = putStrLn \"a\" >> print (last xs) >> putStrLn \"b\"",
        ),
        (
            "e.hs",
            "import Data.IORef\nmain = do { r <- newIORef (0 :: Int); \
                  mapM_ (\\n -> modifyIORef' r (+ 1)) [1 .. 9000 :: Int]; readIORef r >>= print }",
        ),
    ];
    for (name, text) in programs {
        let (output, _) = agreed(name, text, "48k", Some(900));
        assert!(!output.is_empty(), "{text}");
    }
}

#[test]
fn nothing_is_evaluated_before_an_effect_or_for_a_branch_that_fails() {
    let programs = [
        "f x y = if x then error \"first\" else y + 1\nmain = print (f (null []) (length [1 :: Integer ..]))",
        "go :: Int -> Int -> IO ()\ngo 0 t = print t\ngo n t = print n >> go (n - 1) (t * 100)\nmain = go 4 1",
        "go :: Int -> Int -> Int -> Int\ngo 0 a _ = a\ngo n a b = go (n - 1) b (a + b)\nmain = print (go 23 0 1)",
        "main = let x = x + 1 :: Int in putStrLn \"so far\" >> print x",
    ];
    for text in programs {
        agreed("order.hs", text, "48k", None);
    }
}

#[test]
fn endless_recursion_and_a_full_heap_give_a_message_on_every_target() {
    let programs =
        ["f n = 1 + f (n + 1)\nmain = show (f 0)", "main = show (length (reverse (from 0)))"];
    for (target, text) in
        TARGETS.iter().flat_map(|target| programs.map(|text| (target.name(), text)))
    {
        let error = run("full.fun", text, json!({ "on": target })).error.unwrap();
        assert_eq!((error.kind, &*error.message), (ErrorKind::Limit, "out of cells"), "{target}");
        // This also holds the Z80 to putting the message on its screen.
        let request = json!({ "source": Source::new("full.fun", text), "target": target });
        let report = diff(serde_json::from_value::<DiffRequest>(request).unwrap(), b"");
        assert_eq!((report.same, report.ending.as_deref()), (Some(true), Some("out of cells")));
    }
}

const NFIB: &str = "-- counts calls\nnfib n = if n < 2 then 1 else nfib (n - 1) + nfib (n - 2)\nmain = show (nfib 15)";

#[test]
fn a_listing_has_each_function_under_its_line_and_a_profile_has_its_name() {
    let listing = String::from_utf8(image("nfib.fun", NFIB, "nfib.lst", None).contents).unwrap();
    let from_line = listing.lines().skip_while(|line| !line.contains("; 2: nfib n = if n < 2"));
    assert!(from_line.take(2).any(|line| line.contains("nfib__")), "{listing}");
    let profile = run("nfib.fun", NFIB, json!({ "on": "48k", "profile": true })).profile.unwrap();
    assert_eq!(profile[0].routine, "nfib");
}

#[test]
fn the_size_that_is_reported_is_that_of_the_instructions() {
    let built = image("nfib.fun", NFIB, "nfib.tap", None);
    assert_eq!(built.backend, Backend::Code);
    assert!((100..400).contains(&built.code_bytes), "{built:?}");
    let graph = image("nfib.fun", NFIB, "nfib.tap", Some(Backend::Combinators));
    assert_eq!((graph.backend, graph.code_bytes), (Backend::Combinators, 0));
}

#[test]
fn each_statement_of_a_long_block_takes_a_few_bytes() {
    let text = |count: usize| {
        (0..count)
            .fold("main = do\n".to_owned(), |text, n| text + &format!("  print ({n} :: Int)\n"))
    };
    let bytes = |count| image("long.hs", &text(count), "long.tap", Some(Backend::Code)).code_bytes;
    assert!((20..40 * 30).contains(&(bytes(60) - bytes(30))));
    agreed("long.hs", &text(60), "48k", None);
}

#[test]
fn what_cannot_be_code_runs_on_combinators() {
    // A truth is a function of two arguments there, and has no type as one.
    let untyped = "main = (1 < 2) \"yes\" \"no\"";
    assert_eq!(run("untyped.fun", untyped, json!({ "on": "48k" })).output, "yes");
    let asked = run("untyped.fun", untyped, json!({ "on": "48k", "backend": "code" }));
    assert!(asked.notes.iter().any(|note| note.message.contains("runs on combinators")));
    assert_eq!(asked.output, "yes");
    // Nor does code take the place of a graph that leaves many more cells.
    assert_eq!(run("nfib.fun", NFIB, json!({ "on": "48k", "max_cells": 200 })).output, "987");
}

#[test]
fn random_programs_are_the_same_as_code() {
    for (seed, target) in TARGETS.iter().enumerate() {
        let request =
            json!({ "random": 12, "seed": seed, "target": target.name(), "backend": "code" });
        let report = diff(serde_json::from_value::<DiffRequest>(request).unwrap(), b"");
        assert!(
            matches!(report.stats, Some(DiffCounts::Random(it)) if it.collections > 0),
            "{report:?}"
        );
    }
}
