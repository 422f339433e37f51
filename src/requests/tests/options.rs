//! The rules about options, and the names of their values.

use std::fmt::Debug;
use std::path::Path;

use crate::front_end::{self, CensusBounds, Choice, CoefficientRing, VerifyOptions};
use crate::testing::field;
use crate::{
    Census, CensusOrder, ClassPolynomials, Context, Coordinates, Error, ErrorKind, Format, Hilbert, Invariants,
    LiftMethod, Method, Model,
};

#[track_caller]
fn assert_refused(error: Option<Error>, cause: &str) {
    let error = error.expect("the options were accepted");
    assert!(error.kind() == ErrorKind::Input && error.to_string().contains(cause), "{error}");
}

#[test]
fn a_single_root_is_refused_with_another_engine_in_either_order() {
    let request = || ClassPolynomials::of_field(&field("5,46,449"));
    for method in [Method::TwoAdic, Method::Analytic] {
        for request in [request().method(method).without_conjugates(), request().without_conjugates().method(method)] {
            assert_refused(request.compute(&Context::new()).err(), "belongs to the lll method");
        }
    }
}

#[test]
#[allow(deprecated)]
fn the_released_call_for_a_single_root_still_lets_the_later_choice_of_an_engine_win() {
    let request = || ClassPolynomials::of_field(&field("5,46,449"));
    let context = Context::new();
    let by_two_adic = request().single_root().method(Method::TwoAdic).compute(&context).unwrap();
    assert_eq!(by_two_adic, request().compute(&context).unwrap());
    assert_refused(request().method(Method::TwoAdic).single_root().compute(&context).err(), "lll method needs a curve");
}

#[test]
fn the_reflex_field_may_be_named_for_all_polynomials_as_they_are_computed() {
    let over_reflex = |polynomials| front_end::present(polynomials, Some(CoefficientRing::Reflex), false);
    // The first two fields are cyclic.
    let jobs = [("5,5,5", Invariants::Streng), ("17,51,612", Invariants::Theta), ("5,46,449", Invariants::Streng)];
    for (name, invariants) in jobs {
        let request = ClassPolynomials::of_field(&field(name)).invariants(invariants);
        let polynomials = request.compute(&Context::new()).unwrap();
        assert_eq!(over_reflex(polynomials.clone()).unwrap(), polynomials);
        if polynomials.w_squared().is_some() {
            assert_refused(over_reflex(polynomials.over_rationals()).err(), "cannot be taken back");
        }
    }
}

#[test]
fn options_that_exclude_each_other_are_refused() {
    let bounds = CensusBounds { min_degree: None, max_degree: None, index: Some(1), max_index: Some(2) };
    assert_refused(bounds.apply(Census::new(3)).err(), "cannot be used with");
    let hilbert = front_end::with_elliptic_curve(Hilbert::new((-15).into()), Some(64), Some(19.into()));
    assert_refused(hilbert.err(), "cannot be used with");
    let options = VerifyOptions { primes: vec![11.into()], prove: true, work_dir: None, memory: None };
    assert_refused(options.check().err(), "cannot be used with");
    assert_refused(front_end::check_threads(0).err(), "threads must");
}

#[test]
fn each_name_and_alias_stands_for_its_own_value() {
    fn check<T: Choice + Debug>() {
        for entry in T::names() {
            for word in entry.aliases.iter().chain([&entry.name]) {
                assert_eq!(T::named(&word.to_uppercase()), Some(entry.value));
            }
        }
    }
    check::<CensusOrder>();
    check::<Coordinates>();
    check::<Format>();
    check::<Invariants>();
    check::<LiftMethod>();
    check::<Method>();
    check::<Model>();
}

#[test]
fn the_extension_of_a_format_implies_that_format() {
    for format in Format::names().into_iter().map(|entry| entry.value) {
        let path = Path::new("result").with_extension(front_end::extension_of(format).to_uppercase());
        assert_eq!(front_end::format_of(&path), Some(format));
    }
}
