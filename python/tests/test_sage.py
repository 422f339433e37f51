"""Sage's objects in and out, with Sage as the judge. These are skipped without Sage."""

import pickle
import re
from pathlib import Path

import pytest

import g2cm
from support import BINARY_CURVE, MODULUS, ROOT, program, python

sage = pytest.importorskip("sage.all")
x = sage.polygen(sage.QQ)


def test_the_example_of_the_docs() -> None:
    [example] = re.findall(r"```sage\n(.*?)```", (ROOT / "docs/python.md").read_text(encoding="utf-8"), re.DOTALL)
    python(f"from sage.all import *; from sage.repl.preparse import preparse_file; exec(preparse_file({example!r}))")


def test_fields() -> None:
    f = x**4 + 46 * x**2 + 449
    real = sage.QuadraticField(5, "r")
    relative = real.extension(sage.polygen(real) ** 2 + 23 + 4 * real.gen(), "b")
    forms = [f, f(x / 3 + 1), sage.NumberField(f(x - 2), "a"), relative, sage.SR(f), (sage.ZZ(46), sage.QQ(449))]
    assert {g2cm.CMField(form).dab for form in forms} == {(5, 46, 449)}
    assert g2cm.CMField(sage.CyclotomicField(5)).is_cyclic

    data = g2cm.CMField(f).describe(prime=sage.ZZ(101)).sage()
    assert data["field"].class_number() == data["class_number"]
    assert data["field"].discriminant() == data["discriminant"]
    assert data["fundamental_unit"].norm() == 1


@pytest.mark.parametrize("size", [7, 8, 9, 49, 2**10])
def test_curves_over_finite_fields(size: int) -> None:
    sage.set_random_seed(size)
    field = sage.GF(size) if size == 7 else sage.GF(size, "z", modulus="random")
    t = sage.polygen(field)
    curve = sage.HyperellipticCurve(t**5 + field.gen() * t**3 + t, t**2 + t)
    data = g2cm.invariants(curve).sage()
    if size < 100:
        assert data["frobenius"] == curve.frobenius_polynomial()
    if field.characteristic() > 5:
        assert data["igusa_clebsch"] == list(curve.igusa_clebsch_invariants())
        assert data["clebsch"] == list(curve.clebsch_invariants())
        assert data["absolute_kohel"] == list(curve.absolute_igusa_invariants_kohel())
        assert data["absolute_wamelen"] == list(curve.absolute_igusa_invariants_wamelen())
    assert g2cm.invariants(curve, prime=field) == g2cm.invariants(curve.hyperelliptic_polynomials(), prime=size)
    with pytest.raises(g2cm.InputError, match="two fields"):
        g2cm.invariants(curve, prime=11)


def test_reconstruction() -> None:
    field = sage.GF(11**3, "t")
    t = sage.polygen(field)
    curve = sage.HyperellipticCurve(t**6 + field.gen() * t**2 + t + 3)
    result = g2cm.reconstruct(igusa_clebsch=curve.igusa_clebsch_invariants()).sage()
    assert result.absolute_igusa_invariants_kohel() == curve.absolute_igusa_invariants_kohel()
    for options in [
        {"clebsch": curve.clebsch_invariants()},
        {"absolute_kohel": curve.absolute_igusa_invariants_kohel()},
        {"absolute_wamelen": curve.absolute_igusa_invariants_wamelen()},
    ]:
        for twist in g2cm.reconstruct(**options).twists:
            assert twist.sage().absolute_igusa_invariants_kohel() == curve.absolute_igusa_invariants_kohel()


@pytest.mark.parametrize("arguments", [(7,), (49,), (49, "a"), (49, "t"), (8, "b")])
def test_results_are_over_the_field_of_the_input(arguments: tuple[object, ...]) -> None:
    field = sage.GF(*arguments)
    t = sage.polygen(field)
    data = g2cm.invariants(sage.HyperellipticCurve(t**5 + field.gen() * t**3 + t, t**2 + t))
    result = g2cm.reconstruct(g2=data.sage()["g2"])
    for own in (result, pickle.loads(pickle.dumps(result)), *result.twists):
        assert own.sage().base_ring() is field
    if field.order() == 8:
        assert g2cm.curve("5,46,449", prime=field).sage().base_ring() is field


