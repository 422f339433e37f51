//! Writes class polynomials. Decimal digits are made on all threads, a run of coefficients at a time.

use std::io::{self, Write};

use rayon::prelude::*;

use super::output_format::Format;
use super::report::{Record, aligned, json_object};
use super::script::{Generator, Script};
use super::value::{Value, monomial};
use crate::arith::smooth::factor_smooth;
use crate::classpoly::invariants::derived::DerivedFunctions;
use crate::classpoly::job::Components;
use crate::classpoly::result::{ClassPolynomials, Component, Polynomial, ProofStatus, polynomial_name};
use crate::error::{Result, bail};
use crate::format::stored::binary;
use crate::format::stored::header::{COORDINATES, POLYNOMIALS, SCOPES};
use crate::sys::int::Int;
use crate::sys::rational::Rational;

/// A summary lists the coefficients too if they have fewer bits than this together.
const SUMMARY_BITS: usize = 40_000;

/// The text form factors a denominator if its primes are below this.
const FACTOR_BOUND: u64 = 1 << 24;

/// Returns the name that a table gives to an item.
fn name_of<T: PartialEq>(table: &[(T, &'static str)], item: T) -> &'static str {
    table.iter().find(|(own, _)| *own == item).map_or("", |(_, name)| name)
}

/// Writes `count` items with a separator between them. A run of items at a time is made into text, on all threads.
fn stream(
    out: &mut dyn Write,
    count: usize,
    separator: &str,
    item: impl Fn(usize) -> Result<String> + Sync,
) -> Result<()> {
    let run = 32 * rayon::current_num_threads();
    for start in (0..count).step_by(run) {
        let items: Vec<String> = (start..count.min(start + run)).into_par_iter().map(&item).collect::<Result<_>>()?;
        for (i, text) in items.iter().enumerate() {
            write!(out, "{}{text}", if start + i > 0 { separator } else { "" })?;
        }
    }
    Ok(())
}

/// Returns n as a product of prime powers if its primes are small, and in decimal digits otherwise.
fn factored(n: &Int) -> String {
    let power = |(prime, exponent): &(u64, usize)| {
        if *exponent == 1 { prime.to_string() } else { format!("{prime}^{exponent}") }
    };
    let factors = factor_smooth(n, FACTOR_BOUND).filter(|factors| !factors.is_empty());
    factors.map_or_else(|| n.to_string(), |factors| factors.iter().map(power).collect::<Vec<_>>().join(" * "))
}

/// Returns the numerator u + v·w + (s + t·w)·z of x^i as text, without the parts that vanish.
/// Each integer is written by `number`.
fn numerator(f: &Polynomial, i: usize, number: impl Fn(&Int) -> String) -> Result<String> {
    let real =
        |u: &Int, v: &Int| format!("{} {} {}*w", number(u), if v.sign() < 0 { '-' } else { '+' }, number(&v.abs()));
    Ok(match &f.numerator(i)? {
        [u, v, s, t] if !s.is_zero() || !t.is_zero() => format!("({} + ({})*z)", real(u, v), real(s, t)),
        [u, v, ..] if !v.is_zero() => format!("({})", real(u, v)),
        [u, ..] => number(u),
    })
}

/// Returns the term of f in x^i as text, with its sign in front.
fn term(f: &Polynomial, i: usize) -> Result<String> {
    let coefficient = numerator(f, i, Int::to_string)?;
    let plus = if i + 1 == f.len() { ' ' } else { '+' };
    let (sign, size) = coefficient.strip_prefix('-').map_or((plus, coefficient.as_str()), |size| ('-', size));
    Ok(format!("{sign} {}", monomial(size, "x", i)))
}

/// Returns the whole polynomials of a component. An upper half is unfolded in memory; anything else may stay on disk.
fn whole(component: &Component) -> Result<&[Polynomial]> {
    if component.symmetry().is_some() {
        component.load()?;
    }
    Ok(component.whole())
}

/// Writes the sizes of the coefficients that are held, in place of the coefficients.
fn write_summary(component: &Component, out: &mut dyn Write) -> Result<()> {
    for (k, f) in component.polynomials.iter().enumerate() {
        let count = component.degree() + usize::from(k == 0);
        let half = if component.symmetry().is_some() { ", the upper half" } else { "" };
        let denominator = match f.denominator.bits() {
            ..=2000 => factored(&f.denominator),
            bits => format!("a denominator of {bits} bits"),
        };
        let name = polynomial_name(k);
        writeln!(out, "\n{name}: {count} coefficients{half} of up to {} bits, over {denominator}", f.height())?;
    }
    Ok(())
}

/// Writes each polynomial of a component for people to read, with one term on a line.
fn write_terms(component: &Component, out: &mut dyn Write) -> Result<()> {
    for (k, f) in whole(component)?.iter().enumerate() {
        write!(out, "\n{} = (\n  ", polynomial_name(k))?;
        stream(out, f.len(), "\n  ", |k| term(f, f.len() - 1 - k))?;
        let divisor = if f.denominator == 1 { String::new() } else { format!(" / ({})", factored(&f.denominator)) };
        writeln!(out, "\n){divisor}")?;
    }
    Ok(())
}

impl ClassPolynomials {
    /// Writes the polynomials. Every format but `Csv` serves; [`Stored`](crate::Stored) reads `Json`,
    /// `JsonLines` and `Binary` again.
    pub fn write(&self, format: Format, out: impl Write) -> Result<()> {
        let out = &mut io::BufWriter::with_capacity(1 << 16, out);
        match format {
            Format::Binary => binary::write(self, out)?,
            Format::Json => self.write_json("\n", out)?,
            Format::JsonLines => self.write_json("", out)?,
            Format::Gp | Format::Sage | Format::Magma => self.write_script(format, out)?,
            Format::Text | Format::Summary => self.write_text(format, out)?,
            Format::Csv => bail!(Input, "class polynomials have no CSV form"),
        }
        Ok(out.flush()?)
    }

    /// Returns the lines that say in words what the polynomials mean.
    fn description(&self) -> Record {
        let [_, a, b] = self.field.dab();
        let k = self.invariants.separator;
        let count = self.components.iter().map(|own| self.invariants.count(own.derived())).max().unwrap_or(0);
        let terms: String = (1..count).map(|j| format!(" + {}*i{}", k.pow(j as u32), j + 1)).collect();
        let root = if k == 0 { "i1".into() } else { format!("(i1{terms})") };
        let scale = if self.is_integral { "c*" } else { "" };
        let mut normalisation = format!("H1 = {scale}prod (x - {root}), Hkhat = sum ik*H1/(x - {root})");
        normalisation += if self.is_integral { ", where c makes H1 integral and primitive" } else { "" };
        normalisation += if k == 0 { "" } else { "; i1 alone does not separate the points" };
        let has_z = self.components.iter().filter_map(Component::derived).any(DerivedFunctions::has_z);
        let [u, v] = self.field.z_squared();
        let ring = match (self.w_squared(), self.z_squared()) {
            (None, _) => "Q".into(),
            (Some(radicand), None) if has_z => format!("Q(w), w^2 = {radicand}; z^2 = {u} - {}*w", -v),
            (Some(radicand), None) => format!("Q(w), w^2 = {radicand}"),
            (Some(radicand), Some([u, v])) => format!("Q(z), z^2 = {u} - {}*w, w^2 = {radicand}", -v),
        };
        let points = if self.scope == Components::One {
            "one Galois orbit"
        } else if self.w_squared().is_none() && self.conjugates_held() > self.field.type_count() {
            "all CM points, with each conjugate of the level structure"
        } else if self.w_squared().is_none() {
            "all CM points"
        } else {
            "all CM points of one CM type"
        };
        vec![
            ("field", format!("{}: x^4 + {a}*x^2 + {b}", self.field).into()),
            ("invariants", self.invariants.description().into()),
            ("normalisation", normalisation.into()),
            ("over", ring.into()),
            ("degree", format!("{}, {points}", self.degree()).into()),
            ("certainty", self.certainty().into()),
        ]
    }

    /// Writes the text form, or the summary, which leaves out the coefficients if they are long.
    fn write_text(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        write!(out, "{}", aligned(&self.description(), usize::MAX))?;
        let bits_of = |component: &Component| {
            let lists = component.polynomials.iter().flat_map(|f| &f.coordinates);
            lists.flat_map(|list| list.sizes()).sum::<usize>() << usize::from(component.symmetry().is_some())
        };
        let bits: usize = self.components.iter().map(bits_of).sum();
        let is_summary = format == Format::Summary && bits > SUMMARY_BITS;
        for (index, component) in self.components.iter().enumerate() {
            if self.scope != Components::Joined || self.components.len() > 1 {
                let remark = if component.has_curve { ", with the given curve" } else { "" };
                writeln!(
                    out,
                    "\ncomponent {} of {}, degree {}{remark}",
                    index + 1,
                    self.components.len(),
                    component.degree()
                )?;
            }
            if component.functions.is_some() {
                writeln!(out, "\n{}", component.formulas().join("\n"))?;
            }
            if self.is_integral && !is_summary {
                writeln!(out, "\nc = {}", factored(&component.leading_numerator()?))?;
            }
            if is_summary { write_summary(component, out)? } else { write_terms(component, out)? }
        }
        if is_summary {
            writeln!(
                out,
                "\nThe coefficients have about {} digits. To get them, write to a file or ask for the text format.",
                bits * 3 / 10
            )?;
        }
        Ok(())
    }

    /// Returns all entries of the JSON form apart from `components`.
    fn json_header(&self) -> Record {
        let words = self.description().into_iter().skip(1).map(|(name, value)| format!("{name}: {}", value.text()));
        let layout = match self.z_squared() {
            Some(_) => "a polynomial is sum (u[i] + v[i]*w + (s[i] + t[i]*w)*z)*x^i / denominator",
            None => "a polynomial is sum (u[i] + v[i]*w)*x^i / denominator",
        };
        let mut header: Record = vec![
            ("format", POLYNOMIALS.into()),
            ("version", self.json_version().into()),
            ("field", (&self.field).into()),
            ("invariants", self.invariants.kind.name().into()),
            ("separator", (self.invariants.separator as usize).into()),
            ("w_squared", self.w_squared().into()),
        ];
        header.extend(self.z_squared().map(|coordinates| ("z_squared", Value::list(coordinates))));
        header.extend([
            ("points", name_of(&SCOPES, self.scope).into()),
            ("integral", self.is_integral.into()),
            ("degree", self.degree().into()),
        ]);
        match self.status {
            ProofStatus::Unproved => {}
            ProofStatus::Claimed => header.push(("proof_claimed", true.into())),
            ProofStatus::Proved => header.extend([("proved", true.into()), ("statement", self.statement().into())]),
        }
        header.push(("description", Value::list(words.chain([layout.into()]))));
        header
    }

    /// Writes the JSON form. `newline` is empty if it is to stand on one line.
    fn write_json(&self, newline: &str, out: &mut dyn Write) -> Result<()> {
        let header = json_object(&self.json_header());
        let header = if newline.is_empty() { header.to_string() } else { format!("{header:#}") };
        let indent = |depth: usize| format!("{newline}{}", "  ".repeat(depth * newline.len()));
        write!(out, "{},{}\"components\": [", header[..header.len() - 1].trim_end(), indent(1))?;
        for (index, component) in self.components.iter().enumerate() {
            write!(out, "{}{}{{", if index > 0 { "," } else { "" }, indent(2))?;
            if self.marks_a_curve() {
                write!(out, "{}\"contains_curve\": {},", indent(3), component.has_curve)?;
            }
            if let Some(functions) = component.derived() {
                let entry = |(name, table): (_, Value)| format!("{}\"{name}\": {}", indent(4), table.json());
                let mut record = functions.tables.record();
                record.push(("formulas", Value::list(component.formulas())));
                let entries: Vec<String> = record.into_iter().map(entry).collect();
                write!(out, "{}\"functions\": {{{}{}}},", indent(3), entries.join(","), indent(3))?;
            }
            for (k, f) in whole(component)?.iter().enumerate() {
                write!(out, "{}{}\"{}\": {{", if k > 0 { "," } else { "" }, indent(3), polynomial_name(k))?;
                write!(out, "{}\"denominator\": \"{}\"", indent(4), f.denominator)?;
                for (j, key) in COORDINATES[..self.coefficients.degree()].iter().enumerate() {
                    let list = f.coordinate(j);
                    write!(out, ",{}\"{key}\": [{}", indent(4), indent(5))?;
                    stream(out, f.len(), &format!(",{}", indent(5)), |i| Ok(format!("\"{}\"", list.entry(i)?)))?;
                    write!(out, "{}]", indent(4))?;
                }
                write!(out, "{}}}", indent(3))?;
            }
            write!(out, "{}}}", indent(2))?;
        }
        Ok(writeln!(out, "{}]{newline}}}", indent(1))?)
    }

    /// Returns the generator of the field of the coefficients that a script defines: z, or w, or none over Q.
    fn generator(&self) -> Option<Generator> {
        let name = if self.z_squared().is_some() { "z" } else { "w" };
        self.w_squared().map(|_| Generator::over_q(name, self.coefficients.minimal_polynomial()))
    }

    /// Writes a script for GP, Sage or Magma that assigns the list of all components to `classpols`.
    fn write_script(&self, format: Format, out: &mut dyn Write) -> Result<()> {
        let generator = self.generator();
        let script = Script { format, generators: generator.as_slice() };
        write!(out, "{}", script.comment(&aligned(&self.description(), usize::MAX)))?;
        write!(out, "{}", script.assignment("dab", &(&self.field).into()))?;
        write!(out, "{}", script.definitions())?;
        if let Some([u, v]) = self.z_squared() {
            let w_in_z = [-u, Int::ZERO, Int::ONE].map(|c| Rational::new(c, v.clone()));
            write!(out, "{}", script.assignment("w", &Value::Element(w_in_z.into(), "z")))?;
        }
        if self.invariants.is_derived {
            let tables = self.components.iter().filter_map(Component::derived).map(|own| own.tables.record());
            let tables = tables.map(|record| Value::list(record.into_iter().map(|(_, table)| table)));
            write!(out, "{}", script.assignment("classfunctions", &Value::list(tables)))?;
        }
        let [sage_ring, magma_ring] = match &generator {
            Some(Generator { name, .. }) => [format!("{name}.parent()"), format!("{name}_field")],
            None => ["QQ".into(), "Rationals()".into()],
        };
        let sage = format!("R = PolynomialRing({sage_ring}, 'x')\nx = R.gen()\nclasspols = [");
        let magma = format!("R<x> := PolynomialRing({magma_ring});\nclasspols := [");
        writeln!(out, "{}", script.choose("{classpols = [", &sage, &magma))?;
        let (open, close) = script.choose(("Polrev([", "], 'x)"), ("R([", "])"), ("(R ! [BaseRing(R) | ", "])"));
        for (index, component) in self.components.iter().enumerate() {
            for (k, f) in whole(component)?.iter().enumerate() {
                write!(out, "{}{open}", if k == 0 { "[" } else { "" })?;
                stream(out, f.len(), ",\n", |i| numerator(f, i, |n| script.number("ZZ", n)))?;
                let end = if k + 1 < component.polynomials.len() {
                    ","
                } else if index + 1 < self.components.len() {
                    "],"
                } else {
                    "]"
                };
                writeln!(out, "{close}/{}{end}", script.number("ZZ", &f.denominator))?;
            }
        }
        Ok(writeln!(out, "{}", script.choose("];}", "]", "];"))?)
    }
}
