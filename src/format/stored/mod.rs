//! The two forms in which results are stored, JSON and binary, and how they are read again.
//!
//! Reading checks only that a result has the right shape. docs/conventions.md lays out both forms, with their versions.

pub(crate) mod binary;
mod curve;
pub(crate) mod header;
mod json;

use std::fs::File;
use std::io::{Read, Seek};
use std::path::Path;
use std::sync::Arc;

use super::read::encoding::decode;
use crate::classpoly::invariants::Invariants;
use crate::classpoly::invariants::derived::{DerivedFunctions, FunctionTables};
use crate::classpoly::job::Components;
use crate::classpoly::result::{ClassPolynomials, Component, Polynomial, polynomial_name};
use crate::cm_curves::Curve;
use crate::error::{Result, bail, ensure, error};
use crate::sys::int::Int;
use binary::MAGIC;
use header::{COORDINATES, Header, SCOPES, check_version, polynomial_count, stated_field};
use json::Object;

/// The coefficients of a binary file of more bytes than this stay on disk.
const LOADED_BYTES: u64 = 1 << 20;

/// A result that was read from a file. It has the right shape; `verify` says whether it is true.
///
/// If the file says that class polynomials are proved, they come back as [claimed](crate::ProofStatus::Claimed).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stored {
    /// The file held class polynomials.
    ClassPolynomials(ClassPolynomials),
    /// The file held a curve over a finite field.
    Curve(Box<Curve>),
}

/// Reads a polynomial as the file has it. Every list of coordinates but the first may be missing.
fn polynomial_from_json(f: &Object) -> Result<Polynomial> {
    let mut coordinates = vec![f.get(COORDINATES[0])?.ints()?.into()];
    for name in &COORDINATES[1..] {
        coordinates.push(f.optional(name, Object::ints)?.unwrap_or_default().into());
    }
    Ok(Polynomial { coordinates, denominator: f.get("denominator")?.int()? })
}

/// Reads the functions that a component states.
fn functions_from_json(object: &Object) -> Result<DerivedFunctions> {
    let matrix = |rows: &Object| rows.items().iter().map(Object::ints).collect::<Result<Vec<_>>>();
    let matrices = |name: &str| object.get(name)?.items().iter().map(matrix).collect::<Result<Vec<_>>>();
    DerivedFunctions::new(FunctionTables {
        reference: matrix(&object.get("reference")?)?,
        zeta_order: object.get("zeta_order")?.int()?,
        linear_forms: matrices("linear_forms")?,
        monomials: matrix(&object.get("monomials")?)?,
        forms: matrices("forms")?,
        denominators: object.get("denominators")?.ints()?,
        times_z: object.get("times_z")?.ints()?,
    })
}

/// Reads a component of a `result`, with a polynomial for each function that it states, or else for each of the result.
fn component_from_json(object: &Object, result: &ClassPolynomials) -> Result<Component> {
    let functions = object.optional("functions", functions_from_json)?;
    let count = match &functions {
        Some(functions) => polynomial_count(&functions.tables, result.w_squared().is_none()),
        // A component that lacks its derived functions is refused with that reason, and not for a missing polynomial.
        None if result.invariants.is_derived => 1,
        None => result.invariants.count(None),
    };
    let polynomials = (0..count).map(|k| polynomial_from_json(&object.get(&polynomial_name(k))?));
    let mut component = Component::new(polynomials.collect::<Result<_>>()?);
    component.has_curve = object.optional("contains_curve", Object::flag)?.unwrap_or(false);
    component.functions = functions.map(Arc::new);
    Ok(component)
}

