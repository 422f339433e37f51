//! The public items of the last release, each with its type. This file stops compiling if one goes or changes.
//!
//! There is one function for each type, in alphabetical order. It names the variants or fields of the type, then its
//! methods, then its traits. The type parameters of such a function stand for the `impl Trait` arguments of methods.
//! Items that are hidden from the documentation are no part of the API, and are not listed.

#![allow(
    dead_code,
    deprecated,
    clippy::type_complexity,
    clippy::extra_unused_lifetimes,
    clippy::extra_unused_type_parameters
)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io::{Read, Write};
use std::iter::{Product, Sum};
use std::ops::{Add, ControlFlow, Mul, Neg, RangeInclusive, Shl, Shr, Sub};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use g2cm::*;

/// Compiles only if the type implements all the traits.
macro_rules! implements {
    ($type:ty: $($bound:path),+) => {{
        fn check<'a, T: 'a $(+ $bound)+>(_: &'a ()) {}
        check::<$type>(&());
    }};
}

/// The traits that the compiler gives to a type, and that a change of its private fields can take away.
trait AutoTraits: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> AutoTraits for T {}

fn crate_root<R: Read>() {
    let _: fn(Result<Int>) -> std::result::Result<Int, Error> = |result| result;
    let _: fn(R) -> Result<Vec<FieldRow>> = read_fields;
    let _: fn() -> Result<()> = check_processor;
    let _: fn() -> String = kernels;
}

fn base_field() {
    let _: fn(&BaseField, &str) -> Result<GivenCurve> = BaseField::curve;
    let _: fn(&BaseField, &[Element], &[Element]) -> Result<GivenCurve> = BaseField::curve_from_coefficients;
    let _: fn(&BaseField, Coordinates, &[Element]) -> Result<Reconstruction> = BaseField::curve_with_invariants;
    let _: fn(&BaseField) -> BaseFieldData = BaseField::describe;
    let _: fn(&Int, &[Int]) -> Result<BaseField> = BaseField::from_coefficients;
    let _: fn(Option<&str>, Option<&str>) -> Result<BaseField> = BaseField::named;
    let _: fn(Option<&Int>, Option<&str>) -> Result<BaseField> = BaseField::new;
    let _: fn(&str, Option<&str>, Option<&str>) -> Result<BaseField> = BaseField::of_input;
    let _: fn(&BaseField, Coordinates, &str) -> Result<Report> = BaseField::reconstruct;
    implements!(BaseField: AutoTraits, Clone, Debug);
}

fn base_field_data() {
    let _: fn(BaseFieldData) -> Int = |value| value.characteristic;
    let _: fn(BaseFieldData) -> Option<Vec<Int>> = |value| value.modulus;
    let _: fn(BaseFieldData) -> Option<ModulusChoice> = |value| value.modulus_choice;
    let _: fn(&BaseFieldData) -> Int = BaseFieldData::size;
    implements!(BaseFieldData: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn canonical_lift() {
    let _: fn(CanonicalLift) -> BaseFieldData = |value| value.base_field;
    let _: fn(CanonicalLift) -> usize = |value| value.bits;
    let _: fn(CanonicalLift) -> Vec<Int> = |value| value.modulus;
    let _: fn(CanonicalLift) -> Invariants = |value| value.invariants;
    let _: fn(CanonicalLift) -> [Element; 3] = |value| value.absolute;
    let _: fn(CanonicalLift) -> Option<SplittingField> = |value| value.splitting_field;
    let _: fn(CanonicalLift) -> [Element; 3] = |value| value.rosenhain;
    let _: fn(&CanonicalLift) -> Report = CanonicalLift::report;
    implements!(CanonicalLift: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn census() {
    let _: fn(&Census, &Context) -> Result<Report> = Census::compute;
    let _: fn(Census, RangeInclusive<usize>) -> Census = Census::degrees;
    let _: fn(Census) -> Census = Census::descending;
    let _: fn(Census, RangeInclusive<u64>) -> Census = Census::indices;
    let _: fn(Census, usize) -> Census = Census::limit;
    let _: fn(usize) -> Census = Census::new;
    let _: fn(Census) -> Census = Census::prime_order;
    let _: fn(Census) -> Census = Census::primitive;
    let _: fn(Census, CensusOrder) -> Census = Census::sorted_by;
    let _: fn(&Census, &Context) -> Result<CensusTable> = Census::table;
    implements!(Census: AutoTraits, Clone, Debug);
}

fn census_order() {
    let _: &[CensusOrder] = &[
        CensusOrder::Frobenius,
        CensusOrder::Degree,
        CensusOrder::ClassNumber,
        CensusOrder::Index,
        CensusOrder::Discriminant,
    ];
    implements!(CensusOrder: AutoTraits, Clone, Copy, Debug, Default, Eq, PartialEq);
}

fn census_row() {
    let _: fn(CensusRow) -> Int = |value| value.a1;
    let _: fn(CensusRow) -> Int = |value| value.a2;
    let _: fn(CensusRow) -> Option<[Int; 3]> = |value| value.field;
    let _: fn(CensusRow) -> GaloisType = |value| value.galois_type;
    let _: fn(CensusRow) -> Option<Int> = |value| value.class_number;
    let _: fn(CensusRow) -> Option<usize> = |value| value.degree;
    let _: fn(CensusRow) -> Option<Int> = |value| value.index;
    let _: fn(CensusRow) -> Option<bool> = |value| value.prime_order;
    let _: fn(CensusRow) -> Option<usize> = |value| value.curves;
    let _: fn(CensusRow) -> Vec<Int> = |value| value.modulus;
    let _: fn(CensusRow) -> Vec<Element> = |value| value.f;
    let _: fn(CensusRow) -> Vec<Element> = |value| value.h;
    implements!(CensusRow: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn census_table() {
    let _: fn(CensusTable) -> Vec<CensusRow> = |value| value.rows;
    let _: fn(CensusTable) -> Vec<String> = |value| value.left_out;
    let _: fn(&CensusTable) -> Report = CensusTable::report;
    implements!(CensusTable: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn certainty() {
    let _: &[Certainty] = &[Certainty::Proved, Certainty::ProvedUnderGrh, Certainty::Checked];
    implements!(Certainty: AutoTraits, Clone, Copy, Debug, Eq, PartialEq);
}

fn check() {
    let _: fn(Check) -> Claim = |value| value.claim;
    let _: fn(Check) -> Certainty = |value| value.certainty;
    let _: fn(Check) -> String = |value| value.description;
    implements!(Check: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn claim() {
    let _: &[Claim] = &[
        Claim::Primality,
        Claim::Subgroup,
        Claim::Frobenius,
        Claim::Field,
        Claim::Degree,
        Claim::Roots,
        Claim::Denominators,
        Claim::Maximality,
        Claim::Polynomials,
    ];
    implements!(Claim: AutoTraits, Clone, Copy, Debug, Eq, PartialEq);
}

fn class_polynomials<W: Write>() {
    let _: fn(&ClassPolynomials) -> &[Component] = ClassPolynomials::components;
    let _: fn(&ClassPolynomials) -> usize = ClassPolynomials::degree;
    let _: fn(&ClassPolynomials) -> &CmField = ClassPolynomials::field;
    let _: fn(ClassPolynomials) -> ClassPolynomials = ClassPolynomials::integral;
    let _: fn(&ClassPolynomials) -> Invariants = ClassPolynomials::invariants;
    let _: fn(&ClassPolynomials) -> bool = ClassPolynomials::is_integral;
    let _: fn(&ClassPolynomials) -> Result<()> = ClassPolynomials::load;
    let _: fn(&[GivenCurve]) -> ClassPolynomialsBuilder = ClassPolynomials::of_curves;
    let _: fn(&CmField) -> ClassPolynomialsBuilder = ClassPolynomials::of_field;
    let _: fn(ClassPolynomials) -> ClassPolynomials = ClassPolynomials::over_rationals;
    let _: fn(&ClassPolynomials) -> Components = ClassPolynomials::points;
    let _: fn(&mut ClassPolynomials) -> ProofBuilder<'_> = ClassPolynomials::proof;
    let _: fn(&ClassPolynomials) -> ProofStatus = ClassPolynomials::proof_status;
    let _: fn(&ClassPolynomials) -> i64 = ClassPolynomials::separator;
    let _: fn(&ClassPolynomials, &[Int], &Context) -> Result<Verification> = ClassPolynomials::verification;
    let _: fn(&ClassPolynomials, &[Int], &Context) -> Result<Vec<String>> = ClassPolynomials::verify;
    let _: fn(&ClassPolynomials) -> Option<&Int> = ClassPolynomials::w_squared;
    let _: fn(&ClassPolynomials, Format, W) -> Result<()> = ClassPolynomials::write;
    let _: fn(&ClassPolynomials) -> Option<&[Int; 2]> = ClassPolynomials::z_squared;
    implements!(ClassPolynomials: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn class_polynomials_builder<P: Into<PathBuf>>() {
    let _: fn(ClassPolynomialsBuilder, Components) -> ClassPolynomialsBuilder = ClassPolynomialsBuilder::components;
    let _: fn(&ClassPolynomialsBuilder, &Context) -> Result<ClassPolynomials> = ClassPolynomialsBuilder::compute;
    let _: fn(ClassPolynomialsBuilder, Invariants) -> ClassPolynomialsBuilder = ClassPolynomialsBuilder::invariants;
    let _: fn(ClassPolynomialsBuilder, usize) -> ClassPolynomialsBuilder = ClassPolynomialsBuilder::memory;
    let _: fn(ClassPolynomialsBuilder, Method) -> ClassPolynomialsBuilder = ClassPolynomialsBuilder::method;
    let _: fn(ClassPolynomialsBuilder) -> ClassPolynomialsBuilder = ClassPolynomialsBuilder::prove;
    let _: fn(ClassPolynomialsBuilder) -> ClassPolynomialsBuilder = ClassPolynomialsBuilder::single_root;
    let _: fn(ClassPolynomialsBuilder, P) -> ClassPolynomialsBuilder = ClassPolynomialsBuilder::work_dir;
    implements!(ClassPolynomialsBuilder: AutoTraits, Clone, Debug);
}

fn cm_curves() {
    let _: fn(CmCurves) -> CmField = |value| value.field;
    let _: fn(CmCurves) -> Vec<NumberFieldCurve> = |value| value.curves;
    let _: fn(CmCurves) -> Vec<String> = |value| value.left_out;
    let _: fn(&CmCurves) -> Report = CmCurves::report;
    implements!(CmCurves: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn cm_field<T: Into<Int>>() {
    let _: fn(&CmField) -> Result<Int> = CmField::class_number;
    let _: fn(&CmField, &Context) -> Result<CmCurves> = CmField::curves_over_rationals;
    let _: fn(&CmField, &Context) -> Result<CmCurves> = CmField::curves_over_reflex_field;
    let _: fn(&CmField) -> [Int; 3] = CmField::dab;
    let _: fn(&CmField) -> Result<usize> = CmField::degree;
    let _: fn(&CmField, Option<&Int>) -> Result<FieldData> = CmField::describe;
    let _: fn(&[Int]) -> Result<CmField> = CmField::from_coefficients;
    let _: fn(&CmField) -> bool = CmField::is_cyclic;
    let _: fn(T, T) -> Result<CmField> = CmField::new;
    let _: fn(&CmField, Option<&Int>) -> Result<Report> = CmField::report;
    implements!(CmField: AutoTraits, Clone, Debug, Display, Eq, FromStr<Err = Error>, PartialEq);
}

fn component() {
    let _: fn(&Component) -> bool = Component::contains_curve;
    let _: fn(&Component) -> usize = Component::degree;
    let _: fn(&Component) -> &Polynomial = Component::h1;
    let _: fn(&Component) -> &Polynomial = Component::h2_hat;
    let _: fn(&Component) -> &Polynomial = Component::h3_hat;
    implements!(Component: AutoTraits, Clone, Debug, Eq, Ord, PartialEq, PartialOrd);
}

fn components() {
    let _: &[Components] = &[Components::Joined, Components::Each, Components::One];
    implements!(Components: AutoTraits, Clone, Copy, Debug, Default, Eq, PartialEq);
}

fn context<F: Fn(Event<'_>) -> ControlFlow<()> + Send + Sync + 'static>() {
    let _: fn() -> Context = Context::new;
    let _: fn(Context, F) -> Context = Context::on_event;
    let _: fn(Context, u64) -> Context = Context::seed;
    implements!(Context: Clone, Debug, Default, Send, Sync, Unpin);
}

fn coordinates() {
    let _: &[Coordinates] = &[
        Coordinates::Igusa,
        Coordinates::IgusaClebsch,
        Coordinates::Moduli,
        Coordinates::NormalForm,
        Coordinates::AbsoluteIgusa,
        Coordinates::AbsoluteStreng,
    ];
    implements!(Coordinates: AutoTraits, Clone, Copy, Debug, Eq, PartialEq);
}

fn curve() {
    let _: fn(&Curve) -> BaseFieldData = Curve::base_field;
    let _: fn(&Curve) -> &[Check] = Curve::checks;
    let _: fn(&Curve) -> Int = Curve::cofactor;
    let _: fn(&Curve, &Int) -> Element = Curve::element;
    let _: fn(&Curve) -> Option<usize> = Curve::embedding_degree;
    let _: fn(&Curve) -> [Vec<Element>; 2] = Curve::equation;
    let _: fn(&Curve) -> &[Int] = Curve::f;
    let _: fn(&Curve) -> Option<&CmField> = Curve::field;
    let _: fn(&Curve) -> [Int; 5] = Curve::frobenius;
    let _: fn(&Curve) -> Option<&Generator> = Curve::generator;
    let _: fn(&Curve) -> &[Int] = Curve::h;
    let _: fn(&Curve) -> &[String] = Curve::left_out;
    let _: fn(&Curve) -> Int = Curve::order;
    let _: fn(&Curve) -> &[Int] = Curve::orders;
    let _: fn(&Curve) -> &Int = Curve::p;
    let _: fn(&Curve, &Context) -> Result<Verification> = Curve::prove;
    let _: fn(&Curve) -> &Int = Curve::q;
    let _: fn(&Curve) -> Report = Curve::report;
    let _: fn(&[Curve]) -> Report = Curve::report_all;
    let _: fn(&Curve) -> Option<u64> = Curve::seed;
    let _: fn(&Curve) -> &Int = Curve::subgroup_order;
    let _: fn(&Curve) -> Int = Curve::twist_order;
    let _: fn(&Curve) -> Option<&Int> = Curve::twist_subgroup_order;
    let _: fn(&Curve, &Context) -> Result<Verification> = Curve::verification;
    let _: fn(&Curve, &Context) -> Result<Vec<String>> = Curve::verify;
    let _: fn(&BaseField) -> CurveBuilder<'static> = Curve::with_base_field;
    let _: fn(usize) -> CurveBuilder<'static> = Curve::with_bits;
    let _: fn(Int) -> CurveBuilder<'static> = Curve::with_prime;
    let _: fn(&[Int]) -> CurveBuilder<'static> = Curve::with_weil_coefficients;
    let _: fn(&str) -> CurveBuilder<'static> = Curve::with_weil_polynomial;
    implements!(Curve: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn curve_builder<'a>() {
    let _: fn(&CurveBuilder<'a>, &Context) -> Result<Curve> = CurveBuilder::construct;
    let _: fn(&CurveBuilder<'a>, usize, &Context) -> Result<Vec<Curve>> = CurveBuilder::construct_many;
    let _: fn(CurveBuilder<'a>, usize) -> CurveBuilder<'a> = CurveBuilder::embedding_degree;
    let _: fn(CurveBuilder<'a>, &CmField) -> CurveBuilder<'a> = CurveBuilder::field;
    let _: fn(CurveBuilder<'a>, Invariants) -> CurveBuilder<'a> = CurveBuilder::invariants;
    let _: fn(CurveBuilder<'a>, u64) -> CurveBuilder<'a> = CurveBuilder::max_cofactor;
    let _: fn(CurveBuilder<'a>, Method) -> CurveBuilder<'a> = CurveBuilder::method;
    let _: fn(CurveBuilder<'a>, usize) -> CurveBuilder<'a> = CurveBuilder::min_degree;
    let _: fn(CurveBuilder<'a>, Model) -> CurveBuilder<'a> = CurveBuilder::model;
    let _: fn(CurveBuilder<'a>, &str) -> CurveBuilder<'a> = CurveBuilder::modulus;
    let _: fn(CurveBuilder<'a>, &str) -> Result<CurveBuilder<'a>> = CurveBuilder::named_field;
    let _: fn(CurveBuilder<'a>, Int) -> CurveBuilder<'a> = CurveBuilder::order;
    let _: for<'b> fn(CurveBuilder<'a>, &'b ClassPolynomials) -> CurveBuilder<'b> = CurveBuilder::polynomials;
    let _: fn(CurveBuilder<'a>, Int) -> CurveBuilder<'a> = CurveBuilder::subgroup_order;
    let _: fn(CurveBuilder<'a>) -> CurveBuilder<'a> = CurveBuilder::twist_secure;
    implements!(CurveBuilder<'a>: AutoTraits, Clone, Debug);
}

fn curve_data() {
    let _: fn(CurveData) -> BaseFieldData = |value| value.base_field;
    let _: fn(CurveData) -> [Element; 5] = |value| value.igusa;
    let _: fn(CurveData) -> Option<[Element; 4]> = |value| value.igusa_clebsch;
    let _: fn(CurveData) -> [Element; 3] = |value| value.absolute_igusa;
    let _: fn(CurveData) -> Option<[Element; 3]> = |value| value.absolute_streng;
    let _: fn(CurveData) -> Option<NormalForm> = |value| value.normal_form;
    let _: fn(CurveData) -> Option<[Int; 5]> = |value| value.frobenius;
    let _: fn(CurveData) -> Option<Int> = |value| value.order;
    let _: fn(CurveData) -> Option<usize> = |value| value.p_rank;
    let _: fn(CurveData) -> Option<bool> = |value| value.proved;
    let _: fn(CurveData) -> Vec<Check> = |value| value.checks;
    let _: fn(CurveData) -> Vec<String> = |value| value.left_out;
    let _: fn(&CurveData) -> Report = CurveData::report;
    implements!(CurveData: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn element<T: Into<Rational>, I: IntoIterator<Item = T>>() {
    let _: fn(&Element) -> &[Rational] = Element::coefficients;
    let _: fn(I) -> Element = Element::new;
    let _: fn(&Element) -> Option<Rational> = Element::to_rational;
    implements!(Element: AutoTraits, Clone, Debug, Eq, From<Int>, From<Rational>, From<i64>, Hash, PartialEq);
}

fn elliptic_curve() {
    let _: fn(EllipticCurve) -> Int = |value| value.p;
    let _: fn(EllipticCurve) -> Vec<Int> = |value| value.f;
    let _: fn(EllipticCurve) -> Int = |value| value.j;
    let _: fn(EllipticCurve) -> Int = |value| value.order;
    let _: fn(EllipticCurve) -> Option<Int> = |value| value.subgroup_order;
    let _: fn(EllipticCurve) -> Option<Int> = |value| value.cofactor;
    let _: fn(EllipticCurve) -> Int = |value| value.twist_order;
    let _: fn(EllipticCurve) -> u64 = |value| value.seed;
    implements!(EllipticCurve: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn endomorphism_ring() {
    let _: fn(EndomorphismRing) -> BaseFieldData = |value| value.base_field;
    let _: fn(EndomorphismRing) -> [Int; 5] = |value| value.frobenius;
    let _: fn(EndomorphismRing) -> CmField = |value| value.field;
    let _: fn(EndomorphismRing) -> Int = |value| value.index;
    let _: fn(EndomorphismRing) -> Option<bool> = |value| value.maximal;
    let _: fn(EndomorphismRing) -> Vec<Int> = |value| value.not_maximal_at;
    let _: fn(EndomorphismRing) -> Vec<Int> = |value| value.undecided_at;
    let _: fn(EndomorphismRing) -> Option<Certainty> = |value| value.certainty;
    let _: fn(EndomorphismRing) -> Vec<Check> = |value| value.checks;
    let _: fn(EndomorphismRing) -> Vec<String> = |value| value.left_out;
    let _: fn(&EndomorphismRing) -> Report = EndomorphismRing::report;
    implements!(EndomorphismRing: AutoTraits, Clone, Debug, PartialEq);
}

fn error() {
    let _: fn(&Error) -> ErrorKind = Error::kind;
    implements!(Error: Debug, Display, From<std::io::Error>, Send, Sync, Unpin, std::error::Error);
}

fn error_kind() {
    let _: &[ErrorKind] = &[
        ErrorKind::Input,
        ErrorKind::OutOfReach,
        ErrorKind::Check,
        ErrorKind::Io,
        ErrorKind::Cancelled,
        ErrorKind::Internal,
    ];
    implements!(ErrorKind: AutoTraits, Clone, Copy, Debug, Eq, PartialEq);
}

fn event<'a>() {
    let _: fn(&'a str) -> Event<'a> = Event::Note;
    let _: fn(Event<'a>) -> Option<(&'a str, u64, u64)> = |value| match value {
        Event::Progress { stage, done, total, .. } => Some((stage, done, total)),
        _ => None,
    };
    implements!(Event<'a>: AutoTraits, Clone, Copy, Debug);
}

fn field_data() {
    let _: fn(FieldData) -> CmField = |value| value.field;
    let _: fn(FieldData) -> Vec<Int> = |value| value.polynomial;
    let _: fn(FieldData) -> Int = |value| value.discriminant;
    let _: fn(FieldData) -> GaloisType = |value| value.galois_type;
    let _: fn(FieldData) -> [Int; 3] = |value| value.reflex_field;
    let _: fn(FieldData) -> Int = |value| value.w_squared;
    let _: fn(FieldData) -> Int = |value| value.class_number;
    let _: fn(FieldData) -> Vec<Int> = |value| value.class_group;
    let _: fn(FieldData) -> Int = |value| value.real_class_number;
    let _: fn(FieldData) -> Vec<Int> = |value| value.reflex_class_group;
    let _: fn(FieldData) -> Vec<Int> = |value| value.shimura_group;
    let _: fn(FieldData) -> Vec<Int> = |value| value.type_norm_subgroup;
    let _: fn(FieldData) -> usize = |value| value.roots_of_unity;
    let _: fn(FieldData) -> Element = |value| value.fundamental_unit;
    let _: fn(FieldData) -> Int = |value| value.unit_norm;
    let _: fn(FieldData) -> usize = |value| value.cm_types;
    let _: fn(FieldData) -> usize = |value| value.cm_points;
    let _: fn(FieldData) -> usize = |value| value.degree;
    let _: fn(FieldData) -> usize = |value| value.components;
    let _: fn(FieldData) -> usize = |value| value.component_degree;
    let _: fn(FieldData) -> Vec<Int> = |value| value.d;
    let _: fn(FieldData) -> Option<[Int; 5]> = |value| value.frobenius;
    let _: fn(FieldData) -> Option<Int> = |value| value.index;
    let _: fn(FieldData) -> Option<u64> = |value| value.least_cofactor;
    let _: fn(FieldData) -> Option<PrimeData> = |value| value.at_prime;
    let _: fn(FieldData) -> Certainty = |value| value.certainty;
    let _: fn(FieldData) -> Vec<String> = |value| value.left_out;
    let _: fn(&FieldData) -> Report = FieldData::report;
    implements!(FieldData: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn field_row() {
    let _: fn(&FieldRow) -> Result<CmField> = FieldRow::field;
    let _: fn(&FieldRow) -> usize = FieldRow::line;
    implements!(FieldRow: AutoTraits, Clone, Debug);
}

fn format() {
    let _: &[Format] = &[
        Format::Text,
        Format::Summary,
        Format::Json,
        Format::JsonLines,
        Format::Csv,
        Format::Gp,
        Format::Sage,
        Format::Magma,
        Format::Binary,
    ];
    implements!(Format: AutoTraits, Clone, Copy, Debug, Default, Eq, PartialEq);
}

fn galois_type() {
    let _: &[GaloisType] = &[GaloisType::Cyclic, GaloisType::Dihedral, GaloisType::Biquadratic, GaloisType::Split];
    implements!(GaloisType: AutoTraits, Clone, Copy, Debug, Eq, PartialEq);
}

fn generator() {
    let _: fn(Generator) -> Vec<Int> = |value| value.u;
    let _: fn(Generator) -> Vec<Int> = |value| value.v;
    let _: fn(Generator) -> i64 = |value| value.weight;
    implements!(Generator: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn given_curve() {
    let _: fn(&GivenCurve, &Int, &Context) -> Result<CurveData> = GivenCurve::check_order;
    let _: fn(&GivenCurve, &Context) -> Result<CurveData> = GivenCurve::describe;
    let _: fn(&GivenCurve, &Context) -> Result<EndomorphismRing> = GivenCurve::endomorphism_ring;
    let _: fn(&GivenCurve, &Context) -> Result<Report> = GivenCurve::endomorphisms;
    let _: fn(&GivenCurve, &Context) -> Result<Report> = GivenCurve::invariants;
    let _: fn(&GivenCurve, usize) -> LiftBuilder<'_> = GivenCurve::lift;
    implements!(GivenCurve: AutoTraits, Clone, Debug);
}

fn hilbert() {
    let _: fn(&Hilbert, &Context) -> Result<Report> = Hilbert::compute;
    let _: fn(Hilbert, Int) -> Hilbert = Hilbert::curve_order;
    let _: fn(Hilbert, usize) -> Hilbert = Hilbert::curve_with_bits;
    let _: fn(Hilbert, Int) -> Hilbert = Hilbert::curve_with_prime;
    let _: fn(Hilbert, Method) -> Hilbert = Hilbert::method;
    let _: fn(Int) -> Hilbert = Hilbert::new;
    let _: fn(Hilbert) -> Hilbert = Hilbert::on_x0_8;
    let _: fn(&Hilbert, &Context) -> Result<HilbertPolynomial> = Hilbert::polynomial;
    implements!(Hilbert: AutoTraits, Clone, Debug);
}

fn hilbert_polynomial() {
    let _: fn(HilbertPolynomial) -> Int = |value| value.discriminant;
    let _: fn(HilbertPolynomial) -> usize = |value| value.class_number;
    let _: fn(HilbertPolynomial) -> bool = |value| value.on_x0_8;
    let _: fn(HilbertPolynomial) -> Vec<Int> = |value| value.coefficients;
    let _: fn(HilbertPolynomial) -> Certainty = |value| value.certainty;
    let _: fn(HilbertPolynomial) -> Option<EllipticCurve> = |value| value.curve;
    let _: fn(HilbertPolynomial) -> Vec<String> = |value| value.left_out;
    let _: fn(&HilbertPolynomial) -> Report = HilbertPolynomial::report;
    implements!(HilbertPolynomial: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn int<'a>() {
    let _: fn(&Int) -> usize = Int::bits;
    let _: fn(&[u8]) -> Int = Int::from_signed_bytes_le;
    let _: fn(&Int) -> Vec<u8> = Int::to_signed_bytes_le;
    implements!(Int:
        Add<&'a Int, Output = Int>, Add<Output = Int>, Add<i64, Output = Int>, AutoTraits, Clone, Debug, Default,
        Display, Eq, From<i128>, From<i32>, From<i64>, From<u128>, From<u32>, From<u64>, From<usize>,
        FromStr<Err = Error>, Hash, Mul<&'a Int, Output = Int>, Mul<Output = Int>, Mul<i64, Output = Int>,
        Neg<Output = Int>, Ord, PartialEq, PartialEq<i64>, PartialOrd, PartialOrd<i64>, Product,
        Sub<&'a Int, Output = Int>, Sub<Output = Int>, Sub<i64, Output = Int>, Sum
    );
    implements!(i32: TryFrom<&'a Int, Error = Error>);
    implements!(u32: TryFrom<&'a Int, Error = Error>);
    implements!(i64: TryFrom<&'a Int, Error = Error>);
    implements!(u64: TryFrom<&'a Int, Error = Error>);
    implements!(usize: TryFrom<&'a Int, Error = Error>);
    implements!(i128: TryFrom<&'a Int, Error = Error>);
    implements!(u128: TryFrom<&'a Int, Error = Error>);
    implements!(&'a Int:
        Add<&'a Int, Output = Int>, Add<Int, Output = Int>, Add<i64, Output = Int>, Mul<&'a Int, Output = Int>,
        Mul<Int, Output = Int>, Mul<i64, Output = Int>, Neg<Output = Int>, Shl<usize, Output = Int>,
        Shr<usize, Output = Int>, Sub<&'a Int, Output = Int>, Sub<Int, Output = Int>, Sub<i64, Output = Int>
    );
}

fn invariants() {
    let _: &[Invariants] = &[Invariants::Streng, Invariants::Igusa, Invariants::Theta];
    let _: fn(Invariants) -> Result<()> = Invariants::require_provable;
    implements!(Invariants: AutoTraits, Clone, Copy, Debug, Default, Eq, PartialEq);
}

fn lift_builder<'a>() {
    let _: fn(&LiftBuilder<'a>, &Context) -> Result<CanonicalLift> = LiftBuilder::canonical_lift;
    let _: fn(&LiftBuilder<'a>, &Context) -> Result<Report> = LiftBuilder::compute;
    let _: fn(LiftBuilder<'a>, Invariants) -> LiftBuilder<'a> = LiftBuilder::invariants;
    let _: fn(LiftBuilder<'a>, LiftMethod) -> LiftBuilder<'a> = LiftBuilder::method;
    implements!(LiftBuilder<'a>: AutoTraits, Clone, Debug);
}

fn lift_method() {
    let _: &[LiftMethod] = &[LiftMethod::Theta, LiftMethod::Richelot, LiftMethod::Agm];
    implements!(LiftMethod: AutoTraits, Clone, Copy, Debug, Default, Eq, PartialEq);
}

fn method() {
    let _: &[Method] = &[Method::Auto, Method::TwoAdic, Method::Lattice, Method::Analytic];
    implements!(Method: AutoTraits, Clone, Copy, Debug, Default, Eq, PartialEq);
}

fn model() {
    let _: &[Model] = &[Model::Any, Model::Sextic, Model::Quintic, Model::Rosenhain];
    implements!(Model: AutoTraits, Clone, Copy, Debug, Default, Eq, PartialEq);
}

fn modulus_choice() {
    let _: &[ModulusChoice] = &[ModulusChoice::Conway, ModulusChoice::FirstIrreducible];
    implements!(ModulusChoice: AutoTraits, Clone, Copy, Debug, Eq, PartialEq);
}

fn normal_form() {
    let _: fn(NormalForm) -> [Element; 3] = |value| value.moduli;
    let _: fn(NormalForm) -> Option<[Element; 3]> = |value| value.coefficients;
    implements!(NormalForm: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn number_field_curve() {
    let _: fn(NumberFieldCurve) -> Option<Int> = |value| value.w_squared;
    let _: fn(NumberFieldCurve) -> Vec<Element> = |value| value.f;
    let _: fn(NumberFieldCurve) -> Vec<Element> = |value| value.h;
    let _: fn(NumberFieldCurve) -> Element = |value| value.discriminant;
    let _: fn(NumberFieldCurve) -> bool = |value| value.minimal;
    let _: fn(NumberFieldCurve) -> Vec<String> = |value| value.left_out;
    implements!(NumberFieldCurve: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn polynomial() {
    let _: fn(&Polynomial) -> &Int = Polynomial::denominator;
    let _: fn(&Polynomial) -> [&[Int]; 2] = Polynomial::imaginary_numerators;
    let _: fn(&Polynomial) -> &[Int] = Polynomial::irrational_numerators;
    let _: fn(&Polynomial) -> &[Int] = Polynomial::rational_numerators;
    implements!(Polynomial: AutoTraits, Clone, Debug, Eq, Ord, PartialEq, PartialOrd);
}

fn prime_data() {
    let _: fn(PrimeData) -> Int = |value| value.p;
    let _: fn(PrimeData) -> Int = |value| value.q;
    let _: fn(PrimeData) -> Vec<usize> = |value| value.ramification_indices;
    let _: fn(PrimeData) -> Vec<usize> = |value| value.residue_degrees;
    let _: fn(PrimeData) -> Reduction = |value| value.reduction;
    let _: fn(PrimeData) -> Vec<Int> = |value| value.orders;
    let _: fn(PrimeData) -> Vec<[Int; 5]> = |value| value.frobenius_polynomials;
    implements!(PrimeData: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn proof_builder<'a, P: Into<PathBuf>>() {
    let _: fn(ProofBuilder<'a>, usize) -> ProofBuilder<'a> = ProofBuilder::memory;
    let _: fn(ProofBuilder<'a>, &Context) -> Result<Verification> = ProofBuilder::prove;
    let _: fn(ProofBuilder<'a>, P) -> ProofBuilder<'a> = ProofBuilder::work_dir;
    implements!(ProofBuilder<'a>: Debug, RefUnwindSafe, Send, Sync, Unpin);
}

fn proof_status() {
    let _: &[ProofStatus] = &[ProofStatus::Unproved, ProofStatus::Claimed, ProofStatus::Proved];
    implements!(ProofStatus: AutoTraits, Clone, Copy, Debug, Eq, PartialEq);
}

fn rational<'a, T: Into<Int>>() {
    let _: fn(&Rational) -> &Int = Rational::denominator;
    let _: fn(T, T) -> Result<Rational> = Rational::from_fraction;
    let _: fn(&Rational) -> &Int = Rational::numerator;
    let _: fn(&Rational) -> Option<Int> = Rational::to_int;
    implements!(Rational: AutoTraits, Clone, Debug, Display, Eq, From<Int>, Hash, PartialEq);
    implements!(&'a Rational: Add<Output = Rational>, Mul<Output = Rational>, Sub<Output = Rational>);
}

fn reconstruction() {
    let _: fn(Reconstruction) -> BaseFieldData = |value| value.base_field;
    let _: fn(Reconstruction) -> Vec<Element> = |value| value.f;
    let _: fn(Reconstruction) -> Vec<Element> = |value| value.h;
    let _: fn(Reconstruction) -> Vec<Vec<Element>> = |value| value.twists;
    let _: fn(Reconstruction) -> Vec<Twist> = |value| value.other_twists;
    let _: fn(Reconstruction) -> Option<usize> = |value| value.automorphisms;
    let _: fn(Reconstruction) -> usize = |value| value.geometric_automorphisms;
    let _: fn(Reconstruction) -> [Element; 5] = |value| value.igusa;
    let _: fn(Reconstruction) -> Option<NormalForm> = |value| value.normal_form;
    let _: fn(Reconstruction) -> Option<NumberFieldCurve> = |value| value.model;
    let _: fn(Reconstruction) -> Vec<Int> = |value| value.obstruction;
    let _: fn(Reconstruction) -> Option<String> = |value| value.read_as;
    let _: fn(Reconstruction) -> Vec<String> = |value| value.left_out;
    let _: fn(&Reconstruction) -> Report = Reconstruction::report;
    implements!(Reconstruction: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn reduction() {
    let _: &[Reduction] =
        &[Reduction::Ordinary, Reduction::OrdinaryOrSupersingular, Reduction::RankOne, Reduction::Supersingular];
    implements!(Reduction: AutoTraits, Clone, Copy, Debug, Eq, PartialEq);
}

fn report<W: Write>() {
    let _: fn(&Report, Format, W) -> Result<()> = Report::write;
    implements!(Report: AutoTraits, Clone, Debug, Display);
}

fn splitting_field() {
    let _: fn(SplittingField) -> Vec<Int> = |value| value.modulus;
    let _: fn(SplittingField) -> Element = |value| value.t_modulo_2;
    implements!(SplittingField: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn stored<R: Read, P: AsRef<Path>>() {
    let _: fn(ClassPolynomials) -> Stored = Stored::ClassPolynomials;
    let _: fn(Box<Curve>) -> Stored = Stored::Curve;
    let _: fn(P) -> Result<Vec<Stored>> = Stored::open;
    let _: fn(R) -> Result<Vec<Stored>> = Stored::read;
    implements!(Stored: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn twist() {
    let _: fn(Twist) -> Vec<Element> = |value| value.f;
    let _: fn(Twist) -> Vec<Element> = |value| value.h;
    let _: fn(Twist) -> usize = |value| value.automorphisms;
    implements!(Twist: AutoTraits, Clone, Debug, Eq, PartialEq);
}

fn verification() {
    let _: fn(Verification) -> String = |value| value.summary;
    let _: fn(Verification) -> Certainty = |value| value.certainty;
    let _: fn(Verification) -> Vec<Check> = |value| value.checks;
    let _: fn(Verification) -> Vec<String> = |value| value.left_out;
    let _: fn(&Verification) -> Report = Verification::report;
    implements!(Verification: AutoTraits, Clone, Debug, Eq, PartialEq);
}

#[cfg(feature = "mpi")]
fn with_mpi<'a>() {
    let _: fn(&Cluster, i32) -> ! = Cluster::abort;
    let _: fn(&Cluster) -> bool = Cluster::is_root;
    let _: fn() -> Result<Cluster> = Cluster::start;
    let _: fn(ClassPolynomialsBuilder, &Cluster) -> ClassPolynomialsBuilder = ClassPolynomialsBuilder::cluster;
    let _: fn(ProofBuilder<'a>, &Cluster) -> ProofBuilder<'a> = ProofBuilder::cluster;
}
