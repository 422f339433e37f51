//! The ways to name a point of the moduli space, among them the absolute invariants of other programs, and the way from
//! each to Igusa's J2, J4, J6, J8, J10.
//!
//! Only Igusa's invariants and the G2 invariants name every point in every characteristic. So each other conversion
//! first refuses the values that name no point, or more than one.

use super::binary::{Moduli, iterated_sqrt};
use super::invariants::{AbsoluteInvariants, Clebsch, Igusa, IgusaClebsch};
use crate::arith::finite::binary::BinaryField;
use crate::arith::ring::{El, Ring};
use crate::error::{Result, bail, ensure};

/// A way to name a point of the moduli space.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coordinates {
    /// Igusa's invariants J2, J4, J6, J8, J10, which serve in every characteristic.
    Igusa,
    /// The Igusa–Clebsch invariants I2, I4, I6, I10. They do not serve in characteristics 2 and 3.
    IgusaClebsch,
    /// The symmetric functions s1, s2, s3 of the a, b, c of y² + y = a·x + b/x + c/(x + 1), in characteristic 2.
    Moduli,
    /// The coefficients a, b, c of the normal form y² + y = a·x + b/x + c/(x + 1), in characteristic 2.
    NormalForm,
    /// Igusa's absolute invariants J2⁵/J10, J2³·J4/J10, J2²·J6/J10, where J2 ≠ 0. They do not serve in characteristic
    /// 2.
    AbsoluteIgusa,
    /// Streng's absolute invariants I4·I6′/I10, I2·I4²/I10, I4⁵/I10², where I6′ = (I2·I4 − 3·I6)/2 and I4 ≠ 0. They do
    /// not serve in characteristics 2 and 3.
    AbsoluteStreng,
    /// The G2 invariants of the LMFDB, Magma and Hecke. Over every field, each triple names one point.
    ///
    /// They are J2⁵/J10, J2³·J4/J10, J2²·J6/J10; or 0, J4⁵/J10², J4·J6/J10 if J2 = 0; or 0, 0, J6⁵/J10³ if J4 = 0 too.
    /// In characteristic 2 they are those of Cardona, Nart and Pujolàs.
    G2,
    /// Clebsch's invariants A, B, C, D, as in Sage. They do not serve in characteristics 2, 3 and 5.
    Clebsch,
    /// Kohel's absolute invariants I4·I6/I10, I2³·I4/I10, I2²·I6/I10, of which none may be zero. They do not serve in
    /// characteristics 2 and 3.
    AbsoluteKohel,
    /// Van Wamelen's absolute invariants I2⁵/I10, I2³·I4/I10, I2²·I6/I10, where I2 ≠ 0. They do not serve in
    /// characteristics 2 and 3.
    AbsoluteWamelen,
}

/// The values of some [`Coordinates`], which are read only once it is known how many there must be.
pub(crate) trait ReadValues<F: Ring> {
    /// Returns the values as N elements of the field. It fails if they cannot be read, or if there are not N of them.
    fn read<const N: usize>(&self) -> Result<[El<F>; N]>;
}

impl Coordinates {
    /// Returns the point of the moduli space over `field` that has these values of the coordinates.
    ///
    /// It fails if the coordinates do not serve in this characteristic, or if the values name no smooth curve or more
    /// than one.
    pub(crate) fn point<F: Ring>(self, field: &F, values: &impl ReadValues<F>) -> Result<Igusa<F>> {
        match self {
            Self::Igusa => from_igusa(values.read()?),
            Self::IgusaClebsch => {
                require_igusa_clebsch(field, "Igusa-Clebsch invariants")?;
                from_igusa_clebsch(IgusaClebsch::new(values.read()?))
            }
            Self::Clebsch => {
                let cause = "Clebsch's invariants are not defined in the characteristics 2, 3 and 5";
                ensure!(!field.int(30).is_zero(), Input, "{cause}; give Igusa's J2,J4,J6,J8,J10");
                from_igusa_clebsch(Clebsch::new(values.read()?).igusa_clebsch())
            }
            Self::G2 => Ok(Igusa::from_g2(&values.read()?)),
            Self::AbsoluteKohel => from_absolute_kohel(values.read()?),
            Self::AbsoluteWamelen => from_absolute_wamelen(&values.read()?),
            Self::AbsoluteIgusa => from_absolute_igusa(values.read()?),
            Self::AbsoluteStreng => from_absolute_streng(values.read()?),
            Self::Moduli | Self::NormalForm if !field.int(2).is_zero() => {
                bail!(Input, "(s1, s2, s3) and the normal form belong to characteristic 2")
            }
            Self::Moduli => from_moduli(values.read()?),
            Self::NormalForm => {
                let [a, b, c] = values.read()?;
                from_moduli([&a + &b + &c, &a * &b + (&a + &b) * &c, a * b * c])
            }
        }
    }

