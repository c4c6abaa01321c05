use std::sync::atomic::AtomicBool;

use fastrand::Rng;
use zxski_core::term::{Goal, Limits, Order, Rewriter, Term, View};

use crate::{normal_form, show, term, terms};

fn run(rewriter: &mut Rewriter) -> bool {
    rewriter.run(&AtomicBool::new(false)).is_ok()
}

#[test]
fn each_order_stops_where_the_textbook_says() {
    let start = term("(\\x. f x (\\y. I y)) (I a)");
    for (order, end, steps) in [
        (Order::Normal, "f a (λy.y)", 3),
        (Order::Applicative, "f a (λy.y)", 3),
        (Order::Name, "f (I a) (λy.I y)", 1),
        (Order::Value, "f a (λy.I y)", 2),
    ] {
        let mut rewriter = Rewriter::new(&start, Goal::Lambdas, Limits::default()).in_order(order);
        assert!(run(&mut rewriter));
        assert_eq!((show(&rewriter.term()), rewriter.steps()), (end.into(), steps), "{order:?}");
    }
}

#[test]
fn a_definition_that_uses_itself_works_by_value() {
    let start = term("down n = $iszero n (\\u. z) (\\u. s (down ($pred n))) I\ndown 2");
    let rewriter = Rewriter::new(&start, Goal::Lambdas, Limits::default().with_steps(10_000));
    let mut rewriter = rewriter.in_order(Order::Value);
    assert!(run(&mut rewriter));
    assert_eq!(show(&rewriter.term()), "s (s z)");
}

/// The place of the redex that an order takes next, found the slow way.
fn next_place(term: &Term, order: Order) -> Option<usize> {
    let parts: Vec<&Term> = term.subterms().collect();
    let end = |place: usize| place + parts[place].subterms().count();
    let is_lambda = |place: usize| matches!(parts[place].view(), View::Lambda(..));
    let mut places = term.redexes();
    if order == Order::Value {
        places.retain(|&place| !(0..place).any(|outer| is_lambda(outer) && place < end(outer)));
    }
    let is_innermost =
        |place: usize| !places.iter().any(|&other| place < other && other < end(place));
    places.iter().copied().find(|&place| order == Order::Normal || is_innermost(place))
}

#[test]
fn each_order_takes_the_redex_that_its_definition_picks() {
    let mut rng = Rng::with_seed(14);
    let limits = Limits::default().with_size(300);
    for _ in 0..terms::rounds(600) {
        let start: Term = terms::random(&mut rng, 5, &["a", "b"], &[]).parse().unwrap();
        for order in [Order::Normal, Order::Applicative, Order::Value] {
            let mut rewriter = Rewriter::new(&start, Goal::UnderLambdas, limits).in_order(order);
            for _ in 0..20 {
                let step = rewriter.peek().unwrap();
                assert_eq!(step.place(), next_place(&step.term, order), "{order:?}: {}", step.term);
                let (Some(place), Ok(true)) = (step.place(), rewriter.step()) else { break };
                assert_eq!(step.term.contract(place, limits), Ok(rewriter.term()));
                assert_eq!(rewriter.size(), rewriter.term().size());
            }
        }
        let rewriter = Rewriter::new(&start, Goal::Lambdas, limits.with_steps(500));
        let mut rewriter = rewriter.in_order(Order::Applicative);
        if run(&mut rewriter) {
            assert_eq!(normal_form(&start, 100_000), Ok(rewriter.term()), "{start}");
        }
    }
}

#[test]
fn a_loop_is_found_soon_after_it_starts() {
    for (text, order, period, within) in [
        ("(λx.xx)(λx.xx)", Order::Normal, 1, 1),
        ("f a (λy.(λx.xx)(λx.xx))", Order::Normal, 1, 1),
        ("K a (W W W)", Order::Value, 1, 1),
        ("S I I (S I I)", Order::Value, 3, 10),
        ("x = x; x", Order::Normal, 2, 10),
        ("go = \\x. 50 I (go x); go a", Order::Normal, 53, 200),
        ("100000 I (W W W)", Order::Normal, 1, 200_000),
    ] {
        let rewriter = Rewriter::new(&term(text), Goal::UnderLambdas, Limits::default());
        let mut rewriter = rewriter.in_order(order).stopping_at_loops();
        assert!(!run(&mut rewriter));
        assert_eq!(rewriter.period(), Some(period), "{text}");
        assert!(rewriter.steps() <= within, "{text}: {}", rewriter.steps());
    }
}

#[test]
fn watching_for_loops_changes_no_result() {
    let mut rng = Rng::with_seed(15);
    let limits = Limits::default().with_steps(3000).with_size(5000);
    for _ in 0..terms::rounds(1500) {
        let start: Term = terms::random(&mut rng, 6, &["a"], &[]).parse().unwrap();
        let mut plain = Rewriter::new(&start, Goal::UnderLambdas, limits);
        let mut watched = Rewriter::new(&start, Goal::UnderLambdas, limits).stopping_at_loops();
        let ends = run(&mut plain);
        if ends {
            assert!(run(&mut watched), "{start}");
            assert_eq!((watched.term(), watched.steps()), (plain.term(), plain.steps()));
        }
    }
}
