//! Reads a constructed curve again from its JSON.
//!
//! Only what is cheap is checked here: that each value has its shape, and that the values which follow from others
//! agree with them. Whether the curve has the stated order is left to [`Curve::verification`].

use super::header::stated_field;
use super::json::Object;
use crate::arith::extension::Extension;
use crate::arith::ground_field::GroundField;
use crate::arith::padic::local_field::ResidueField;
use crate::cm::Frobenius;
use crate::cm_curves::base::FieldOfDefinition;
use crate::cm_curves::{Curve, Generator};
use crate::curve::orders::limits::{EMBEDDING_BOUND, PRIME_BITS};
use crate::error::{Error, Result, ensure, error};
use crate::format::read::base_field::{Description, Presentation};
use crate::format::read::coefficients::Coefficients;
use crate::format::read::field_facts::FieldFacts;
use crate::sys::int::Int;

/// A stored sentence goes into scripts between quotes, so it may hold only letters, digits and these characters.
const PUNCTUATION: &str = " ,.;:'()[]+-*/^_=<>";

/// Returns the sentences of a stored curve on what is left out. One is added if the file lists checks, which are
/// dropped, since anyone could have written them.
fn stored_left_out(curve: &Object) -> Result<Vec<String>> {
    let is_plain = |text: &&str| text.chars().all(|c| c.is_ascii_alphanumeric() || PUNCTUATION.contains(c));
    let mut sentences = Vec::new();
    for item in curve.get("left_out").iter().flat_map(Object::items) {
        let sentence = item.value.as_str().filter(is_plain);
        sentences.push(sentence.ok_or_else(|| item.error("must be a sentence in plain ASCII, without quotes"))?.into());
    }
    if curve.get("checks").is_ok() {
        sentences.push("the checks that the stored curve listed; verify runs them again".into());
    }
    Ok(sentences)
}

/// The base field of a stored curve, with what is needed to read its elements.
struct StoredField {
    /// This is the field in the form in which a curve holds it.
    base: FieldOfDefinition,
    /// The elements of an extension field are read from their texts into this field. It is `None` over F_p.
    extension: Option<(ResidueField, Presentation)>,
}

impl StoredField {
    /// Reads the base field of characteristic p from the entries `q`, `modulus` and `modulus_choice` of a curve, which
    /// must agree. The test that p is prime is left to [`Curve::verification`], unless a modulus needs it.
    fn from_json(curve: &Object, p: Int) -> Result<Self> {
        let mut field = Self { base: FieldOfDefinition::prime(&p), extension: None };
        let q = curve.optional("q", Object::int)?;
        if curve.get("modulus").is_ok() || q.as_ref().is_some_and(|q| *q != p) {
            let wrong = |cause: Error| error!(Check, "the base field of the file is wrong: {cause}");
            let description = Description::of_coefficients(&p, &curve.get("modulus")?.ints()?);
            let presentation = description.and_then(Description::presentation).map_err(wrong)?;
            let modulus = presentation.modulus.clone().filter(|modulus| modulus.degree() > 1);
            let modulus = modulus.ok_or_else(|| error!(Check, "`modulus` must have degree 2 or more"))?;
            field.base.modulus = Some(modulus.value.clone());
            ensure!(q.is_none_or(|q| q == field.base.size()), Check, "`q` does not agree with `p` and `modulus`");
            if curve.get("modulus_choice").is_ok() {
                let chosen = Description::of_options(Some(FieldFacts::of_size(&field.base.size())?), None)?;
                let is_chosen = chosen.presentation()?.modulus.is_some_and(|chosen| chosen == modulus);
                ensure!(is_chosen, Check, "`modulus_choice` does not agree with `modulus`");
                field.base.is_chosen = true;
            }
            field.extension = Some((Extension::new(&modulus), presentation));
        }
        Ok(field)
    }

    /// Reads a list of coefficients in the base field. Returns each as the integer whose digits in base p are its
    /// coordinates, which is how a curve holds it.
    fn polynomial(&self, list: &Object) -> Result<Vec<Int>> {
        let Some((field, presentation)) = &self.extension else { return list.ints() };
        let number = |item: &Object| {
            let text = item.value.as_str().map(String::from).map_or_else(|| item.int().map(|n| n.to_string()), Ok)?;
            let element = Coefficients { field, presentation }.elements(&text);
            let [element] = element.map_err(|cause| item.error(&format!("must be a polynomial in t: {cause}")))?;
            Ok(self.base.number(&ResidueField::representative(&element)))
        };
        list.items().iter().map(number).collect()
    }
}

impl Curve {
    /// Reads a curve from its JSON object. Fails if a value that follows from the others, such as the cofactor, does
    /// not agree with them. All other claims are left to [`Curve::verification`].
    pub(super) fn from_json(object: &Object) -> Result<Self> {
        let p = object.get("p")?.int()?;
        let subgroup_order = object.get("subgroup_order")?.int()?;
        let coefficients = object.get("frobenius")?.ints()?;
        let is_small = coefficients.iter().chain([&p, &subgroup_order]).all(|n| n.bits() <= 2 * PRIME_BITS.end() + 8);
        ensure!(is_small, Input, "p is above the limit of {} bits", PRIME_BITS.end());
        let field = StoredField::from_json(object, p)?;
        let frobenius =
            Frobenius::from_coefficients(&coefficients).filter(|chi| chi.q == field.base.size() && chi.q > 1);
        let size = if field.base.modulus.is_none() { 'p' } else { 'q' };
        let frobenius = frobenius.ok_or_else(|| error!(Check, "`frobenius` is not a Weil polynomial for {size}"))?;
        ensure!(subgroup_order > 1, Check, "the subgroup order is not prime");
        let generator = object.optional("generator", |pair| {
            let [u, v] = &pair.items()[..] else { return Err(pair.error("must be a pair of polynomials")) };
            let weight = object.optional("generator_weight", Object::int)?.unwrap_or(Int::ZERO);
            let weight = weight.to_i64().unwrap_or(i64::MAX);
            Ok(Generator { u: field.polynomial(u)?, v: field.polynomial(v)?, weight })
        })?;
        let curve = Self {
            f: field.polynomial(&object.get("f")?)?,
            h: object.optional("h", |h| field.polynomial(h))?.unwrap_or_default(),
            base: field.base,
            frobenius,
            subgroup_order,
            twist_subgroup_order: object.optional("twist_subgroup_order", Object::int)?,
            generator,
            field: object.optional("field", |field| stated_field(&field.ints()?))?,
            seed: object.optional("seed", |seed| {
                seed.int()?.to_string().parse().map_err(|_| seed.error("must be between 0 and 2^64 - 1"))
            })?,
            orders: object.optional("orders", Object::ints)?.unwrap_or_default(),
            checks: Vec::new(),
            left_out: stored_left_out(object)?,
        };
        ensure!(object.get("order")?.int()? == curve.order(), Check, "`order` does not agree with `frobenius`");
        let embedding = curve.embedding_degree();
        let check = |name: &str, agrees: &dyn Fn(Int) -> bool| {
            let claim = object.optional(name, Object::int)?;
            ensure!(claim.is_none_or(agrees), Check, "`{name}` does not agree with the other values");
            Ok(())
        };
        check("cofactor", &|claim| claim == curve.cofactor())?;
        check("twist_order", &|claim| claim == curve.twist_order())?;
        check("embedding_degree", &|claim| Some(claim) == embedding.map(Int::from))?;
        check("embedding_degree_above", &|bound| bound <= Int::from(embedding.map_or(EMBEDDING_BOUND, |k| k - 1)))?;
        Ok(curve)
    }
}