/// Reads class polynomials, and checks that what the file says of them fits their shape.
fn polynomials_from_json(object: &Object) -> Result<ClassPolynomials> {
    let separator = object.optional("separator", Object::int)?.map_or(0, |k| k.to_i64().unwrap_or(-1));
    let [proved, proof_claimed] = ["proved", "proof_claimed"].map(|name| object.optional(name, Object::flag));
    let kinds: Vec<_> = Invariants::ALL.iter().map(|kind| (*kind, kind.name())).collect();
    let header = Header {
        field: stated_field(&object.get("field")?.ints()?)?,
        kind: object.get("invariants")?.choice(&kinds)?,
        separator,
        radicand: object.optional("w_squared", Object::int)?.unwrap_or(Int::ONE),
        scope: object.optional("points", |points| points.choice(&SCOPES))?.unwrap_or(Components::Joined),
        is_integral: object.optional("integral", Object::flag)?.unwrap_or(false),
        claims_proof: [proved?, proof_claimed?].contains(&Some(true)),
    };
    let mut result = header.without_polynomials()?;
    for component in object.get("components")?.items() {
        result.push_stored(component_from_json(&component, &result)?)?;
    }
    ensure!(!result.components.is_empty(), Check, "the file holds no polynomials");
    ensure!(
        object.optional("degree", Object::int)?.is_none_or(|degree| degree == Int::from(result.degree())),
        Check,
        "`degree` is not the degree of the polynomials"
    );
    ensure!(
        object
            .optional("z_squared", Object::ints)?
            .is_none_or(|stated| result.z_squared().is_some_and(|own| *own == *stated)),
        Check,
        "`z_squared` is not that of the reflex field"
    );
    Ok(result)
}

impl Stored {
    /// Reads all results in a file: the binary form, or JSON as g2cm wrote it or as an editor saved it.
    ///
    /// ```
    /// use g2cm::{ClassPolynomials, Context, Format, Stored};
    ///
    /// let polynomials = ClassPolynomials::of_field(&"5,46,449".parse()?).compute(&Context::new())?;
    /// let mut file = Vec::new();
    /// polynomials.write(Format::Binary, &mut file)?;
    /// assert_eq!(Stored::read(file.as_slice())?, [Stored::ClassPolynomials(polynomials)]);
    /// # Ok::<(), g2cm::Error>(())
    /// ```
    pub fn read(mut input: impl Read) -> Result<Vec<Self>> {
        const HEAD: usize = 4096;
        let not_stored =
            || error!(Input, "this is not a stored result; g2cm reads what it wrote as JSON or in the binary format");
        let mut bytes = Vec::new();
        input.by_ref().take(HEAD as u64).read_to_end(&mut bytes)?;
        if bytes.starts_with(MAGIC) {
            return Ok(vec![Self::ClassPolynomials(binary::read(bytes.as_slice().chain(input), None)?)]);
        }
        ensure!(
            !bytes.windows(4).take(4).any(|word| word == b"G2CM"),
            Check,
            "the file is damaged: it was cut short, or saved as text"
        );
        ensure!(!bytes.is_empty(), Input, "the file is empty");
        // Decided on the first bytes, so that a huge or endless input is refused at once.
        if bytes.len() == HEAD && !bytes.contains(&b'{') {
            return Err(not_stored());
        }
        input.read_to_end(&mut bytes)?;
        let text = decode(bytes)?;
        if !text.trim_start().starts_with(['{', '[']) && !text.contains("\"format\"") {
            return Err(not_stored());
        }
        let values = json::parse(&text)?;
        drop(text);
        let objects = values.iter().flat_map(|value| Object { value, path: String::new() }.items());
        let results: Vec<Self> =
            objects.map(|item| Self::from_json(&Object { path: String::new(), ..item })).collect::<Result<_>>()?;
        ensure!(!results.is_empty(), Input, "the file holds no result");
        Ok(results)
    }

    /// Reads all results in the file at this path, which is in the binary form or in JSON.
    ///
    /// Unlike with [`Stored::read`], the coefficients of a large binary file stay in it, and are read one at a time
    /// when they are needed. So checking them, building a curve and writing them again take little memory. The file may
    /// be renamed or removed while the result lives, but not changed.
    pub fn open(path: impl AsRef<Path>) -> Result<Vec<Self>> {
        let mut file = File::open(path)?;
        let metadata = file.metadata()?;
        if metadata.is_file() && metadata.len() > LOADED_BYTES {
            let mut start = [0; MAGIC.len()];
            file.read_exact(&mut start)?;
            file.rewind()?;
            if start == *MAGIC {
                let file = Arc::new(file);
                return Ok(vec![Self::ClassPolynomials(binary::read(&*file, Some(&file))?)]);
            }
        }
        Self::read(file)
    }

    fn from_json(object: &Object) -> Result<Self> {
        object.optional("version", |version| check_version(&version.int()?))?;
        match (object.get("components"), object.get("f")) {
            (Ok(_), _) => polynomials_from_json(object).map(Self::ClassPolynomials),
            (_, Ok(_)) => Ok(Self::Curve(Box::new(Curve::from_json(object)?))),
            _ => bail!(Input, "this JSON holds neither class polynomials (`components`) nor a curve (`f`)"),
        }
    }
}
