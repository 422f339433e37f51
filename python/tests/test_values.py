"""Inputs, exceptions, `repr` and pickles."""

import copy
import dataclasses
import inspect
import json
import pickle
import pydoc
import random
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import pytest

import g2cm
from g2cm import _curves, _native, _pickle
from g2cm._support import _help, _jobs
from support import BINARY_CURVE, MODULUS

SAMPLE = Path(__file__).parent / "data/version-1.pickle"


def one_of_each() -> list[Any]:
    """Returns the results that the sample pickle holds. The prime and the order fix the curve under any PARI."""
    curve = g2cm.curve("17,150,3177", prime=47653, order=2269202176)
    polynomials = g2cm.class_polynomials("5,46,449", invariants="theta")
    return [
        curve,
        polynomials,
        polynomials.components[0],
        g2cm.verify(curve),
        g2cm.CMField("5,46,449").describe(prime=101),
        g2cm.census(2),
        g2cm.invariants(BINARY_CURVE, modulus=MODULUS),
        g2cm.invariants([Fraction(1, 3), 1, 0, 0, 0, 1]),
        g2cm.reconstruct(moduli=[1, (0, 1), (0, 0, 1)], prime=8),
        g2cm.lift("y^2+(x^3+x+1)*y=x^5+1", 20, prime=2),
        g2cm.endomorphism_ring(BINARY_CURVE, modulus=MODULUS),
        g2cm.curve("5,46,449", prime=8),
        g2cm.cm_curves("5,13,41", over="reflex"),
        g2cm.hilbert(-23, prime=59),
    ]


def test_results_can_be_pickled_copied_and_hashed() -> None:
    results = one_of_each()
    for copies in [pickle.loads(pickle.dumps(results)), copy.deepcopy(results)]:
        assert copies == results
        assert len({*copies, *results}) == len(results)
        assert g2cm.verify(copies[0]).certainty == "proved"


def test_a_pickle_of_version_1_opens() -> None:
    stored = pickle.loads(SAMPLE.read_bytes())
    results = one_of_each()
    assert [type(value) for value in stored] == [type(value) for value in results]
    # The wording of checks may change.
    assert stored[1:3] == results[1:3]
    assert stored[6:8] == results[6:8]
    assert (stored[0].f, stored[0].order, stored[-1].curve) == (results[0].f, 2269202176, results[-1].curve)
    assert g2cm.verify(stored[0]).certainty == "proved"


def test_a_pickle_of_a_later_version_is_refused() -> None:
    with pytest.raises(g2cm.InputError, match="later version"):
        _pickle.restore(_pickle.VERSION + 1, "CMField", {"dab": (5, 46, 449)})


def test_a_pickle_only_claims_a_proof() -> None:
    assert pickle.loads(pickle.dumps(g2cm.class_polynomials("5,13,41", prove=True))).proof_status == "claimed"


def test_a_curve_cannot_be_changed_behind_its_checks() -> None:
    curve = g2cm.curve("5,46,449", bits=32)
    with pytest.raises(dataclasses.FrozenInstanceError):
        curve.order = 1  # type: ignore[misc]
    with pytest.raises((ValueError, TypeError)):
        dataclasses.replace(curve, order=1)  # type: ignore[call-arg]


@pytest.mark.parametrize("bits", [1, 7, 8, 62, 63, 64, 65, 128, 20_000])
def test_numbers_of_any_size_go_in_and_come_out(bits: int) -> None:
    generator = random.Random(bits)
    for c in [2**bits, -(2**bits), Fraction(-generator.getrandbits(bits) - 1, 3**bits)]:
        result = g2cm.invariants([c, 0, 0, 0, 0, 1])
        # The discriminant of x⁵ + c is 5⁵c⁴, and that of the sextic 4f is 4¹⁰ times as large.
        assert result.igusa_clebsch == (0, 0, 0, 4**10 * 5**5 * c**4)
        assert len(repr(result)) < 5000
        assert pickle.loads(pickle.dumps(result)) == result


def test_a_short_form_may_have_numbers_that_are_too_long_for_a_text() -> None:
    a, b = 46 * 4**5000, 449 * 16**5000
    assert g2cm.CMField((a, b)) == g2cm.CMField((5, a, b)) == g2cm.CMField("5,46,449")
    assert g2cm.curve((a, b), bits=32).f == g2cm.curve("5,46,449", bits=32).f


def test_an_empty_modulus_beside_a_weil_polynomial_names_none() -> None:
    assert g2cm.curve(weil="2.9.aj_bl", modulus=()).f == g2cm.curve(weil="2.9.aj_bl").f


def test_repr_is_brief() -> None:
    text = repr(g2cm.hilbert(-100_003))
    assert text.startswith("HilbertPolynomial(discriminant=-100003, class_number=39, invariant='j', coefficients=(")
    assert "bits>" in text
    assert "<28 more>)" in text


