"""Each call agrees with the program, for the same options and seed."""

import json
import pickle
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import pytest

import g2cm
from support import BINARY_CURVE, MODULUS, program


def flags(options: dict[str, Any]) -> list[str]:
    return ["--" + name.replace("_", "-") + ("" if value is True else f"={value}") for name, value in options.items()]


def saved(result: Any, name: str = "result.json") -> str:
    g2cm.save(result, name)
    return Path(name).read_text()


def element_of(text: str) -> dict[int, Fraction]:
    """Returns the coefficients of a printed number, or of a printed polynomial in one letter."""
    terms = {}
    for term in text.replace(" ", "").replace("-", " -").replace("+", " ").split():
        letter = next((c for c in term if c.isalpha()), " ")
        factor, found, power = term.partition(letter)
        coefficient = Fraction(factor + "1" if factor in ("", "-") else factor.rstrip("*"))
        terms[int(power.lstrip("^") or 1) if found else 0] = coefficient
    return {power: c for power, c in terms.items() if c}


def agrees(value: object, printed: object) -> bool:
    if isinstance(value, g2cm.CMField):
        value = value.dab
    if isinstance(printed, list):
        return isinstance(value, tuple) and len(value) == len(printed) and all(map(agrees, value, printed))
    if isinstance(printed, str) and not isinstance(value, str):
        coefficients = value if isinstance(value, tuple) else (value,)
        return {power: c for power, c in enumerate(coefficients) if c != 0} == element_of(printed)
    return value == printed


def assert_agreement(result: object, printed: dict[str, Any], names: str) -> None:
    for name in names.split():
        assert agrees(getattr(result, name), printed[name]), name


def output(*arguments: object) -> Any:
    return json.loads(program(*arguments, "--format", "json"))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"invariants": "igusa", "over": "rational", "factor": True, "integral": True},
        {"invariants": "theta", "method": "analytic", "verify": True},
        {"one_component": True, "method": "2adic", "prove": True, "memory": 10**9, "work_dir": "work", "threads": 1},
    ],
)
def test_class_polynomials(options: dict[str, Any]) -> None:
    result = g2cm.class_polynomials("5,46,449", **options)
    assert Path("work/g2cm-job.txt").exists() == ("work_dir" in options)
    text = program("classpoly", "5,46,449", *flags(options), "--format", "json")
    assert saved(result) == text

    printed = json.loads(text)
    assert_agreement(result, printed, "field invariants separator w_squared points degree")
    for component, shown in zip(result.components, printed["components"], strict=True):
        for polynomial, name in [(component.h1, "H1"), (component.h2_hat, "H2hat"), (component.h3_hat, "H3hat")]:
            assert agrees(polynomial.denominator, shown[name]["denominator"])
            for letter in "uvst":
                numerators = [int(c) for c in shown[name].get(letter, [])]
                assert list(getattr(polynomial, letter)) == numerators or not any(numerators)


def test_theta_class_invariants_with_functions_of_their_own() -> None:
    result = g2cm.class_polynomials("15,37", invariants="theta", prove=True)
    printed = json.loads(program("classpoly", "15,37", "--invariants", "theta", "--format", "json"))
    assert result.proof_status == "proved"
    assert pickle.loads(pickle.dumps(result)) == result
    for component, shown in zip(result.components, printed["components"], strict=True):
        assert list(component.formulas) == shown["functions"]["formulas"]
        assert len(component.polynomials) == 5
        assert [str(c) for c in component.further_hats[1].u] == shown["H5hat"]["u"]


def test_class_polynomials_of_a_curve() -> None:
    result = g2cm.class_polynomials(curves=[BINARY_CURVE], modulus=MODULUS, method="lll", single_root=True)
    arguments = ["--curve", BINARY_CURVE, "--modulus", MODULUS, "--method", "lll", "--single-root"]
    assert saved(result) == program("classpoly", *arguments, "--format", "json")
    assert result.components[0].contains_curve


