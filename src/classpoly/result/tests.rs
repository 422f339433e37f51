use std::fs::File;
use std::io::Seek;
use std::sync::Arc;

use super::ClassPolynomials;
use super::residues::split_primes;
use crate::classpoly::invariants::Invariants;
use crate::cm::W;
use crate::context::Context;
use crate::format::Format;
use crate::run::integers::{Counted, IntegerList};
use crate::run::serialise::Serialise;
use crate::testing::field;

/// Moves a list to a file of its own.
fn move_to_file(list: &mut IntegerList) -> Arc<File> {
    let mut file = tempfile::tempfile().unwrap();
    list.write(&mut file).unwrap();
    file.rewind().unwrap();
    let file = Arc::new(file);
    *list = IntegerList::in_file(&mut Counted { inner: &*file, position: 0 }, &file).unwrap();
    file
}

fn written(polynomials: &ClassPolynomials, format: Format) -> Vec<u8> {
    let mut bytes = Vec::new();
    polynomials.write(format, &mut bytes).unwrap();
    bytes
}

#[test]
fn a_loaded_result_needs_its_file_no_more() {
    let context = Context::new();
    for kind in [Invariants::Streng, Invariants::Theta] {
        let original = ClassPolynomials::of_field(&field("5,46,449")).invariants(kind).compute(&context).unwrap();
        let mut loaded = original.clone();
        let lists = loaded.components[0].polynomials.iter_mut().flat_map(|f| &mut f.coordinates);
        let files: Vec<Arc<File>> = lists.map(move_to_file).collect();
        let unloaded = loaded.clone();
        loaded.load().unwrap();
        files.iter().for_each(|file| file.set_len(0).unwrap());
        assert!(unloaded.write(Format::Binary, Vec::new()).is_err());

        for format in [Format::Binary, Format::Json] {
            assert_eq!(written(&loaded, format), written(&original, format));
        }
        loaded.verification(&[], &context).unwrap();

        let [own, expected] = [&loaded, &original].map(|result| &result.components[0].polynomials[0]);
        assert_eq!(own.clone().negating(W), expected.clone().negating(W));
        assert_eq!(own.clone().rescaled(3, 1).unwrap(), expected.clone().rescaled(3, 1).unwrap());
        assert_eq!(loaded.integral().over_rationals(), original.integral().over_rationals());
    }
}

#[test]
fn h1_modulo_a_prime_is_the_reduction_of_the_whole_polynomial() {
    for kind in [Invariants::Streng, Invariants::Theta] {
        let job = ClassPolynomials::of_field(&field("17,150,3177")).invariants(kind);
        let result = job.compute(&Context::new()).unwrap();
        let component = &result.components[0];
        let coefficients = &result.coefficients;
        let p = split_primes(coefficients, 40).next().unwrap();
        let inverse = component.h1().denominator.inverse_mod(&p).unwrap();
        let mut expected = Vec::new();
        for embedding in coefficients.embeddings() {
            let basis = coefficients.padic_basis(embedding, &p, 1).unwrap();
            let numerators = component.h1().numerators_modulo(&basis, &p).unwrap();
            expected.push(numerators.iter().map(|c| (c * &inverse).modulo(&p)).collect::<Vec<_>>());
        }
        assert_eq!(component.conjugates_of_h1_modulo(coefficients, &p).unwrap(), Some(expected));
    }
}
