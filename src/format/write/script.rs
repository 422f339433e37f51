//! Values in the languages of GP, Sage and Magma.

use super::output_format::Format;
use super::value::Value;
use crate::sys::finite::conway::conway_polynomial;
use crate::sys::int::Int;

/// The generator of a number field or of a finite field, which a script defines before it uses elements of that field.
#[derive(Clone, Debug)]
pub(super) struct Generator {
    /// The script holds the generator in a variable of this name.
    pub(super) name: &'static str,
    /// The generator is a root of this monic polynomial, which is listed from the constant term.
    pub(super) modulus: Vec<Int>,
    /// The modulus is taken over F_p for this prime p, or over Q if it is `None`.
    pub(super) prime: Option<Int>,
    /// Sage is to call the generator by this name within its finite field. With `None` it uses `name`.
    pub(super) name_in_sage: Option<String>,
}

impl Generator {
    /// Returns the generator of this name that is a root of the monic polynomial `modulus` over Q.
    pub(super) fn over_q(name: &'static str, modulus: Vec<Int>) -> Self {
        Self { name, modulus, prime: None, name_in_sage: None }
    }
}

/// Returns Sage's expression for F_p\[t\] modulo `modulus`, whose code in Sage is `f`. It gives the same object as a
/// user's own call for a field with a generator of this `name`.
///
/// Sage keeps one field for each list of options, so none may be added, not even `proof=False`. A field of degree n
/// that was built without a name has the generator zn, and Conway's modulus.
fn field_in_sage(p: &Int, modulus: &[Int], f: &str, name: &str) -> String {
    let degree = modulus.len() - 1;
    if name == format!("z{degree}") && conway_polynomial(p, degree).is_some_and(|conway| conway == modulus) {
        return format!("GF(ZZ('{p}')**{degree})");
    }
    format!("GF(ZZ('{p}')**{degree}, '{name}', modulus={f})")
}

/// A writer of the lines of one script.
pub(super) struct Script<'a> {
    /// This is the language of the script: [`Format::Gp`], [`Format::Sage`] or [`Format::Magma`].
    pub(super) format: Format,
    /// The script defines these generators, and writes elements of fields in them.
    pub(super) generators: &'a [Generator],
}