@pytest.mark.parametrize(
    "form", ["[5,46,449]", (5, 46, 449), [46, 449], (449, 0, 46, 0, 1), [Fraction(449, 16), 0, Fraction(23, 2), 0, 1]]
)
def test_the_forms_of_a_field(form: object) -> None:
    assert g2cm.CMField(form).dab == (5, 46, 449)


@pytest.mark.parametrize(
    "base",
    [
        {"modulus": [1, 1, 0, 1]},
        {"modulus": MODULUS, "prime": 2},
        {"modulus": (3, 1, 0, 1), "prime": "2^3"},
        {"prime": g2cm.BaseField(characteristic=2, modulus=(1, 1, 0, 1))},
        {"prime": g2cm.BaseField(characteristic=2), "modulus": MODULUS},
    ],
)
def test_the_forms_of_a_curve(base: dict[str, Any]) -> None:
    f = [0, (0, 0, 0, 1), (0, 0, 0, 0, 0, 1), (1, 0, 1), 0, 1]
    expected = g2cm.invariants(BINARY_CURVE, modulus=MODULUS)
    assert g2cm.invariants((f, [0, 1, 1]), **base) == expected
    assert g2cm.invariants(BINARY_CURVE, **base) == expected


QUINTIC = [1, 1, 0, 0, 0, 1]


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: g2cm.CMField("x^4+46*x^2+"), g2cm.InputError, "at character 12"),
        (lambda: g2cm.CMField((13, 46, 449)), g2cm.InputError, "discriminant 5"),
        (lambda: g2cm.CMField([]), g2cm.InputError, "not a quartic"),
        (lambda: g2cm.CMField(449), TypeError, "not int"),
        (lambda: g2cm.CMField((46.0, 449)), TypeError, "float"),
        (lambda: g2cm.curve("5,46,449"), g2cm.InputError, "one of bits, prime, weil"),
        (lambda: g2cm.curve("5,46,449", bits=64, prime=7), g2cm.InputError, "bits and prime"),
        (lambda: g2cm.curve("5,46,449", bits=-1), g2cm.InputError, "bits: the number is negative"),
        (lambda: g2cm.curve("5,46,449", bits=64.0), TypeError, "bits: 'float'"),  # type: ignore[arg-type]
        (lambda: g2cm.curve("5,46,449", bits=64, model="x"), g2cm.InputError, "'quintic'"),  # type: ignore[arg-type]
        (lambda: g2cm.curve("5,46,449", bits=64, threads=0), g2cm.InputError, "threads must"),
        (lambda: g2cm.curve("5,46,449", prime=10**5000), g2cm.InputError, "bits"),
        (lambda: g2cm.curve(bits=64), g2cm.InputError, "give a field"),
        (lambda: g2cm.curves("5,46,449", bits=64), g2cm.InputError, "count"),
        (lambda: g2cm.curves("5,46,449", bit=64), TypeError, "'bit'"),  # type: ignore[call-arg]
        (lambda: g2cm.class_polynomials(curves=[]), g2cm.InputError, "empty"),
        (lambda: g2cm.class_polynomials("5,46,449", prime=7), g2cm.InputError, "belong to curves"),
        (lambda: g2cm.class_polynomials("709,310,17644", memory=10**6), g2cm.OutOfReachError, "budget"),
        (lambda: g2cm.class_polynomials("5,13,41").components[0].h1.fractions(), g2cm.InputError, "not over Q"),
        (lambda: g2cm.invariants(QUINTIC, modulus=[3, 0, 1]), g2cm.InputError, "needs a prime"),
        (lambda: g2cm.invariants(QUINTIC, prime=16, modulus=[1, 1, 1]), g2cm.InputError, "does not fit"),
        (lambda: g2cm.invariants(g2cm.census(2).rows[0], prime=7), g2cm.InputError, "two fields"),
        (lambda: g2cm.invariants([0, 0, 0, 0, 0, 1]), g2cm.InputError, "singular"),
        (lambda: g2cm.load("absent.json"), FileNotFoundError, "absent.json"),
        (lambda: g2cm.save([], "absent/curves.json"), FileNotFoundError, "absent/curves.json"),
        (lambda: g2cm.verify(g2cm.curve("zeta5", bits=32), primes=[11]), g2cm.InputError, "primes belong"),
        (lambda: _native.panic_in_job(_jobs.quiet_job(), "on purpose"), g2cm.InternalError, "bug of g2cm: on purpose"),
    ],
)
def test_exceptions(call: Callable[[], object], kind: type[Exception], words: str) -> None:
    with pytest.raises(kind, match=words) as caught:
        call()
    assert type(pickle.loads(pickle.dumps(caught.value))) is kind


def test_a_forged_curve_fails_its_check() -> None:
    path = Path("curve.json")
    g2cm.save(g2cm.curve("5,46,449", bits=64), path)
    forged = json.loads(path.read_text())
    forged["f"][0] = "1"
    path.write_text(json.dumps(forged))
    with pytest.raises(g2cm.CheckError):
        g2cm.verify(g2cm.load(path))