    /// Returns the definition in words of a triple of absolute invariants, or `None` for other coordinates. A result
    /// states it because any triple names some curve, so a triple in another convention gives a wrong curve and no
    /// error.
    pub(crate) fn convention(self) -> Option<&'static str> {
        match self {
            Self::AbsoluteIgusa => Some(
                "Igusa's absolute invariants J2^5/J10, J2^3*J4/J10, J2^2*J6/J10; not Streng's, and not the quotients \
                 I2^5/I10, I2^3*I4/I10, I2^2*I6/I10 of the Igusa-Clebsch invariants",
            ),
            Self::AbsoluteStreng => Some(
                "Streng's absolute invariants I4*I6'/I10, I2*I4^2/I10, I4^5/I10^2, where I6' = (I2*I4 - 3*I6)/2; not \
                 Igusa's, and not Kohel's I4*I6/I10, I2^3*I4/I10, I2^2*I6/I10",
            ),
            Self::G2 => Some(
                "the G2 invariants of the LMFDB and Magma: those of Cardona and Quer, or in characteristic 2 of Cardona, \
                 Nart and Pujolas",
            ),
            Self::AbsoluteKohel => {
                Some("Kohel's absolute invariants I4*I6/I10, I2^3*I4/I10, I2^2*I6/I10; not van Wamelen's or Streng's")
            }
            Self::AbsoluteWamelen => {
                Some("van Wamelen's absolute invariants I2^5/I10, I2^3*I4/I10, I2^2*I6/I10; not Kohel's or Igusa's")
            }
            Self::Igusa | Self::IgusaClebsch | Self::Clebsch | Self::Moduli | Self::NormalForm => None,
        }
    }
}

impl<R: Ring> Igusa<R> {
    /// Returns the G2 invariants over a field whose characteristic is not 2 [Cardona–Quer 2005]. They determine the
    /// point.
    pub(crate) fn g2(&self) -> [El<R>; 3] {
        let Self { j2, j4, j6, j10, .. } = self;
        let zero = j10.ring.int(0);
        if !j2.is_zero() {
            self.absolute()
        } else if !j4.is_zero() {
            [zero, j4.pow(5) / j10.square(), j4 * j6 / j10]
        } else {
            [zero.clone(), zero, j6.pow(5) / j10.pow(3)]
        }
    }

    /// Returns a point with these G2 invariants, over any field. Every triple has one.
    ///
    /// Derived here: substituting each of these points into the definitions gives the triple back.
    fn from_g2([g1, g2, g3]: &[El<R>; 3]) -> Self {
        let [zero, one] = [0, 1].map(|n| g1.ring.int(n));
        let is_binary = g1.ring.int(2).is_zero();
        let first_nonzero = [g1, g2, g3].iter().position(|g| !g.is_zero());
        let with_j8 =
            |j2: El<R>, j4: El<R>, j6: El<R>, j10| Self { j8: (&j2 * &j6 - j4.square()) / 4, j2, j4, j6, j10 };
        match (first_nonzero, is_binary) {
            (None, _) => Self::new([0, 0, 0, 0, 1].map(|n| g1.ring.int(n))),
            (Some(0), false) => with_j8(g1.clone(), g1 * g2, g1.square() * g3, g1.pow(4)),
            (Some(1), false) => with_j8(zero, g2.clone(), g2 * g3, g2.square()),
            (Some(_), false) => with_j8(zero.clone(), zero, g3.square(), g3.pow(3)),
            (Some(0), true) => {
                Self::new([one, g3.square(), g3.pow(4), g2.square() + g3.pow(8) + g3.pow(6), g1.square()])
            }
            (Some(1), true) => Self::new([zero.clone(), zero, g2.square(), g3.pow(8), g2.pow(4)]),
            (Some(_), true) => Self::new([zero.clone(), zero.clone(), zero, g3.pow(4), g3.pow(3)]),
        }
    }
}

