//! Writes the derived functions of a component: as formulas for people, and as tables for programs.

use super::report::Record;
use super::value::{Value, monomial};
use crate::classpoly::invariants::derived::FunctionTables;
use crate::classpoly::result::Component;
use crate::sys::int::Int;

impl FunctionTables {
    /// Returns the tables under their names in JSON. A script lists them in this order.
    pub(super) fn record(&self) -> Record {
        let matrix = |rows: &Vec<Vec<Int>>| Value::list(rows.iter().map(Value::list));
        vec![
            ("zeta_order", (&self.zeta_order).into()),
            ("linear_forms", Value::list(self.linear_forms.iter().map(matrix))),
            ("monomials", matrix(&self.monomials)),
            ("forms", Value::list(self.forms.iter().map(matrix))),
            ("denominators", Value::list(&self.denominators)),
            ("times_z", Value::list(&self.times_z)),
            ("reference", matrix(&self.reference)),
        ]
    }
}

/// Returns the text of the sum of some named terms, each with its coefficient in Z\[ζ\].
fn linear_combination(coefficients: &[Vec<Int>], names: &[String]) -> String {
    let term = |(coefficient, name): (&Vec<Int>, &String)| {
        let factor = Value::Element(coefficient.iter().cloned().map(Into::into).collect(), "zeta").text();
        match factor.as_str() {
            "0" => None,
            "1" => Some(name.clone()),
            "-1" => Some(format!("-{name}")),
            _ if factor.contains(' ') => Some(format!("({factor})*{name}")),
            _ => Some(format!("{factor}*{name}")),
        }
    };
    coefficients.iter().zip(names).filter_map(term).collect::<Vec<_>>().join(" + ").replace("+ -", "- ")
}

impl Component {
    /// Returns the equations that define the functions i1, i2, i3, … of this component, in the syntax of PARI/GP. They
    /// are in terms of the theta null point (a : b : c : d), on the level structure that docs/conventions.md describes.
    ///
    /// The list is empty unless the component is in theta class invariants of a field that is not ordinary at 2. All
    /// other [invariants](crate::Invariants) are the same for every field.
    pub fn formulas(&self) -> Vec<String> {
        let Some(functions) = &self.functions else { return Vec::new() };
        let FunctionTables { zeta_order, linear_forms, monomials, forms, denominators, .. } = &functions.tables;
        let mut lines = vec![format!("zeta = exp(2*Pi*I/{zeta_order})")];
        for (number, form) in (1..).zip(linear_forms) {
            lines.push(format!("y{number} = {}", linear_combination(form, &["a", "b", "c", "d"].map(String::from))));
        }
        let product = |exponents: &Vec<Int>| {
            let powers = (1..).zip(exponents).filter(|(_, exponent)| !exponent.is_zero());
            let power = |(number, exponent): (usize, &Int)| {
                monomial("1", &format!("y{number}"), exponent.to_usize().unwrap_or(0))
            };
            powers.map(power).collect::<Vec<_>>().join("*")
        };
        let names: Vec<String> = monomials.iter().map(product).collect();
        let orders = [0].into_iter().chain(functions.pole_orders());
        for (k, ((form, denominator), order)) in forms.iter().zip(denominators).zip(orders).enumerate() {
            let name = if k == 0 { "Q".into() } else { format!("i{k}") };
            let sum = linear_combination(form, &names);
            let factor = if functions.is_times_z[k] { "z*" } else { "" };
            lines.push(match monomial(&denominator.to_string(), "Q", order) {
                divisor if divisor == "1" => format!("{name} = {sum}"),
                divisor if divisor.contains('*') => format!("{name} = {factor}({sum})/({divisor})"),
                divisor => format!("{name} = {factor}({sum})/{divisor}"),
            });
        }
        if self.polynomials.len() > functions.count() {
            lines.push(format!("i{} = z^2", self.polynomials.len()));
        }
        lines
    }
}
