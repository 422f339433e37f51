//! Requests for proofs, and what becomes of the status of a result.

use crate::classpoly::job::Job;
use crate::classpoly::pipeline::Plan;
use crate::run::checksum::Checksummed;
use crate::run::runner::Resources;
use crate::testing::field;
use crate::{
    Certainty, Claim, ClassPolynomials, ClassPolynomialsBuilder, Components, Context, ErrorKind, Format, Method,
    ProofStatus, Stored,
};

fn request() -> ClassPolynomialsBuilder {
    ClassPolynomials::of_field(&field("5,46,449"))
}

fn written(polynomials: &ClassPolynomials, format: Format) -> Vec<u8> {
    let mut file = Vec::new();
    polynomials.write(format, &mut file).unwrap();
    file
}

fn read(file: &[u8]) -> ClassPolynomials {
    let Stored::ClassPolynomials(polynomials) = Stored::read(file).unwrap().remove(0) else { panic!("a curve") };
    polynomials
}

#[test]
fn a_proof_changes_only_the_status_and_exact_steps_keep_it() {
    let plain = request().compute(&Context::new()).unwrap();
    let proved = request().prove().compute(&Context::new()).unwrap();
    let claimed = read(&written(&proved, Format::Json));
    assert!(proved == plain && claimed == plain);

    let statuses = [(plain, ProofStatus::Unproved), (proved, ProofStatus::Proved), (claimed, ProofStatus::Claimed)];
    for (polynomials, status) in statuses {
        assert_eq!(polynomials.proof_status(), status);
        assert_eq!(polynomials.clone().over_rationals().integral().proof_status(), status);
        assert_eq!(polynomials.integral().over_rationals().proof_status(), status);
    }
}

#[test]
fn a_stored_proof_is_a_claim_until_it_is_done_again() {
    let context = Context::new();
    let proved = request().prove().compute(&context).unwrap();
    for format in [Format::Json, Format::JsonLines, Format::Binary] {
        let file = written(&proved, format);
        let copy = written(&read(&file), format);
        assert_ne!(copy, file);

        let mut claimed = read(&copy);
        assert_eq!(claimed.proof_status(), ProofStatus::Claimed);
        let checked = claimed.verification(&[], &context).unwrap();
        assert!(checked.certainty == Certainty::Checked && checked.left_out[0].contains("claims a proof"));

        let proof = claimed.proof().prove(&context).unwrap();
        assert!(proof.certainty == Certainty::Proved && proof.checks[0].claim == Claim::Polynomials);
        assert!(proof.left_out.is_empty());
        assert_eq!(written(&claimed, format), file);
    }
}

#[test]
fn polynomials_with_a_separator_are_proved() {
    let context = Context::new();
    let mut job = Job::new(&field("5,46,449"), Components::Joined);
    job.invariants.separator = 2;
    let (mut proved, _) = Plan::new(job, Method::Auto, Resources::default()).unwrap().run(&context).unwrap();
    proved.proof().prove(&context).unwrap();
    assert_eq!((proved.separator(), proved.proof_status()), (2, ProofStatus::Proved));

    let mut stored = read(&written(&proved.over_rationals(), Format::Binary));
    stored.proof().prove(&context).unwrap();
    assert_eq!((stored.separator(), stored.proof_status()), (2, ProofStatus::Proved));
}

#[test]
fn a_proof_that_does_not_fit_leaves_the_claim_a_claim() {
    let mut claimed = read(include_bytes!("../../../tests/data/version-3/polynomials.g2cm"));
    let error = claimed.proof().memory(1 << 20).prove(&Context::new()).unwrap_err();
    assert_eq!((error.kind(), claimed.proof_status()), (ErrorKind::OutOfReach, ProofStatus::Claimed));
}

#[test]
fn an_unknown_status_in_a_binary_file_is_refused() {
    // The status is the sixth count after the eight bytes of the start.
    let sample = include_bytes!("../../../tests/data/version-3/polynomials.g2cm");
    let mut content = sample[..sample.len() - 4].to_vec();
    content[48] = 3;
    let mut file = Vec::new();
    let mut out = Checksummed::new(&mut file, "");
    std::io::Write::write_all(&mut out, &content).unwrap();
    out.seal().unwrap();
    let error = Stored::read(file.as_slice()).unwrap_err();
    assert!(error.kind() == ErrorKind::Input && error.to_string().contains("header"), "{error}");
}