impl Igusa<BinaryField> {
    /// Returns the G2 invariants in characteristic 2 [CNP 2005], in the order of Magma. The three cases have 2-rank 2,
    /// 1 and 0.
    pub(crate) fn binary_g2(&self) -> [El<BinaryField>; 3] {
        let Self { j2, j4, j6, j8, j10 } = self;
        let field = &j10.ring;
        let [root, eighth_root] = [1, 3].map(|count| move |x| iterated_sqrt(&x, count));
        if !j2.is_zero() {
            let ratio = j4 / j2.square();
            [j10 / j2.pow(5), j8 / j2.pow(4) + ratio.pow(4) + ratio.pow(3), ratio].map(root)
        } else if !j6.is_zero() {
            [field.int(0), root(j10.pow(3) / j6.pow(5)), eighth_root(j8 * j10.pow(4) / j6.pow(8))]
        } else {
            [field.int(0), field.int(0), eighth_root(j8.pow(5) / j10.pow(4))]
        }
    }
}

impl<R: Ring> IgusaClebsch<R> {
    /// Returns the absolute invariants I2⁵/I10, I2³·I4/I10 and I2²·I6/I10 of [van Wamelen 1999].
    pub(crate) fn wamelen(&self) -> [El<R>; 3] {
        let Self { i2, i4, i6, i10 } = self;
        [i2.pow(5) / i10, i2.pow(3) * i4 / i10, i2.square() * i6 / i10]
    }

    /// Returns the absolute invariants I4·I6/I10, I2³·I4/I10 and I2²·I6/I10 of Kohel's Echidna.
    pub(crate) fn kohel(&self) -> [El<R>; 3] {
        let [_, second, third] = self.wamelen();
        [&self.i4 * &self.i6 / &self.i10, second, third]
    }
}

/// Returns the point with these J2, …, J10. It fails unless 4·J8 = J2·J6 − J4² and J10 ≠ 0.
fn from_igusa<F: Ring>([j2, j4, j6, j8, j10]: [El<F>; 5]) -> Result<Igusa<F>> {
    ensure!(&j8 * 4 == &j2 * &j6 - j4.square(), Input, "these are not Igusa invariants: 4*J8 is not J2*J6 - J4^2");
    ensure!(!j10.is_zero(), Input, "J10 is zero, so the curve would be singular");
    Ok(Igusa { j2, j4, j6, j8, j10 })
}

/// Returns the point with these Igusa–Clebsch invariants. It fails if I10 = 0.
fn from_igusa_clebsch<F: Ring>(invariants: IgusaClebsch<F>) -> Result<Igusa<F>> {
    ensure!(!invariants.i10.is_zero(), Input, "I10 is zero, so the curve would be singular");
    Ok(invariants.igusa())
}

/// Fails in characteristics 2 and 3, with a message about the invariants called `name`. Modulo 2, I2, I4, I6 and I10
/// all vanish. Modulo 3, none of them depends on J6.
fn require_igusa_clebsch<F: Ring>(field: &F, name: &str) -> Result<()> {
    for p in [2, 3] {
        ensure!(
            !field.int(p).is_zero(),
            Input,
            "{name} do not determine a curve in characteristic {p}; give Igusa's J2,J4,J6,J8,J10"
        );
    }
    Ok(())
}

