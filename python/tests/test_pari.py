"""The objects of cypari2 as input."""

import pytest

import g2cm

pari = pytest.importorskip("cypari2").Pari()


@pytest.mark.parametrize(
    "text",
    ["x^4+46*x^2+449", "y^4/3+46/3*y^2+449/3", "[5,46,449]", "nfinit(x^4+46*x^2+449)", "bnfinit(y^4+46*y^2+449)"],
)
def test_fields(text: str) -> None:
    assert g2cm.CMField(pari(text)).dab == (5, 46, 449)
    assert g2cm.curve(pari(text), bits=pari(32)) == g2cm.curve("5,46,449", bits=32)


@pytest.mark.parametrize(
    ("text", "own", "options"),
    [
        ("x^5+x/2+1", "x^5+x/2+1", {}),
        ("[x^5+x^4, x^3+x+1]", "[x^5+x^4, x^3+x+1]", {}),
        ("[x^5+x, 1]", "[x^5+x, 1]", {}),
        ("Mod(1,7)*(x^6+x+1)", "x^6+x+1", {"prime": 7}),
        ("x^5+ffgen(Mod(1,7)*(a^2+1))*x+1", "x^5+t*x+1", {"prime": 7, "modulus": "t^2+1"}),
        ("x^5+Mod(a,Mod(1,7)*(a^2+1))*x+1", "x^5+t*x+1", {"prime": 7, "modulus": "t^2+1"}),
    ],
)
def test_curves(text: str, own: str, options: dict[str, object]) -> None:
    assert g2cm.invariants(pari(text)) == g2cm.invariants(own, **options)  # type: ignore[arg-type]


def test_other_arguments() -> None:
    expected = g2cm.invariants("x^5+t*x+1", prime=7, modulus="t^2+1")
    assert g2cm.invariants("x^5+t*x+1", modulus=pari("Mod(1,7)*(t^2+1)")) == expected
    assert g2cm.invariants("x^5+t*x+1", prime=pari("ffgen(Mod(1,7)*(t^2+1))")) == expected
    assert g2cm.curve(weil=pari("x^4-4*x^3+22*x^2-76*x+361")).order == 304
    assert g2cm.reconstruct(g2=pari("[1,2,3]*Mod(1,11)")) == g2cm.reconstruct(g2=[1, 2, 3], prime=11)
    with pytest.raises(g2cm.InputError, match="number fields are not supported"):
        g2cm.invariants(pari("x^5+Mod(a,a^2-5)*x+1"))
    with pytest.raises(TypeError, match="t_REAL"):
        g2cm.invariants(pari("x^5+0.5"))
    with pytest.raises(g2cm.InputError, match="quartic"):
        g2cm.curve(pari("449*x+46"), bits=32)
