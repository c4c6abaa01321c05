//! Rewriting, conversions and questions, held to a naive rewriter and to each other.

#[allow(dead_code, reason = "nothing here mutates text")]
#[path = "support/terms.rs"]
mod terms;

use std::sync::atomic::AtomicBool;

use fastrand::Rng;
use terms::{random, rounds};
use zxski_core::{
    Error, ErrorKind,
    term::{Combinator, Goal, Limits, Rewriter, Term, View, to_combinators},
    workbench::{Algorithm, Comparison, Conversion, Search, Target, compare, extract, infer},
};

const ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Rosenbloom, Algorithm::K, Algorithm::Turner, Algorithm::Kiselyov];

fn term(text: &str) -> Term {
    text.parse().unwrap()
}

fn limits(steps: u64, size: usize) -> Limits {
    Limits::default().with_steps(steps).with_size(size)
}

/// The body of some lambdas with `values` for their variables, the innermost last.
fn open(body: &Term, values: &[&Term]) -> Term {
    match body.view() {
        View::Bound(index) => values[values.len() - 1 - index as usize].clone(),
        View::App(f, x) => open(f, values).apply(open(x, values)),
        View::Lambda(_, inner) => {
            let name = format!("open{}", values.len());
            Term::lambda(&name, &open(inner, &[values, &[&Term::var(&name)]].concat()))
        }
        _ => body.clone(),
    }
}

/// One leftmost-outermost step, by the book. A combinator's rule is read from its lambda form.
fn naive_step(whole: &Term, goal: Goal, depth: u32) -> Option<Term> {
    let (mut head, mut arguments) = (whole, Vec::new());
    while let View::App(function, argument) = head.view() {
        arguments.insert(0, argument.clone());
        head = function;
    }
    let rest = |head: Term, from: usize| arguments[from..].iter().cloned().fold(head, Term::apply);
    match (head.view(), &arguments[..]) {
        (View::Lambda(_, body), [value, ..]) => return Some(rest(open(body, &[value]), 1)),
        (View::Lambda(_, body), []) if goal == Goal::UnderLambdas => {
            let name = format!("under{depth}");
            let body = naive_step(&open(body, &[&Term::var(&name)]), goal, depth + 1)?;
            return Some(Term::lambda(&name, &body));
        }
        (View::Numeral(n), [f, x, ..]) => {
            return Some(rest((0..n).fold(x.clone(), |inner, _| f.clone().apply(inner)), 2));
        }
        (View::Combinator(combinator), [first, ..]) => {
            if let (Combinator::Succ, View::Numeral(n)) = (combinator, first.view()) {
                return Some(rest(Term::numeral(n + 1), 1));
            }
            let mut rule = combinator.to_lambda();
            let arity = rule.subterms().filter(|t| matches!(t.view(), View::Lambda(..))).count();
            if arity <= arguments.len() {
                for value in &arguments[..arity] {
                    let View::Lambda(_, body) = rule.view() else { unreachable!() };
                    rule = open(body, &[value]);
                }
                return Some(rest(rule, arity));
            }
        }
        _ => {}
    }
    (0..arguments.len()).filter(|_| goal != Goal::WeakHead).find_map(|n| {
        let stepped = naive_step(&arguments[n], goal, depth)?;
        let before = arguments[..n].iter().cloned().fold(head.clone(), Term::apply);
        Some(rest(before.apply(stepped), n + 1))
    })
}

#[test]
fn the_rewriter_takes_the_steps_of_the_book() {
    let (mut rng, mut taken) = (Rng::with_seed(3), 0);
    for round in 0..rounds(3000) {
        let goal = [Goal::WeakHead, Goal::Normal, Goal::UnderLambdas][round as usize % 3];
        let start = term(&random(&mut rng, 5, &["x", "f"], &[]));
        let (mut expected, mut rewriter) =
            (start.clone(), Rewriter::new(&start, goal, limits(40, 100_000)));
        while rewriter.steps() < 40 && expected.size() < 200 {
            let next = naive_step(&expected, goal, 0);
            assert_eq!(rewriter.step(), Ok(next.is_some()), "{start}");
            let Some(next) = next else { break };
            assert_eq!(rewriter.term(), next, "{start}");
            expected = next;
        }
        taken += rewriter.steps();
        let mut at_once = Rewriter::new(&start, goal, limits(rewriter.steps(), 100_000));
        _ = at_once.run(&AtomicBool::new(false));
        assert_eq!(at_once.term(), expected, "{start}");
    }
    assert!(taken > 5000, "{taken}");
}