/// Fails if `leading` is zero: the one of the absolute invariants of `author` that vanishes exactly with the invariant
/// `name`.
///
/// The two `others` must then be zero too, as the words `rule` say, or else no curve has them. And the triple 0, 0, 0
/// belongs to many curves, so that message asks for the invariants `instead`.
fn require_nonzero<F: Ring>(
    leading: &El<F>,
    others: [&El<F>; 2],
    [author, name, instead]: [&str; 3],
    rule: &str,
) -> Result<()> {
    ensure!(
        !leading.is_zero() || others.iter().all(|value| value.is_zero()),
        Input,
        "no curve has these absolute invariants of {author}: {rule}; check their order and their convention"
    );
    ensure!(
        !leading.is_zero(),
        Input,
        "every curve with {name} = 0 has the absolute invariants 0,0,0 of {author}; give {instead}"
    );
    Ok(())
}

/// Returns the point with these absolute invariants of Igusa. It fails if J2 = 0, and elsewhere they are the G2
/// invariants.
fn from_absolute_igusa<F: Ring>([i1, i2, i3]: [El<F>; 3]) -> Result<Igusa<F>> {
    ensure!(
        !i1.ring.int(2).is_zero(),
        Input,
        "Igusa's absolute invariants do not determine a curve in characteristic 2, where they say nothing of J8; \
         give J2,J4,J6,J8,J10, or the moduli s1,s2,s3"
    );
    let rule = "if J2^5/J10 is zero, so are J2^3*J4/J10 and J2^2*J6/J10";
    require_nonzero(&i1, [&i2, &i3], ["Igusa", "J2", "J2,J4,J6,J8,J10"], rule)?;
    Ok(Igusa::from_g2(&[i1, i2, i3]))
}

/// Returns the point with these absolute invariants of van Wamelen, scaled by I2⁴/I10. It fails if I2 = 0.
fn from_absolute_wamelen<F: Ring>([i1, i2, i3]: &[El<F>; 3]) -> Result<Igusa<F>> {
    require_igusa_clebsch(&i1.ring, "van Wamelen's invariants")?;
    let rule = "if I2^5/I10 is zero, so are the other two";
    require_nonzero(i1, [i2, i3], ["van Wamelen", "I2", "I2,I4,I6,I10"], rule)?;
    Ok(IgusaClebsch { i2: i1.clone(), i4: i1 * i2, i6: i1.square() * i3, i10: i1.pow(4) }.igusa())
}

/// Returns the point with these absolute invariants of Kohel, whose I2⁵/I10 is i2·i3/i1. It fails if one is zero: if
/// one of I2, I4 and I6 vanishes, so do two of Kohel's invariants, and the third leaves a family of curves.
fn from_absolute_kohel<F: Ring>(triple: [El<F>; 3]) -> Result<Igusa<F>> {
    let [i1, i2, i3] = &triple;
    require_igusa_clebsch(&i1.ring, "Kohel's invariants")?;
    match triple.iter().filter(|value| value.is_zero()).count() {
        0 => from_absolute_wamelen(&[i2 * i3 / i1, i2.clone(), i3.clone()]),
        1 => bail!(
            Input,
            "no curve has these absolute invariants of Kohel: if one is zero, so is a second; check their order and \
             their convention"
        ),
        _ => bail!(Input, "many curves share these absolute invariants of Kohel, as I2*I4*I6 = 0; give I2,I4,I6,I10"),
    }
}

/// Returns the point with these absolute invariants of Streng. It fails if I4 = 0.
fn from_absolute_streng<F: Ring>(triple: [El<F>; 3]) -> Result<Igusa<F>> {
    let [i1, i2, i3] = &triple;
    require_igusa_clebsch(&i1.ring, "Streng's invariants")?;
    let rule = "if I4^5/I10^2 is zero, so are I4*I6'/I10 and I2*I4^2/I10";
    require_nonzero(i3, [i1, i2], ["Streng", "I4", "I2,I4,I6,I10"], rule)?;
    Ok(IgusaClebsch::from_absolute(AbsoluteInvariants::Streng, &triple).igusa())
}

/// Returns the point in characteristic 2 with the moduli (s1, s2, s3). It fails if s3 = 0.
fn from_moduli<F: Ring>([s1, s2, s3]: [El<F>; 3]) -> Result<Igusa<F>> {
    ensure!(!s3.is_zero(), Input, "s3 = abc is zero, so the curve would be singular");
    Ok(Moduli { s1, s2, s3 }.igusa())
}