@pytest.mark.parametrize(
    ("field", "options"),
    [
        ("5,46,449", {"bits": 128, "seed": 7}),
        ("5,46,449", {"bits": 40, "twist_secure": True, "seed": 2**64 - 1, "invariants": "theta", "method": "2adic"}),
        ("5,46,449", {"bits": 64, "model": "rosenhain", "max_cofactor": 4096}),
        ("17,150,3177", {"prime": 47653, "order": 2269202176}),
        ("zeta5", {"bits": 256, "embedding_degree": 5, "subgroup_order": 2**61 - 1}),
        (None, {"weil": "x^4-4*x^3+22*x^2-76*x+361"}),
        ("5,46,449", {"prime": "GF(2^9)"}),
        ("5,46,449", {"modulus": MODULUS}),
        (None, {"weil": "2.9.aj_bl", "modulus": "t^2+1"}),
        (None, {"min_degree": 20, "bits": 64}),
    ],
)
def test_curve(field: str | None, options: dict[str, Any]) -> None:
    result = g2cm.curve(field, **options)
    text = program("curve", *([field] if field else []), *flags(options), "--format", "json")
    assert saved(result) == text
    printed = {"h": [], "q": result.p} | json.loads(text)
    assert_agreement(result, printed, "field p q f h order subgroup_order cofactor twist_order frobenius seed")
    assert result.generator is not None
    assert agrees((result.generator.u, result.generator.v), printed["generator"])


def test_a_modulus_by_its_coefficients() -> None:
    expected = g2cm.curve(weil="2.9.aj_bl", modulus="t^2+1")
    assert g2cm.curve(weil=expected.frobenius, modulus=[-2, 0, 1]) == expected
    assert g2cm.curve(expected.field, prime=expected.base_field, order=expected.order).base_field.modulus == (1, 0, 1)


def test_a_list_of_zeros_and_ones_as_modulus_reduces_the_curve_modulo_two() -> None:
    curve = "y^2+(x^2+x)*y={}*x^5+t^6*x^3+t^5*x^2+t^3*x"
    expected = g2cm.invariants(curve.format(1), modulus="t^3+t+1")
    assert g2cm.invariants(curve.format(3), modulus=[1, 1, 0, 1]) == expected


@pytest.mark.parametrize("field", ["zeta8", (0, 1), [1, 0, 0, 0, 1]])
def test_the_field_of_the_eighth_roots_of_unity(field: object) -> None:
    assert saved(g2cm.curve(field, bits=32)) == program("curve", "zeta8", "--bits=32", "--format=json")


def test_several_curves() -> None:
    polynomials = g2cm.class_polynomials("5,46,449")
    expected = program("curve", "5,46,449", "--bits=64", "--count=3", "--format=csv")
    assert saved(g2cm.curves(polynomials, bits=64, count=3), "curves.csv") == expected
    every = g2cm.curves(weil=[361, -76, 22, -4, 1])
    assert saved(every) == program("curve", "--weil=x^4-4*x^3+22*x^2-76*x+361", "--all", "--format=json")
    assert [curve.f for curve in g2cm.load_all("result.json") if isinstance(curve, g2cm.Curve)] == [c.f for c in every]


@pytest.mark.parametrize("extension", ["txt", "json", "jsonl", "gp", "sage", "m", "g2cm"])
def test_convert(extension: str) -> None:
    program("classpoly", "5,46,449", "--prove", "-o", "h.g2cm")
    program("convert", "h.g2cm", "--over=rational", "--integral", "-o", f"expected.{extension}")
    stored = g2cm.load("h.g2cm")
    assert isinstance(stored, g2cm.ClassPolynomials)
    assert stored.proof_status == "claimed"
    g2cm.save(stored.over_rationals().integral(), f"own.{extension}")
    assert Path(f"own.{extension}").read_bytes() == Path(f"expected.{extension}").read_bytes()


@pytest.mark.parametrize(
    ("command", "options", "arguments"),
    [
        ("classpoly zeta5", {"primes": [11], "seed": 3}, "--prime=11 --seed=3"),
        ("classpoly 5,46,449", {"prove": True, "work_dir": "work", "memory": 10**9}, "--prove"),
        ("curve 5,46,449 --bits=64", {}, ""),
        ("curve 5,46,449 --bits=64", {"prove": True}, "--prove"),
    ],
)
def test_verify(command: str, options: dict[str, Any], arguments: str) -> None:
    program(*command.split(), "-o", "stored.json")
    result = g2cm.verify(g2cm.load("stored.json"), **options)
    printed = output("verify", "stored.json", *arguments.split())
    assert result.summary == printed["summary"]
    assert [check.description for check in result.checks] == printed["checks"]


