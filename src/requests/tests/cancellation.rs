//! A cancelled request ends without going on with its work.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::testing::field;
use crate::{BaseField, ClassPolynomials, Context, Coordinates, Element, ErrorKind, Event, Int, Method};

/// Returns a context that cancels at its first heartbeat.
fn cancelling_at_a_heartbeat() -> Context {
    Context::new().on_event(|event| match event {
        Event::Heartbeat => ControlFlow::Break(()),
        _ => ControlFlow::Continue(()),
    })
}

#[test]
fn a_tree_starts_no_leaf_after_it_is_cancelled() {
    for method in [Method::Analytic, Method::TwoAdic] {
        let steps = Arc::new(AtomicUsize::new(0));
        let counter = steps.clone();
        // The callback cancels only once, and counts the steps of the tree that are reported from then on.
        let context =
            Context::new().on_event(move |event| match event {
                Event::Progress {
                    stage: "evaluating theta constants" | "lifting and multiplying", done: 1.., ..
                } if counter.fetch_add(1, Ordering::Relaxed) == 0 => ControlFlow::Break(()),
                _ => ControlFlow::Continue(()),
            });
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        let outcome =
            pool.install(|| ClassPolynomials::of_field(&field("89,326,25145")).method(method).compute(&context));
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
        assert_eq!(steps.load(Ordering::Relaxed), 1);
    }
}

#[test]
fn factoring_and_proofs_of_primality_can_be_cancelled() {
    let large = Int::from(3).pow(150) + 2;
    let invariants = [1.into(), 2.into(), 3.into(), Element::from(large)];
    let rationals = BaseField::new(None, None).unwrap();
    let outcome = rationals.reconstruction(Coordinates::IgusaClebsch, &invariants, &cancelling_at_a_heartbeat());
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);

    let prime = Int::power_of_two(2047) + 1919;
    assert!(prime.is_probable_prime());
    assert_eq!(prime.is_proved_prime(&cancelling_at_a_heartbeat()).unwrap_err().kind(), ErrorKind::Cancelled);
}