#[test]
fn each_limit_stops_a_run_and_keeps_the_term() {
    let stop = |text: &str, limits, flag| {
        let mut rewriter = Rewriter::new(&term(text), Goal::Normal, limits);
        let error = rewriter.run(&AtomicBool::new(flag)).unwrap_err();
        (error.kind(), rewriter.term().size())
    };
    let plenty = Limits::default();
    assert_eq!(stop("WWW", plenty, true), (ErrorKind::Interrupted, 3));
    assert_eq!(stop("(x->x x x)(x->x x x)", limits(1000, 100), false), (ErrorKind::Limit, 100));
    assert_eq!(stop("W f (a b c)", limits(9, 6), false), (ErrorKind::Limit, 5));
    assert_eq!(stop("999999999999 f x", plenty, false), (ErrorKind::Limit, 3));
    assert_eq!(stop("+ 18446744073709551615", plenty, false), (ErrorKind::Limit, 2));
    let mut exact = Rewriter::new(&term("W f (a b c)"), Goal::Normal, limits(1, 7));
    assert_eq!(exact.run(&AtomicBool::new(false)), Ok(()));
}

#[test]
fn definitions_and_arguments_survive_collections() {
    let text = "next = n->f->x->f(n f x); twice = S B I; f (twice 300 next 0 + 0) (7 5 + 0)";
    assert_eq!(term(text).normalize().unwrap().to_string(), "f 90000 78125");
}

#[test]
fn a_rust_function_is_a_combinator_everywhere() {
    let swap =
        Term::native("swap", 2, |args| Term::lambda("k", &args[1].clone()).apply(args[0].clone()));
    let using = term("s->x->y->s x y").apply(swap.clone());
    assert_eq!(infer(&using, Limits::default()).unwrap().lambda, term("a->b->b"));
    assert_eq!(Conversion::to(Target::Ski).apply(&swap).unwrap(), term("KI"));
    let mut rewriter = Rewriter::new(&using, Goal::UnderLambdas, Limits::default());
    rewriter.run(&AtomicBool::new(false)).unwrap();
    assert_eq!(rewriter.term(), term("a->b->b"));
}

/// What the text of a prefix notation means, by that language's own definition.
fn decode(target: Target, text: &str) -> Term {
    if target == Target::Jot {
        let bit = |w: Term, bit| match bit {
            '0' => w.apply(term("S")).apply(term("K")),
            _ => term("B").apply(w),
        };
        return text.chars().fold(term("I"), bit);
    }
    let (mut stack, mut digits) = (Vec::<Term>::new(), String::new());
    for c in text.chars().rev().filter(|&c| c != ' ') {
        let next = match c {
            '0'..='9' => {
                digits.insert(0, c);
                continue;
            }
            '#' => term(&std::mem::take(&mut digits)),
            '@' | '*' => stack.pop().unwrap().apply(stack.pop().unwrap()),
            'i' => term("x->x S K"),
            'J' => term("T"),
            'F' => term("KI"),
            _ => term(&c.to_string()),
        };
        stack.push(next);
    }
    assert_eq!(stack.len(), 1);
    stack.remove(0)
}

/// Whether the two are shown to be alike. `S` copies what a lambda would not, so a converted term
/// may meet the size limit first; any other outcome is a failure.
#[track_caller]
fn alike(a: &Term, b: &Term) -> bool {
    match compare(a, b, Limits::default()) {
        Comparison::Same | Comparison::Equivalent(_) => true,
        Comparison::Undecided(error) if error.to_string().contains("size limit") => false,
        answer => panic!("{a}\n{b}\n{answer:?}"),
    }
}