def test_field() -> None:
    result = g2cm.CMField("17,150,3177").describe(prime=47653)
    printed = output("field", "17,150,3177", "--prime=47653")
    assert_agreement(result, printed, " ".join(vars(result).keys() - {"at_prime", "certainty", "left_out"}))
    assert result.at_prime is not None
    assert_agreement(result.at_prime, {"q": printed["p"]} | printed, " ".join(vars(result.at_prime)))


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"min_degree": 3, "max_degree": 20, "max_index": 8, "sort": "index", "reverse": True, "limit": 4},
        {"index": 4, "prime_order": True},
        {"primitive": True, "sort": "discriminant"},
    ],
)
def test_census(options: dict[str, Any]) -> None:
    rows = output("census", "--degree=3", *flags(options))
    assert rows
    for row, printed in zip(g2cm.census(3, **options), rows, strict=True):
        assert_agreement(row, printed, "a1 a2 field galois_type class_number degree index prime_order curves modulus")
        assert g2cm.invariants(row) == g2cm.invariants(printed["curve"], modulus=printed["modulus"])


@pytest.mark.parametrize(
    ("function", "command", "options", "names"),
    [
        (g2cm.invariants, "invariants", {"curve": "y^2+(x+2)*y=x^6+3*x+5/7"}, "igusa igusa_clebsch absolute_streng"),
        (
            g2cm.invariants,
            "invariants",
            {"curve": "x^5+t*x+1", "prime": "7^2"},
            "absolute_igusa g2 clebsch absolute_kohel absolute_wamelen frobenius order p_rank",
        ),
        (g2cm.endomorphism_ring, "endo", {}, "frobenius field index maximal not_maximal_at undecided_at"),
        (g2cm.lift, "lift", {"precision": 100}, "bits modulus absolute rosenhain"),
        (g2cm.lift, "lift", {"precision": 30, "method": "agm", "invariants": "igusa"}, "absolute rosenhain"),
    ],
)
def test_given_curves(function: Callable[..., object], command: str, options: dict[str, Any], names: str) -> None:
    if "curve" not in options:
        options = {"curve": BINARY_CURVE, "modulus": MODULUS, **options}
    assert_agreement(function(**options), output(command, *flags(options)), names)


@pytest.mark.parametrize(
    ("options", "arguments"),
    [
        ({"igusa_clebsch": [0, -1200, 2304, 15148], "prime": 101}, "--igusa-clebsch=0,-1200,2304,15148 --prime=101"),
        ({"absolute_igusa": [500, 1260, 1148], "prime": 1609}, "--absolute-igusa=500,1260,1148 --prime=1609"),
        ({"absolute_streng": [1, 2, 3], "prime": 101}, "--absolute-streng=1,2,3 --prime=101"),
        ({"igusa_clebsch": [0, 0, 0, 3125]}, "--igusa-clebsch=0,0,0,3125"),
        ({"igusa_clebsch": [1, 2, 3, 4]}, "--igusa-clebsch=1,2,3,4"),
        ({"igusa": [0, 0, 0, 0, (0, 1)], "prime": 121}, "--igusa=0,0,0,0,t --prime=121"),
        ({"moduli": [1, (0, 1), (0, 0, 1)], "modulus": [1, 1, 0, 1]}, f"--moduli=1,t,t^2 --modulus={MODULUS}"),
        ({"normal_form": [1, (0, 1), (1, 1)], "modulus": "GF(8)"}, "--normal-form=1,t,t+1 --modulus=GF(8)"),
    ],
)
def test_reconstruct(options: dict[str, Any], arguments: str) -> None:
    result = g2cm.reconstruct(**options)
    printed = output("reconstruct", *arguments.split())
    assert_agreement(result, printed, "f h")
    assert agrees(tuple(twist.f for twist in result.twists), printed.get("twists", []))


@pytest.mark.parametrize(("field", "over"), [("5,10,20", "rational"), ("5,13,41", "reflex")])
def test_cm_curves(field: str, over: Any) -> None:
    result = g2cm.cm_curves(field, over=over)
    assert result
    for curve, printed in zip(result, output("curve", field, "--over", over), strict=True):
        assert_agreement(curve, printed, "f h")


def test_a_claimed_order() -> None:
    curve = g2cm.curve("5,46,449", bits=64)
    assert g2cm.invariants(curve, order=curve.order).proved
    with pytest.raises(g2cm.CheckError):
        g2cm.invariants(curve, order=curve.order + 2)


@pytest.mark.parametrize(
    "options",
    [{"invariant": "u"}, {"method": "2adic", "bits": 64, "seed": 5}, {"method": "analytic", "prime": 59, "order": 72}],
)
def test_hilbert(options: dict[str, Any]) -> None:
    result = g2cm.hilbert(-23, **options)
    printed = output("hilbert", "-23", *flags(options))
    assert agrees(result.coefficients, printed["H"])
    assert (result.curve is not None) == ("p" in printed)
    if result.curve is not None:
        assert_agreement(result.curve, printed, " ".join(vars(result.curve)))
