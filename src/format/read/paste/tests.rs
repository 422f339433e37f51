//! What other systems take and print, and texts that must not be read as something else.

use proptest::prelude::*;

use crate::arith::extension::Extension;
use crate::arith::finite::PrimeField;
use crate::arith::poly::Poly;
use crate::arith::ring::Ring;
use crate::format::read::cm_field::weil_polynomial;
use crate::sys::finite::conway::conway_polynomial;
use crate::sys::primes::Primes;
use crate::testing::{cases, field};
use crate::{BaseField, CmField, Context, Coordinates, ErrorKind, Int, ModulusChoice, Result, read_fields};

/// The values of the options `--prime` and `--modulus`. An empty text means that the option is not given.
type Options<'a> = [&'a str; 2];

fn base(text: &str, options: Options) -> Result<BaseField> {
    let [size, modulus] = options.map(|option| Some(option).filter(|option| !option.is_empty()));
    BaseField::of_input(text, size, modulus)
}

fn invariants(text: &str, options: Options) -> Result<String> {
    Ok(base(text, options)?.curve(text)?.describe(&Context::new())?.report().to_string())
}

/// Asserts that each of the spellings, read with its options, gives the invariants of the curve `plain`.
#[track_caller]
fn assert_same(plain: (&str, Options), spellings: &[(&str, Options)]) {
    let expected = invariants(plain.0, plain.1).unwrap();
    let differs = |&(text, options): &(&str, Options)| match invariants(text, options) {
        Ok(own) if own == expected => None,
        own => Some(format!("{text}: {own:?}")),
    };
    let wrong: Vec<String> = spellings.iter().filter_map(differs).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// Returns `None` if `outcome` refuses the text as bad input for this cause, and otherwise says what happened.
fn unless_refused<T>(text: &str, outcome: Result<T>, cause: &str) -> Option<String> {
    match outcome {
        Err(error) if error.kind() == ErrorKind::Input && error.to_string().contains(cause) => None,
        other => Some(format!("{text:.200}: {:?}", other.err())),
    }
}

const NONE: Options = ["", ""];
const F8: Options = ["", "t^3+t+1"];

#[test]
fn fields_are_read_as_other_systems_write_them() {
    let small = [
        "K.<a> = NumberField(x^4+46*x^2+449)",
        "sage: x = polygen(QQ); K.<a> = NumberField(x^4 + 46*x^2 + 449); K",
        "sage: R.<x> = QQ[]\nsage: f = x^4 + 46*x^2 + 449\nsage: NumberField(f, 'a')",
        "NumberField(x^4+46*x^2+449, names=('a',))",
        "Number Field in a with defining polynomial x^4 + 46*x^2 + 449 with a = 3.749097048290407?*I",
        "Maximal Order in Number Field in a with defining polynomial x^4 + 46*x^2 + 449",
        "K<a> := NumberField(x^4+46*x^2+449);",
        "> R<x> := PolynomialRing(Rationals());\n> K<a> := NumberField(R![449, 0, 46, 0, 1]);",
        "NumberField(Polynomial([449,0,46,0,1]))",
        "Number Field with defining polynomial x^4 + 46*x^2 + 4\\\n49 over the Rational\nField",
        "f = x^4+46*x^2+449;",
        "f(x) = x^4+46*x^2+449",
        "A = 46; B = 449; x^4 + A*x^2 + B",
        "? K = bnfinit(y^4 + 46*y^2 + 449, 1)",
        "%3 = x^4 + 46*x^2 + 449",
        "nfinit(Pol([1,0,46,0,449]))",
        "Polrev([449,0,46,0,1], 'y)",
        "Mod(x, x^4+46*x^2+449)",
        "Qx, x = polynomial_ring(QQ); K, a = number_field(x^4 + 46*x^2 + 449)",
        "julia> Qx, x = QQ[:x]\njulia> K, a = number_field(x^4 + 92//2*x^2 + 449, \"a\")",
        "Number field with defining polynomial x^4 + 46*x^2 + 449\n  over rational field",
        "QuarticCMField([5,46,449])",
        "from recip import *\nK = CM_Field([5, 46, 449])",
        "CM Number Field in alpha with defining polynomial x^4 + 46*x^2 + 449",
        "DAB := [ 5, 46, 449 ];",
        "D=5, A=46, B=449",
        "\\mathbb{Q}[x]/(x^4+46x^2+449)",
        "K = ℚ(i√(23+4√5))",
        "the field defined by x^4+46*x^2+449",
        "a^4+46a^2+449",
        "x^4 = -46*x^2-449",
    ];
    let cyclotomic = [
        "CyclotomicField(5)",
        "K.<z> = CyclotomicField(10)",
        "polcyclo(5)",
        "bnfinit(polcyclo(5, y))",
        "K, z = cyclotomic_field(5)",
        "Cyclotomic Field of order 5 and degree 4",
        "Cyclotomic field of order 5",
        "\\Q(\\zeta_{5})",
        "QQ[zeta10]",
    ];
    let mut wrong = Vec::new();
    for (texts, expected) in [(&small[..], field("5,46,449")), (&cyclotomic, field("5,5,5"))] {
        let outcomes = texts.iter().map(|text| (text, text.parse::<CmField>()));
        wrong.extend(outcomes.filter(|(_, own)| own.as_ref().ok() != Some(&expected)));
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn nothing_is_dropped_from_a_field_or_a_number() {
    let doubling = format!("a = x*x; {} a", "a = a*a*a*a;".repeat(30));
    let fields = [
        ("Number Field in a with defining polynomial x^4+46*x^2+449 over its base field", "relative"),
        ("Order in Number Field in a with defining polynomial x^4+46*x^2+449", "not understood"),
        ("Reflex field of the field defined by x^4+46*x^2+449", "not understood"),
        ("Number Field with defining polynomial x^4+46*x^2+449 over GF(7)", "GF(7)"),
        ("R.<x> = GF(7)[]; x^4+46*x^2+449", "GF(7)"),
        ("Mod(1,7)*x^4+46*x^2+449", "characteristic 7"),
        ("HyperellipticCurve(x^4+46*x^2+449)", "found a curve"),
        ("p = 7; x^4+46*x^2+449", "does not use it"),
        ("NumberField(x^4+46*x^2+449, maximize_at_primes=[2])", "not supported"),
        ("Polrev([46,449])", "not a quartic"),
        ("B=46, A=449", "expected A"),
        ("5,46 449", "two ways"),
        ("46=0,449", "equation"),
        ("polsubcyclo(13,4)", "unknown function"),
        ("i\\sqrt[3]{23+4\\sqrt5}", "only square roots"),
        ("i\\sqrt{23+\\frac82\\sqrt5}", "braces"),
        ("CyclotomicField(12)", "biquadratic"),
        ("CyclotomicField(7)", "not a quartic"),
        (&doubling, "too long"),
    ];
    let numbers =
        [("5=3", "equation"), ("Mod(3,7)", "characteristic 7"), ("GF(7)", "base field"), ("NumberField(7)", "field")];
    let fields = fields.iter().filter_map(|(text, cause)| unless_refused(text, text.parse::<CmField>(), cause));
    let numbers = numbers.iter().filter_map(|(text, cause)| unless_refused(text, text.parse::<Int>(), cause));
    let wrong: Vec<String> = fields.chain(numbers).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert_eq!(["p := 101;", "10\\\n1", "0b1100101", "ZZ('101')"].map(|text| text.parse::<Int>().unwrap()), [101; 4]);
}

#[test]
fn a_curve_over_q_is_read_in_any_letters_and_form() {
    let spellings = [
        "w^2=s^5+s+1",
        "x^2 = y^5+y+1",
        "y^2=x^5z+xz^5+z^6",
        "Y^2*Z^3 - X^5 - X*Z^4 - Z^5",
        "V^2 = U^5*W + U*W^5 + W^6",
        "x^5*z+x*z^5+z^6",
        "[[1,1,0,0,0,1],[]]",
        "[x^5+x+1, 0]",
        "C: y^2 = x^5+x+1",
        "f = x^5+x+1",
        "f(x) = x^5+x+1; y^2 = f(x)",
        "R<x> := PolynomialRing(Rationals()); C := HyperellipticCurve(R![1, 1, 0, 0, 0, 1], R![]);",
        "R.<x> = PolynomialRing(QQ); C = HyperellipticCurve(R([1, 1, 0, 0, 0, 1]), R([]));",
        "HyperellipticCurve(R![1, 1, 0, 0, 0, 1], R![0])",
        "Hyperelliptic Curve over Rational Field defined by y^2 = x^5 + x + 1",
        "Jacobian of Hyperelliptic Curve defined by y^2 = x^5 + x + 1 over Rational Field",
        "$.1^5 + $.1 + 1",
    ];
    assert_same(("y^2=x^5+x+1", NONE), &spellings.map(|text| (text, NONE)));
    let homogeneous = ["y^2 + (x^3 + xz^2 + z^3)y = x^5z + x^4z^2", "[x^5z+x^4z^2, x^3+xz^2+z^3]"];
    assert_same(("y^2+(x^3+x+1)*y=x^5+x^4", NONE), &homogeneous.map(|text| (text, NONE)));
}

#[test]
fn a_curve_is_over_the_field_that_it_names() {
    let texts = [
        "Hyperelliptic Curve over Finite Field of size 7 defined by y^2 = x^5 + x + 3",
        "Hyperelliptic Curve defined by y^2 = x^5 + x + 3 over GF(7)",
        "Hyperelliptic curve over prime field of characteristic 7 with equation y^2 = x^5 + x + 3",
        "Mod(1, 7)*x^5 + Mod(1, 7)*x + Mod(3, 7)",
        "y^2 = x^5+x+3 mod 7",
        "y^2 = x^5+x+3 \\pmod{7}",
        "y^2 = x^5+x+3 (mod 7)",
        "y^2 = x^5+x+3 \\text{ over } \\mathbb{F}_7",
        "R.<x> = GF(7)[]; HyperellipticCurve(x^5+x+3)",
        "p := 7; P<x> := PolynomialRing(GF(p)); C := HyperellipticCurve(x^5+x+3);",
        "HyperellipticCurve(Polynomial([GF(7) | 3,1,0,0,0,1]))",
        "F = GF(7); y^2 = x^5+x+3",
        "x = polygen(GF(7)); HyperellipticCurve(x^5+x+3, 0)",
    ];
    let plain = ("x^5+x+3", ["7", ""]);
    for options in [NONE, ["7", ""], ["GF(7)", ""], ["", "GF(7)"], ["F_7", "Finite field of size 7"]] {
        assert_same(plain, &texts.map(|text| (text, options)));
    }
    for text in texts {
        assert_eq!(unless_refused(text, invariants(text, ["11", ""]), "two different base fields"), None);
        let adopted =
            BaseField::new(None, None).unwrap().curve(text).unwrap().describe(&Context::new()).unwrap().report();
        assert_eq!(adopted.to_string(), invariants(plain.0, plain.1).unwrap());
    }
}

#[test]
fn a_generator_is_a_root_of_the_modulus_that_the_text_gives() {
    assert_same(
        ("y^2+x*y=x^5+t*x^3+1", ["", "t^3+t^2+1"]),
        &[
            ("y^2+xy=x^5+ax^3+1", ["", "x^3+x^2+1"]),
            ("xy = y^2+x^5+tx^3+1", ["8", "t^3+t^2+1"]),
            ("Y^2+X*Y=X^5+x*X^3+1", ["", "x^3+x^2+1"]),
            ("v^2+uv=u^5+t*u^3+1", ["2", "t^3-t^2-1"]),
            ("y^2+xyz^2=x^5z+tx^3z^3+z^6", ["", "Mod(1,2)*t^3 + Mod(1,2)*t^2 + Mod(1,2)"]),
            ("y^2+x*y=x^5+z3*x^3+1 over GF(8)", ["", "[1,0,1,1]"]),
            ("y^2+x*y=x^5+a*x^3+1", ["", "F.<a> = GF(2^3, modulus=x^3+x^2+1)"]),
            ("y^2+x*y=x^5+t*x^3+1", ["GF(2)[t]/(t^3+t^2+1)", ""]),
            ("F.<a> = GF(8, modulus=x^3+x^2+1); R.<x> = F[]; f = x^5+a*x^3+1; HyperellipticCurve(f, x)", NONE),
            (
                "P<t> := PolynomialRing(GF(2)); F<w> := ext<GF(2) | t^3+t^2+1>; R<x> := PolynomialRing(F); HyperellipticCurve(x^5+F.1*x^3+1, x)",
                NONE,
            ),
            ("a = ffgen(Mod(1,2)*(t^3+t^2+1), 'a); [x^5+a*x^3+1, x]", NONE),
            ("[x^5+Mod(Mod(1,2)*t, Mod(1,2)*t^3+Mod(1,2)*t^2+Mod(1,2))*x^3+1, x]", NONE),
        ],
    );
    // The text may be what tells the characteristic.
    let text = "Hyperelliptic Curve over Finite Field in a of size 5^2 defined by y^2 = x^5 + a*x + 3";
    assert_same(("x^5+t*x+3", ["5", "t^2+t+1"]), &[(text, ["", "t^2+t+1"]), (text, ["", "t^2-4*t+1"])]);
}

#[test]
fn a_field_of_a_given_size_states_its_modulus() {
    let curve = "y^2+x*y=x^5+t*x^3+1";
    let report = invariants(curve, ["2^9", ""]).unwrap();
    assert!(report.contains(" x^9 + x^4 + 1\n") && report.contains("Conway"), "{report}");
    assert!(report.starts_with(&invariants(curve, ["", "t^9+t^4+1"]).unwrap()));
    assert_same(
        (curve, ["512", ""]),
        &[
            (curve, ["GF(2^9)", ""]),
            (curve, ["", "GF(2,9)"]),
            (curve, ["2", "GF((2,9), 'a')"]),
            (curve, ["\\mathbb{F}_{2^9}", ""]),
            (curve, ["", "Finite field of degree 9 and characteristic 2"]),
            (curve, ["", "Finite field of degree 9 over GF(2)"]),
            ("Hyperelliptic Curve over Finite Field in z9 of size 2^9 defined by y^2 + x*y = x^5 + z9*x^3 + 1", NONE),
            ("Hyperelliptic Curve defined by y^2 + x*y = x^5 + $.1*x^3 + 1 over GF(2^9)", NONE),
            ("F, o = finite_field(2, 9, \"o\"); R, x = F[\"x\"]; hyperelliptic_curve(x^5 + o*x^3 + 1, x)", NONE),
        ],
    );
    // Beyond the Conway range. These are the first that PARI's polisirreducible accepts in the documented order.
    for (size, modulus) in
        [("2^65", "x^65 + x^4 + x^3 + x + 1"), ("65537^2", "x^2 + x + 1"), ("1009^7", "x^7 + x^3 + x^2 + x + 1")]
    {
        let report = invariants("y^2+y=x^5+t*x", [size, ""]).unwrap();
        assert!(report.contains(&format!(" {modulus}\n")) && !report.contains("Conway"), "{report}");
    }
}

#[test]
fn the_conway_range_is_complete() {
    let is_in_conway_range = |p: &Int, degree| ModulusChoice::of_field(p, degree) == ModulusChoice::Conway;
    for p in Primes::above(1).take_while(|&p| p < 1 << 16).map(Int::from) {
        for degree in (2..).take_while(|&degree| is_in_conway_range(&p, degree)) {
            assert!(conway_polynomial(&p, degree).is_some(), "{p}^{degree}");
        }
    }
    // By definition, the norm of the root is the least primitive root: 5 modulo 47.
    let modulus = conway_polynomial(&47.into(), 5).unwrap();
    let field = Extension::new(&Poly::from_ints(&PrimeField::new(&47.into()), &modulus));
    assert!(field.generator().pow((47usize.pow(5) - 1) / 46) == field.int(5));
}

#[test]
fn nothing_is_dropped_from_a_curve_or_a_modulus() {
    let plain = "y^2+x*y=x^5+t*x^3+1";
    let cases = [
        (plain, ["", "t^2+3*t+5"], "needs a prime"),
        (plain, ["", "t^2-t-1"], "needs a prime"),
        (plain, ["", "NumberField(t^2+t+1)"], "number field"),
        (plain, ["", "Number Field in t with defining polynomial t^2+t+1"], "number field"),
        (plain, ["7", "7*t^3+t^2+1"], "leading coefficient"),
        (plain, ["2^4", "t^3+t+1"], "two different"),
        (plain, ["3", "GF(8)"], "two different"),
        (plain, ["GF(6)", ""], "not prime"),
        (plain, ["2^300", ""], "limit"),
        ("Y^2+X*Y=X^5+x*X^3+1", F8, "`x`"),
        ("y^2+x*y=x^5+b over Finite Field in a of size 2^3", NONE, "`b`"),
        (plain, ["GF(2, n)", ""], "no value"),
        ("y^2+x*y=x^5+NaN*x^3+1", F8, "call the generator"),
        (plain, ["", "11"], "constant"),
        ("y^2+x*y=x^5+3*t*x^3+1", ["", "t^2+t+1"], "give the prime"),
        ("y^2=x^5+t*x+1", ["", "t^2+t+1"], "give the prime"),
        ("y^2+x*y=x^5+Mod(t,t^2+t+1)", NONE, "needs a prime"),
        ("y^2+x*y=x^5+0x3*x^3+1", ["2", "t^3+t+1"], "bits"),
        ("y^2+x*y=x^5+z4*x^3+1", F8, "another degree"),
        ("y^2+x*y=x^5+t2*x^3+1", F8, "`t2`"),
        ("y^2+x*y=x^5+t*x^3+a", F8, "`a`"),
        ("y^2+x*y=x^5+conj(x)+1", F8, "unknown function"),
        ("y^2+x*y=x^5 \\pm 1", F8, "unknown command"),
        ("y^2+x*z^2*y=x^5*z+z^6", F8, "coordinate or the generator"),
        ("y^2+x*y=x^5+a*x^3+1", ["2^65", ""], "not known"),
        ("a = ffgen(2^3); [x^5+a*x^3+1, x]", NONE, "not known"),
        ("F.<t> = GF(2^65); y^2+x*y=x^5+t*x^3+1", NONE, "not known"),
        ("F.<a> = GF(8, modulus=x^3+x^2+1); y^2+x*y=x^5+a", F8, "different moduli"),
        ("y^2=x^5+x+3 over Rational Field", ["7", ""], "two different"),
        ("y^2=x^5+x+3 over GF(49)", ["7", ""], "two different"),
        ("Mod(1,7)*x^5+Mod(1,5)", NONE, "two different"),
        ("Mod(1,49)*x^5+x+3", NONE, "not prime"),
        ("y^2=x^5+x+3 over RR", NONE, "base field must be"),
        (
            "Hyperelliptic Curve over 7-adic Field with capped relative precision 20 defined by y^2 = x^5+3",
            NONE,
            "base field",
        ),
        (
            "Hyperelliptic Curve over Number Field in a with defining polynomial x^2+1 defined by y^2=x^5+1",
            NONE,
            "base field",
        ),
        ("Quadratic twist of the curve defined by y^2=x^5+x+3", NONE, "not understood"),
        ("NumberField(x^5+x+3)", NONE, "found a number field"),
        ("x^5+x = 3", NONE, "equation"),
        ("y = x^5+x+3", NONE, "must have the form"),
        ("f = x^5+1; h = x^6+x+1", NONE, "does not use it"),
        ("y^2=x^5*z+3*z^5", NONE, "`z`"),
        ("y^2=x^6+t*x^5+t^6", NONE, "needs a modulus"),
        ("169.a.169.1", NONE, "LMFDB"),
    ];
    let check =
        |&(text, options, cause): &(&str, Options, &str)| unless_refused(text, invariants(text, options), cause);
    let wrong: Vec<String> = cases.iter().filter_map(check).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn lists_of_invariants_keep_their_signs_and_their_field() {
    let curve = |text: &str, options| {
        Ok(base(text, options)?
            .reconstruction_from_text(Coordinates::IgusaClebsch, text, &Context::new())?
            .report()
            .to_string())
    };
    let expected = curve("0,-1200,2304,15148", ["101", ""]).unwrap();
    for text in ["0 -1200 2304 15148", "I := [ 0, -1200, 2304, 15148 ];", "[0 : -1200 : 2304 : 15148]"] {
        assert_eq!(curve(text, ["101", ""]).unwrap(), expected, "{text}");
    }
    for text in ["[GF(101) | 0, -1200, 2304, 15148]", "[Mod(0,101), Mod(12,101), Mod(82,101), Mod(99,101)]"] {
        assert_eq!(curve(text, NONE).unwrap(), expected, "{text}");
    }
    for (text, cause) in [("1 2 3 4 -5", "found 5"), ("1 000,2,3", "two ways"), ("Mod(1,7),2,3,4", "two different")] {
        assert_eq!(unless_refused(text, curve(text, ["101", ""]), cause), None);
    }
    let unstated = BaseField::new(Some(&101.into()), None).unwrap().reconstruction_from_text(
        Coordinates::IgusaClebsch,
        "Mod(1,7),2,3,4",
        &Context::new(),
    );
    assert_eq!(unless_refused("Mod(1,7)", unstated, "two different"), None);
}

#[test]
fn a_weil_polynomial_may_be_a_label_or_an_l_polynomial() {
    let expected = weil_polynomial("x^4-4*x^3+22*x^2-76*x+361").unwrap();
    for text in [
        "2.19.ae_w",
        "https://www.lmfdb.org/Variety/Abelian/Fq/2/19/ae_w",
        "1-4x+22x^2-76x^3+361x^4",
        "L := 361*T^4 - 76*T^3 + 22*T^2 - 4*T + 1;",
        "[1,-4,22,-76,361]",
    ] {
        assert_eq!(weil_polynomial(text).unwrap(), expected, "{text}");
    }
    assert_eq!(weil_polynomial("2.101.a_abb").unwrap(), weil_polynomial("x^4-27*x^2+101^2").unwrap());
    assert_eq!(field("2.19.ae_w"), expected.field().unwrap());
    for (text, cause) in [
        ("1.19.ae", "dimension 1"),
        ("2.19.ae", "two coefficients"),
        ("2.19.aae_w", "two coefficients"),
        ("2.19.zz_w", "no isogeny class"),
        ("2.48.b_b", "finite field"),
        ("x^4-4*x^3+22*x^2-76*x+361 mod 5", "characteristic 5"),
    ] {
        assert_eq!(unless_refused(text, weil_polynomial(text), cause), None);
    }
}

#[test]
fn no_field_in_a_list_is_taken_for_a_title_or_a_comment() {
    for line in [
        "QuarticCMField([5,46,449])",
        "%1 = [5, 46, 449]",
        "Qx, x = polynomial_ring(QQ); K, a = number_field(x^4 + 46*x^2 + 449)",
    ] {
        let rows = read_fields(format!("My fields, 2026\n{line}\n5,5,5\n").as_bytes()).unwrap();
        let fields: Vec<CmField> = rows.iter().map(|row| row.field().unwrap()).collect();
        assert_eq!(fields, [field("5,46,449"), field("5,5,5")], "{line}");
    }
    for list in ["small,5,46,449\n5,5,5", "A,B\n150,3,177\n5,5"] {
        let rows = read_fields(list.as_bytes()).unwrap();
        assert_eq!(rows.iter().map(|row| row.field().is_ok()).collect::<Vec<_>>(), [false, true], "{list}");
    }
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn a_model_reads_the_same_affine_homogeneous_or_as_lists(f: [i8; 7], h: [i8; 4]) {
        let form = |c: &[i8], x: &str, z: &str| {
            let terms: Vec<String> = (0..c.len()).map(|i| format!("({})*{x}^{i}*{z}^{}", c[i], c.len() - 1 - i)).collect();
            terms.join("+")
        };
        let equation = |x, y, z| format!("{y}^2+({})*{y} = {}", form(&h, x, z), form(&f, x, z));
        let lists = invariants(&format!("[{f:?},{h:?}]"), NONE).ok();
        for text in [equation("x", "y", "1"), equation("x", "y", "z"), equation("s", "w", "1"), equation("U", "V", "W")] {
            prop_assert_eq!(&invariants(&text, NONE).ok(), &lists, "{}", text);
        }
    }
}

#[test]
fn snippets_of_the_lmfdb_are_read_with_their_comments() {
    let magma = "R<x> := PolynomialRing(Rationals());\nfh := [[0, 0, 0, 0, 1, 1], [1, 1, 0, 1]];\n\
                 f := R![a : a in fh[1]];\nh := R![a : a in fh[2]];\nC := HyperellipticCurve(f, h);";
    let download = format!(
        "// Magma code for working with genus 2 curve 169.a.169.1.\n\n// Define the curve: \n{magma}\n\n\
         // Conductor: \nConductor(LSeries(C));\n\n// Jacobian: \nJ := Jacobian(SimplifiedModel(C));"
    );
    let sage = "R.<x> = PolynomialRing(QQ); C = HyperellipticCurve(R([0, 0, 0, 0, 1, 1]), R([1, 1, 0, 1]))";
    let texts = [
        magma,
        &download,
        &magma.replace('\n', " "),
        &format!("{magma} // minimal equation"),
        &format!("{sage} # minimal equation"),
        &format!("{sage};# it's 169.a.169.1"),
        "R.<x> = QQ[]; fh = [[0,0,0,0,1,1],[1,1,0,1]]; HyperellipticCurve(R(fh[0]), R([c for c in fh[1]]))",
        "_<x> := PolynomialRing(Rationals()); /* f and h */ HyperellipticCurve(x^5+x^4, x^3+x+1); // done",
        "x = QQ['x'].gen(); C = HyperellipticCurve(x^5+x^4, x^3+x+1)",
        "x = PolynomialRing(QQ, 'x').0\nHyperellipticCurve(x^5+x^4, x^3+x+1)",
        "R = QQ['x']; x = gen(R); hyperelliptic_curve(x^5+x^4, x^3+x+1)",
        "HyperellipticCurve(x^5+x^4, # f\n x^3+x+1) # h",
        "y^2 + (x^3+x+1)*y = x^5+x^4,",
        "y^2 + (x^3+x+1)*y = x^5+x^4 + 0.",
        "$y^2 + (x^3+x+1)y = x^5+x^4.$",
    ];
    assert_same(("y^2+(x^3+x+1)*y=x^5+x^4", NONE), &texts.map(|text| (text, NONE)));
    assert_same(("x^5+t*x+1", ["9", ""]), &[("F = GF(9); a = gen(F); x^5 + a*x + 1", NONE)]);
    for text in [
        "K.<a> = NumberField(x^4 + 46*x^2 + 449)  # the field",
        "K<a> := NumberField(x^4 + 46*x^2 + 449); // the field",
        "K = bnfinit(y^4 + 46*y^2 + 449, 1) \\\\ the field",
        "x^4 + 46*x^2 + 449.",
    ] {
        assert_eq!(text.parse::<CmField>().unwrap(), field("5,46,449"), "{text}");
    }

    let refused = [
        ("x^5 + x + 1 // 2", "expected"),
        ("x^5 + x + 1\n//2", "expected"),
        ("x^5 + x + #G", "unexpected character"),
        ("x^5 + x + 1...", "exact"),
        ("L = [x^5+1, x^5+2, x^5+3]; HyperellipticCurve(L[1])", "from 0"),
        ("L := [x^5+1, x^5+2]; HyperellipticCurve(L[3])", "only 2 items"),
    ];
    let wrong: Vec<_> =
        refused.iter().filter_map(|(text, cause)| unless_refused(text, invariants(text, NONE), cause)).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn elements_of_a_field_that_is_not_defined_need_its_prime() {
    let curve = |text: &str, options| {
        Ok(base(text, options)?
            .reconstruction_from_text(Coordinates::IgusaClebsch, text, &Context::new())?
            .report()
            .to_string())
    };
    let elements = "[F(13), F(18), F(-2), F(1/2)]";
    for options in [["101", ""], ["7", "t^2+1"]] {
        assert_eq!(curve(elements, options).unwrap(), curve("13, 18, -2, 1/2", options).unwrap());
    }
    assert_eq!(curve(&format!("F = GF(101); {elements}"), NONE).unwrap(), curve(elements, ["101", ""]).unwrap());
    assert_eq!(unless_refused::<String>(elements, curve(elements, NONE), "give the prime"), None);
}

#[test]
fn a_script_for_sage_builds_the_field_of_the_input() {
    let script = |text: &str| {
        let mut bytes = Vec::new();
        let report = base(text, NONE).unwrap().curve(text).unwrap().describe(&Context::new()).unwrap().report();
        report.write(crate::Format::Sage, &mut bytes).unwrap();
        String::from_utf8(bytes).unwrap()
    };
    assert!(script("F.<a> = GF(49); x^5 + a*x + 1").starts_with("t = GF(ZZ('7')**2, 'a', modulus="));
    assert!(script("y^2 = x^5 + z2*x + 1 over Finite Field in z2 of size 7^2").starts_with("t = GF(ZZ('7')**2).gen()"));
    assert!(script("x^5 + x + 2 over GF(11)").starts_with("t = GF(ZZ('11'))("));
}