def test_a_file_is_replaced_only_by_a_complete_result() -> None:
    target, link = Path("old.g2cm"), Path("link.g2cm")
    target.write_text("old")
    target.chmod(0o640)
    link.symlink_to(target)
    with pytest.raises(g2cm.InputError, match="binary"):
        g2cm.save(g2cm.curve("zeta5", bits=32), link)
    assert target.read_text() == "old"

    polynomials = g2cm.class_polynomials("5,13,41")
    g2cm.save(polynomials, link)
    assert g2cm.load(target) == polynomials
    assert target.stat().st_mode & 0o777 == 0o640
    assert sorted(Path().iterdir()) == [link, target]


def test_sizes_and_paths_are_read_as_the_shell_would(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    result = g2cm.class_polynomials("5,46,449", memory="2G", work_dir="~/work")
    assert result == g2cm.class_polynomials("5,46,449", memory="2^31")
    g2cm.save(result, "~/h.json")
    assert g2cm.load("~/h.json") == result
    assert [path.name for path in tmp_path.iterdir()] == ["home"]
    with pytest.raises(g2cm.OutOfReachError, match=r"the budget is 1\.0 MB"):
        g2cm.class_polynomials("5,46,449", memory="1 MB")
    with pytest.raises(g2cm.InputError, match="memory: expected a size"):
        g2cm.class_polynomials("5,46,449", memory="plenty")


def test_h_may_be_a_number() -> None:
    f = [1, 1, 0, 0, 0, 1]
    assert g2cm.invariants((f, 0)) == g2cm.invariants(f)
    assert g2cm.invariants((f, 1), prime=2) == g2cm.invariants((f, [1]), prime=2)


@pytest.mark.parametrize("options", [{"bits": 64}, {"prime": 8}, {"prime": 8, "modulus": "t^3+t^2+1"}])
def test_a_loaded_curve_is_the_saved_one(options: dict[str, Any]) -> None:
    curve = g2cm.curve("5,46,449", **options)
    g2cm.save(curve, "curve.json")
    assert g2cm.load("curve.json") == curve
    assert hash(g2cm.load("curve.json")) == hash(curve)


def test_no_script_holds_curves_over_two_extension_fields() -> None:
    curves = [g2cm.curve("5,46,449", prime=size) for size in (8, 64)]
    for name in ("curves.gp", "curves.sage", "curves.m"):
        with pytest.raises(g2cm.InputError, match="different extension fields"):
            g2cm.save(curves, name)
    g2cm.save(curves, "curves.json")
    assert [path.name for path in Path().iterdir()] == ["curves.json"]


def test_tables_can_be_indexed_and_twists_are_curves() -> None:
    for table in (g2cm.census(2), g2cm.cm_curves("5,10,20")):
        assert (table[0], table[-1], table[1:]) == (next(iter(table)), list(table)[-1], tuple(table)[1:])
    result = pickle.loads(pickle.dumps(g2cm.reconstruct(g2=[0, 0, 0], prime=11)))
    assert len({g2cm.invariants(curve).frobenius for curve in (result, *result.twists)}) == 10


def test_a_curve_over_a_number_field_is_refused() -> None:
    with pytest.raises(g2cm.InputError, match="number fields are not supported"):
        g2cm.invariants(g2cm.cm_curves("5,13,41", over="reflex")[0])


def test_help_explains_every_attribute() -> None:
    classes = [value for name in g2cm.__all__ if dataclasses.is_dataclass(value := getattr(g2cm, name))]
    for cls in classes:
        assert isinstance(cls, type)
        meanings = _help.meanings(cls)
        assert list(meanings) == [field.name for field in dataclasses.fields(cls)]
        assert all(meanings.values()), cls
    assert "A prime factor of the order" in pydoc.render_doc(g2cm.Curve)


def test_curves_takes_the_arguments_of_curve() -> None:
    assert {"field", *_curves._CurveOptions.__optional_keys__} == inspect.signature(g2cm.curve).parameters.keys()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: g2cm.curve("5,46,449", bits=64, modulus=[1, 0, 1]), "cannot be used with a size in bits"),
        (lambda: g2cm.curve("5,46,449", bits=64, modulus=g2cm.BaseField(characteristic=7)), "a size in bits"),
        (lambda: g2cm.curve(bits=64, weil="2.9.aj_bl", modulus="t^2+1"), "bits and weil"),
        (lambda: g2cm.curve("5,46,449", bits=64, min_degree=20), "in place of a field"),
        (lambda: g2cm.class_polynomials("5,46,449", method="2adic", single_root=True), "lll method"),
        (lambda: g2cm.census(2, index=1, max_index=2), "greatest index"),
        (lambda: g2cm.hilbert(-15, bits=64, prime=19), "given prime"),
        (lambda: g2cm.hilbert(-15, order=20), "given prime"),
        (lambda: g2cm.verify(g2cm.class_polynomials("5,13,41"), memory="1G"), "need a proof"),
    ],
)
def test_the_rules_of_the_library_hold_in_python(call: Callable[[], object], words: str) -> None:
    with pytest.raises(g2cm.InputError, match=words):
        call()