impl Script<'_> {
    /// Returns the one of its three arguments that belongs to the language of the script.
    pub(super) fn choose<T>(&self, gp: T, sage: T, magma: T) -> T {
        match self.format {
            Format::Gp => gp,
            Format::Sage => sage,
            _ => magma,
        }
    }

    /// Returns `text` with each of its lines made a comment.
    pub(super) fn comment(&self, text: &str) -> String {
        text.lines().map(|line| format!("{} {line}\n", self.choose("\\\\", "#", "//"))).collect()
    }

    /// Returns the line that assigns `value` to the variable `name`.
    pub(super) fn assignment(&self, name: &str, value: &Value) -> String {
        format!("{name} {} {}{}\n", self.choose("=", "=", ":="), self.code(value), self.choose(";", "", ";"))
    }

    /// Returns the code for an integer or a fraction. For Sage it is a string that `sage_ring` converts, since Python
    /// refuses long literals, and would divide short ones in floating point.
    pub(super) fn number(&self, sage_ring: &str, number: &impl std::fmt::Display) -> String {
        if self.format == Format::Sage { format!("{sage_ring}('{number}')") } else { number.to_string() }
    }

    /// Returns whether the script defines a generator of this name.
    fn has(&self, name: &str) -> bool {
        self.generators.iter().any(|generator| generator.name == name)
    }

    /// Returns the code for the polynomial in x whose coefficients, from the constant term, have the code `list`. The
    /// second argument holds the code for the ring of coefficients in Sage and in Magma.
    fn polynomial(&self, list: &str, [sage, magma]: [String; 2]) -> String {
        self.choose(
            format!("Polrev([{list}], 'x)"),
            format!("PolynomialRing({sage}, 'x')([{list}])"),
            format!("Polynomial({magma}, [{magma} | {list}])"),
        )
    }

    /// Returns the expression for `value` in the language of the script.
    fn code(&self, value: &Value) -> String {
        let joined = |items: &[Value]| items.iter().map(|item| self.code(item)).collect::<Vec<_>>().join(", ");
        let parent = |name: &str| [format!("{name}.parent()"), format!("Parent({name})")];
        let is_scalar = |item: &Value| matches!(item, Value::Number(_) | Value::Count(_) | Value::Element(..));
        match value {
            Value::None => self.choose("[]", "None", "[]").into(),
            Value::Flag(true) => self.choose("1", "True", "true").into(),
            Value::Flag(false) => self.choose("0", "False", "false").into(),
            Value::Count(count) => count.to_string(),
            Value::Number(number) => self.number("ZZ", number),
            Value::Words(words) => format!("\"{words}\""),
            Value::Element(coefficients, name) if self.has(name) => {
                let numbers: Vec<String> = coefficients.iter().map(|c| self.number("QQ", c)).collect();
                let f = self.polynomial(&numbers.join(", "), parent(name));
                self.choose(
                    format!("subst({f}, 'x, {name})*{name}^0"),
                    format!("{f}({name})"),
                    format!("Evaluate({f}, {name})"),
                )
            }
            Value::Element(..) => self.number("QQ", &value.text()),
            Value::Polynomial(coefficients, Some(p)) => {
                let f = self.polynomial(&joined(coefficients), [format!("GF(ZZ('{p}'))"), format!("GF({p})")]);
                self.choose(format!("{f}*Mod(1, {p})"), f.clone(), f)
            }
            Value::Polynomial(coefficients, None) => {
                let is_over =
                    |name: &&str| coefficients.iter().all(|c| matches!(c, Value::Element(_, own) if own == name));
                let generator = self.generators.iter().map(|generator| generator.name).find(is_over);
                self.polynomial(&joined(coefficients), generator.map_or(["QQ".into(), "Rationals()".into()], parent))
            }
            // A sequence of Magma has items of one type.
            Value::List(items) if self.format == Format::Magma && !items.iter().all(is_scalar) => {
                format!("[* {} *]", joined(items))
            }
            Value::List(items) => format!("[{}]", joined(items)),
        }
    }

    /// Returns the lines that define the generators, one for each.
    pub(super) fn definitions(&self) -> String {
        let define = |Generator { name, modulus, prime, name_in_sage }: &Generator| {
            let f = self.code(&Value::integers(modulus, prime.as_ref()));
            let degree = modulus.len() - 1;
            let root = -&modulus[0];
            match (prime, degree) {
                (Some(p), 1) => self.choose(
                    format!("{name} = Mod({root}, {p});"),
                    format!("{name} = GF(ZZ('{p}'))(ZZ('{root}'))"),
                    format!("{name} := GF({p}) ! {root};"),
                ),
                (Some(p), _) => self.choose(
                    format!("{name} = ffgen({f}, '{name});"),
                    format!(
                        "{name} = {}.gen()",
                        field_in_sage(p, modulus, &f, name_in_sage.as_deref().unwrap_or(name))
                    ),
                    format!("{name}_field<{name}> := ext<GF({p}) | {f}>;"),
                ),
                (None, 1) => self.choose(
                    format!("{name} = Mod({root}, '{name} - ({root}));"),
                    format!("{name} = QQ({root})"),
                    format!("{name} := Rationals() ! {root};"),
                ),
                (None, _) => self.choose(
                    format!("{name} = Mod('{name}, subst({f}, 'x, '{name}));"),
                    format!("{name} = NumberField({f}, '{name}').gen()"),
                    format!("{name}_field<{name}> := NumberField({f});"),
                ),
            }
        };
        self.generators.iter().map(|generator| define(generator) + "\n").collect()
    }
}
