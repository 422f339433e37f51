//! The binary form of class polynomials, as docs/conventions.md lays it out.

use std::fs::File;
use std::io::{self, BufReader, Read, Write};
use std::sync::Arc;

use super::header::{
    FUNCTIONS_VERSION, Header, PROOF_VERSION, REFLEX_FIELD_VERSION, SCOPES, STATUSES, check_version, polynomial_count,
    stated_field,
};
use crate::classpoly::invariants::derived::{DerivedFunctions, FunctionTables};
use crate::classpoly::invariants::{ClassInvariants, Invariants};
use crate::classpoly::result::{ClassPolynomials, Component, Polynomial, ProofStatus};
use crate::error::{Error, Result, bail, ensure, error};
use crate::run::budget::Budget;
use crate::run::checksum::Checksummed;
use crate::run::integers::{Counted, IntegerList};
use crate::run::serialise::Serialise;
use crate::sys::int::Int;

/// The first bytes of every binary file. The line ending in them shows up a transfer in text mode.
pub(super) const MAGIC: &[u8; 8] = b"\x89G2CM\r\n\x1a";

/// Returns how many lists of coordinates a polynomial has in this version: u and v, or also s and t.
fn list_count(version: usize) -> usize {
    if version < REFLEX_FIELD_VERSION { 2 } else { 4 }
}

/// Writes class polynomials in the lowest version that can hold them, with a checksum at the end.
pub(crate) fn write(result: &ClassPolynomials, out: &mut dyn Write) -> io::Result<()> {
    let version = result.binary_version();
    let kind = Invariants::ALL.iter().take_while(|own| **own != result.invariants.kind).count();
    let scope = SCOPES.iter().take_while(|(own, _)| *own != result.scope).count();
    let mut out = Checksummed::new(out, "");
    out.write_all(MAGIC)?;
    [version, kind, result.invariants.separator as usize, scope, result.is_integral.into()].write(&mut out)?;
    if version >= PROOF_VERSION {
        STATUSES.iter().take_while(|own| **own != result.status).count().write(&mut out)?;
    }
    result.field.dab().write(&mut out)?;
    result.coefficients.radicand().write(&mut out)?;
    result.components.len().write(&mut out)?;
    for component in &result.components {
        usize::from(component.has_curve).write(&mut out)?;
        if version >= REFLEX_FIELD_VERSION {
            component.degree().write(&mut out)?;
        }
        component.derived().map(|functions| functions.tables.write(&mut out)).transpose()?;
        for f in &component.polynomials {
            f.denominator.write(&mut out)?;
            (0..list_count(version)).try_for_each(|j| f.coordinate(j).write(&mut out))?;
        }
    }
    out.seal()
}

/// A component as the file has it, before anything is checked.
struct Entry {
    has_curve: bool,
    /// The number of points, if the version of the file states it.
    degree: Option<usize>,
    /// The functions of the component, if the version of the file states them.
    tables: Option<FunctionTables>,
    polynomials: Vec<Polynomial>,
}

/// A binary file that is being read, with its position and its running checksum.
struct Reader<'a, R> {
    input: Counted<Checksummed<BufReader<R>>>,
    /// The file that `input` reads, if the numerators are to stay in it.
    file: Option<&'a Arc<File>>,
}

impl<R: Read> Reader<'_, R> {
    fn next<T: Serialise>(&mut self) -> io::Result<T> {
        T::read(&mut self.input, &Budget::UNLIMITED)
    }

    fn polynomial(&mut self, version: usize) -> io::Result<Polynomial> {
        let denominator = self.next()?;
        let list = |_| match self.file {
            Some(file) => IntegerList::in_file(&mut self.input, file),
            None => self.next(),
        };
        Ok(Polynomial { coordinates: (0..list_count(version)).map(list).collect::<io::Result<_>>()?, denominator })
    }

    /// Reads all components, each with a polynomial for each of so many functions, or of those that it states.
    fn entries(&mut self, version: usize, functions: usize, is_over_q: bool) -> io::Result<Vec<Entry>> {
        let mut entries = Vec::new();
        for _ in 0..self.next::<usize>()? {
            let has_curve = self.next::<usize>()? != 0;
            let degree = if version >= REFLEX_FIELD_VERSION { Some(self.next()?) } else { None };
            let tables: Option<FunctionTables> = if version >= FUNCTIONS_VERSION { Some(self.next()?) } else { None };
            let functions = tables.as_ref().map_or(functions, |tables| polynomial_count(tables, is_over_q));
            let polynomials = (0..functions).map(|_| self.polynomial(version)).collect::<io::Result<_>>()?;
            entries.push(Entry { has_curve, degree, tables, polynomials });
        }
        Ok(entries)
    }
}

/// Turns a failure to read into an error that says so if the file ended too early.
fn damaged(cause: io::Error) -> Error {
    if cause.kind() == io::ErrorKind::UnexpectedEof {
        error!(Check, "the file is cut short or damaged")
    } else {
        cause.into()
    }
}

/// Reads class polynomials from the first byte of a binary file on. If `input` reads `file`, the numerators are left
/// there.
pub(crate) fn read(input: impl Read, file: Option<&Arc<File>>) -> Result<ClassPolynomials> {
    let input = Counted { inner: Checksummed::new(BufReader::with_capacity(1 << 16, input), ""), position: 0 };
    let mut reader = Reader { input, file };
    let [_magic, version] = reader.next::<[usize; 2]>().map_err(damaged)?;
    check_version(&version.into())?;
    let [kind, separator, scope, integral] = reader.next::<[usize; 4]>().map_err(damaged)?;
    let status = if version >= PROOF_VERSION { reader.next().map_err(damaged)? } else { 0 };
    let [d, a, b, radicand] = reader.next::<[Int; 4]>().map_err(damaged)?;
    // Invariants that are not known are reported only once the checksum has shown that the file is not damaged.
    let kind = Invariants::ALL.get(kind).copied();
    let functions = ClassInvariants { kind: kind.unwrap_or_default(), ..ClassInvariants::default() }.count(None);
    let entries = reader.entries(version, functions, radicand == 1).map_err(damaged)?;
    ensure!(reader.input.inner.ends_with_seal()?, Check, "the file is damaged: its checksum is wrong");

    let (Some(kind), Some(&(scope, _)), Some(&status)) = (kind, SCOPES.get(scope), STATUSES.get(status)) else {
        bail!(Input, "the header of the file is not known to this g2cm")
    };
    let header = Header {
        field: stated_field(&[d, a, b])?,
        kind,
        separator: separator as i64,
        radicand,
        scope,
        is_integral: integral != 0,
        claims_proof: status != ProofStatus::Unproved,
    };
    let mut result = header.without_polynomials()?;
    for Entry { has_curve, degree, tables, polynomials } in entries {
        let functions = tables.map(DerivedFunctions::new).transpose()?;
        let mut component = match degree {
            Some(degree) if result.is_halved() => Component::of_upper_half(polynomials, degree, &result.coefficients),
            _ => Component::new(polynomials),
        };
        component.has_curve = has_curve;
        component.functions = functions.map(Arc::new);
        ensure!(degree.is_none_or(|n| n == component.degree()), Check, "H1 has the wrong number of coefficients");
        result.push_stored(component)?;
    }
    ensure!(!result.components.is_empty(), Check, "the file holds no polynomials");
    Ok(result)
}