#[test]
fn every_conversion_keeps_behaviour_and_its_basis() {
    use Target::*;
    let targets = [(Ski, "SKI"), (Sk, "SK"), (Skibc, "SKIBC"), (Bckw, "BCKW"), (Msk, "SKIBCFT")];
    let others = [(Iota, "SKI"), (Jot, "SK"), (Lambda, ""), (DeBruijn, "")];
    let (mut rng, mut checked) = (Rng::with_seed(4), 0);
    for _ in 0..rounds(150) {
        let start = term(&random(&mut rng, 5, &[], &[]));
        if infer(&start, limits(200, 1000)).is_err() {
            continue;
        }
        checked += u32::from(alike(&start, &to_combinators(&start).unwrap()));
        for (target, basis) in targets.into_iter().chain(others) {
            for algorithm in ALGORITHMS {
                let mut conversion = Conversion::to(target);
                (conversion.algorithm, conversion.limits) = (algorithm, limits(10_000, 3000));
                let Ok(result) = conversion.apply(&start) else { continue };
                assert!(result.subterms().all(|part| match part.view() {
                    View::Combinator(combinator) => basis.contains(combinator.name()),
                    View::Lambda(..) | View::Bound(_) => basis.is_empty(),
                    View::Numeral(_) => target == Msk,
                    other => matches!(other, View::App(..)),
                }));
                let text = target.encode(&result).unwrap();
                let result = text.map_or(result, |text| decode(target, &text));
                checked += u32::from(alike(&start, &result));
            }
        }
    }
    assert!(checked > 3000, "{checked}");
}

#[test]
fn the_working_keeps_behaviour_and_ends_at_the_result() {
    let (mut rng, mut checked) = (Rng::with_seed(5), 0);
    for round in 0..rounds(400) as usize {
        let start = term(&random(&mut rng, 4, &["f"], &[]));
        let target = [Target::Ski, Target::Skibc, Target::Bckw, Target::Lambda, Target::Sk];
        let mut conversion = Conversion::to(target[round % 5]);
        (conversion.algorithm, conversion.limits) = (ALGORITHMS[round % 4], limits(10_000, 300));
        conversion.variable =
            (round % 7 == 0 && start.to_string().contains("y->")).then(|| "y".into());
        let (Ok(_), Ok(result)) = (infer(&start, limits(200, 300)), conversion.apply(&start))
        else {
            continue;
        };
        let mut shown = Vec::new();
        let ended = conversion.working(&start, |step| {
            checked += u32::from(alike(&start, step));
            shown.push(step.clone());
            Ok::<_, Error>(())
        });
        if ended.is_ok() {
            assert_eq!((&shown[0], &shown[shown.len() - 1]), (&start, &result));
        }
    }
    assert!(checked > 2000, "{checked}");
}

#[test]
fn the_algorithms_give_their_known_answers() {
    let convert = |text: &str, target, algorithm| {
        let mut conversion = Conversion::to(target);
        conversion.algorithm = algorithm;
        conversion.apply(&term(text)).unwrap().to_string()
    };
    assert_eq!(convert("x->y->x", Target::Sk, Algorithm::Rosenbloom), "S(KK)(SKK)");
    assert_eq!(convert("x->a b x", Target::Ski, Algorithm::Rosenbloom), "S(S(Ka)(Kb))I");
    assert_eq!(convert("x->a b x", Target::Ski, Algorithm::K), "S(K(a b))I");
    assert_eq!(convert("x->a b x", Target::Ski, Algorithm::Turner), "a b");
    for algorithm in [Algorithm::Turner, Algorithm::Kiselyov] {
        for name in ["S", "K", "I", "B", "C"] {
            let lambda = infer(&term(name), Limits::default()).unwrap().lambda.to_string();
            assert_eq!(convert(&lambda, Target::Skibc, algorithm), name, "{algorithm:?}");
        }
    }
    assert!(alike(&term(&convert("1000", Target::Bckw, Algorithm::K)), &term("1000")));
    for target in [Target::Sk, Target::Skibc, Target::Bckw] {
        let fix = Conversion::to(target).apply(&Combinator::Y.into()).unwrap();
        let countdown =
            fix.apply(term("self->go->go self done")).apply(term("K")).apply(term("KI"));
        assert_eq!(countdown.normalize().unwrap(), term("done"));
    }
}