def test_results_and_scripts_are_over_the_fields_that_a_user_builds() -> None:
    elliptic = g2cm.hilbert(-23, bits=64).curve
    assert elliptic is not None
    own = elliptic.sage()
    assert own.is_isomorphic(sage.EllipticCurve(sage.GF(elliptic.p), own.a_invariants()))

    curve = g2cm.curve("5,46,449", bits=64)
    assert curve.sage().base_ring() is sage.GF(curve.p)
    for arguments, field in [
        (["curve", "5,46,449", "--bits", "64"], sage.GF(curve.p)),
        (["curve", "5,46,449", "--prime", "8"], sage.GF(8, "t")),
        (["curve", "5,46,449", "--prime", "GF(8, 'b')"], sage.GF(8, "b")),
        (["reconstruct", "--g2", "F.<a> = GF(49); [1, a, 3]"], sage.GF(49, "a")),
    ]:
        names = dict(vars(sage))
        exec(program(*arguments, "--format", "sage"), names)
        assert names["f"].base_ring() is field


def test_orders_vectors_and_constants() -> None:
    field = sage.NumberField(x**4 + 46 * x**2 + 449, "a")
    expected = g2cm.curve("5,46,449", bits=32)
    assert g2cm.curve(field.maximal_order(), bits=32) == g2cm.curve(sage.vector([46, 449]), bits=32) == expected
    assert g2cm.invariants((x**5 + x + 1, sage.ZZ(0))) == g2cm.invariants((x**5 + x + 1, 0 * x))
    with pytest.raises(g2cm.InputError, match="not maximal"):
        g2cm.CMField(field.order(field.gen()))
    with pytest.raises(g2cm.InputError, match="quartic"):
        g2cm.curve(449 * x + 46, bits=32)
    with pytest.raises(g2cm.InputError, match="number fields are not supported"):
        g2cm.invariants(sage.polygen(field) ** 5 + field.gen())


def test_curves_over_extensions_and_number_fields() -> None:
    result = g2cm.curve("5,46,449", prime=sage.GF(8))
    assert result.sage().frobenius_polynomial()(1) == result.order

    [[h1, _, _]] = g2cm.class_polynomials("5,13,41", over="rational").sage()
    for curve in g2cm.cm_curves("5,13,41", over="reflex").sage():
        i2, i4, i6, i10 = curve.igusa_clebsch_invariants()
        assert h1(i4 * (i2 * i4 - 3 * i6) / 2 / i10) == 0

    i2, i4, i6, i10 = g2cm.reconstruct(igusa_clebsch=[1, 2, 3, 4]).sage().igusa_clebsch_invariants()
    assert (i4 / i2**2, i6 / i2**3, i10 / i2**5) == (2, 3, 4)


def test_a_modulus_names_its_prime() -> None:
    t = sage.polygen(sage.GF(7))
    assert g2cm.invariants("x^5+t*x+1", modulus=t**2 + 1) == g2cm.invariants("x^5+t*x+1", prime=7, modulus="t^2+1")


@pytest.mark.parametrize("ring", [sage.RR, sage.Zmod(15), sage.Qp(7)])
def test_other_rings_are_refused(ring: object) -> None:
    with pytest.raises(TypeError, match="not an element of"):
        g2cm.invariants((x**5 + x + 1).change_ring(ring))


@pytest.mark.parametrize("options", [{}, {"over": "rational"}, {"invariants": "theta"}])
def test_class_polynomials_equal_those_of_the_script(options: dict[str, str]) -> None:
    result = g2cm.class_polynomials("17,54,457", factor=True, **options)  # type: ignore[arg-type]
    g2cm.save(result, "h.sage")
    names = dict(vars(sage))
    exec(Path("h.sage").read_text(), names)
    assert result.sage() == names["classpols"]


def test_other_results() -> None:
    result = g2cm.hilbert(sage.ZZ(-23), bits=sage.ZZ(32), seed=sage.ZZ(1))
    assert result.sage() == sage.hilbert_class_polynomial(-23)
    assert result.curve is not None
    assert result.curve.sage().order() == result.curve.order

    table = g2cm.census(2)
    assert [abs(curve.frobenius_polynomial()[3]) for curve in table.sage()] == [row.a1 for row in table]

    ring = g2cm.endomorphism_ring(BINARY_CURVE, modulus=MODULUS).sage()
    assert ring["frobenius"].roots(ring["field"])


def test_a_lift_is_a_root_of_the_class_polynomial() -> None:
    [[h1, _, _]] = g2cm.class_polynomials("5,46,449", over="rational", integral=True).sage()
    i1 = g2cm.lift(BINARY_CURVE, 200, modulus=MODULUS).sage()["absolute"][0]
    assert i1.precision_absolute() == 200
    assert h1(i1).valuation() > 100


def test_parallel() -> None:
    field = g2cm.CMField("5,46,449")
    expected = {bits: g2cm.curve(field, bits=bits) for bits in (32, 48)}
    work = sage.parallel(ncpus=2)(lambda bits: g2cm.curve(field, bits=bits))
    assert {arguments[0]: curve for (arguments, _), curve in work(list(expected))} == expected