#[test]
fn growth_meets_the_size_limit_and_sharing_does_not() {
    let mut conversion = Conversion::to(Target::Sk);
    (conversion.algorithm, conversion.limits) = (Algorithm::Rosenbloom, limits(9, 100_000));
    let error = conversion.apply(&term(&format!("{}x", "x->".repeat(100)))).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);

    let doubling: String = (0..99).map(|n| format!("d{} = x->d{n} (d{n} x);", n + 1)).collect();
    let huge = term(&format!("d0 = I; {doubling}"));
    let compiled = to_combinators(&huge).unwrap();
    let mut nodes = 0;
    compiled.fold(|_, _| nodes += 1);
    assert!(nodes < 400 && compiled == to_combinators(&huge).unwrap());
    assert_eq!(Conversion::to(Target::Ski).apply(&huge).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_million_deep() {
    let deep = term(&format!("f->x->{}x{}", "f(".repeat(1_000_000), ")".repeat(1_000_000)));
    assert_eq!(to_combinators(&deep).unwrap().size(), 1_999_999);
    assert!(infer(&Term::numeral(1_000_000), Limits::default()).unwrap().lambda == deep);
    let lambdas = term(&format!("{}x", "x->".repeat(1_000_000)));
    assert_eq!(Conversion::to(Target::Ski).apply(&lambdas).unwrap().size(), 1_000_000);
    assert_eq!(infer(&lambdas, Limits::default()).unwrap().arity, 1_000_000);
}

#[test]
fn properties() {
    for (text, lambda, arity, flags) in [
        ("CK(WWW)", "a->a", 1, [true, false, false]),
        ("S", "a->b->c->a c(b c)", 3, [true, false, true]),
        ("CIK", "a->a(b->c->b)", 1, [false, true, false]),
        ("K a", "b->a", 1, [false, true, false]),
        ("+ (+ 0)", "a->b->a(a b)", 2, [true, false, true]),
    ] {
        let found = infer(&term(text), Limits::default()).unwrap();
        assert_eq!((found.lambda.to_string(), found.arity), (lambda.into(), arity));
        assert_eq!([found.proper, found.discards, found.duplicates], flags, "{text}");
    }
}

#[test]
fn comparisons() {
    for (left, right, verdict) in [
        ("M = x->x x; M M", "(a->a a)(b->b b)", "Same"),
        ("x->y->x (z->y z)", "I", "Equivalent"),
        ("f (SKK) (WWW)", "f I (WWW)", "Equivalent"),
        ("WS(BWB) f", "f (WS(BWB) f)", "Equivalent"),
        ("x->y->x y y", "x->x", "Different"),
        ("x->y->y y", "x->x", "Different"),
        ("K a", "K b", "Different"),
        ("WWW", "I", "Undecided"),
    ] {
        let answer = compare(&term(left), &term(right), limits(10_000, 10_000));
        assert!(format!("{answer:?}").starts_with(verdict), "{left}: {answer:?}");
    }
}

#[test]
fn extraction_looks_under_lambdas_and_past_runaways() {
    let known = [term("T = CI"), term("I")];
    let found = extract(&term("x->x (S(K(SI))K) (WWW (y->y)) (y->x)"), &known, limits(999, 999));
    assert_eq!(found.unwrap().to_string(), "x->xT(WWWI)(y->x)");
    assert!(extract(&term("I"), &[term("WWW")], limits(999, 999)).is_err());
}

#[test]
fn a_search_finds_the_smallest_or_says_why_not() {
    let search = |search: Search, target: &str, parts: &str| {
        let parts: Vec<Term> = parts.split(' ').map(term).collect();
        search.run(&term(target), &parts, |_| {}).map(|found| found.map(|term| term.to_string()))
    };
    let mut bounds = Search::default();
    assert_eq!(search(bounds, "x->y->y x", "S K I"), Ok(Some("S(K(SI))K".into())));
    assert_eq!(search(bounds, "x->g (f x)", "f B g"), Ok(Some("Bg f".into())));
    assert_eq!(search(bounds, "K", "I"), Ok(None));
    bounds.most_parts = 3;
    assert_eq!(search(bounds, "B", "S K").unwrap_err().kind(), ErrorKind::Limit);
    (bounds.most_parts, bounds.most_tries) = (20, 500);
    assert!(search(bounds, "K", "B C").unwrap_err().to_string().contains("500 tries"));
}
