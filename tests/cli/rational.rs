//! Curves over Q and over real quadratic fields.

use serde_json::json;

use crate::support::{assert_fails, assert_in_gp, g2cm, json, reference, vector};

/// Returns the absolute invariants that the program prints for a curve over Q.
fn absolute_invariants(curve: &str) -> serde_json::Value {
    json(&format!("invariants --curve {curve}"))["absolute_igusa"].clone()
}

fn equation(curve: &serde_json::Value) -> String {
    let h = if curve["h"] == json!([]) { "[0]".into() } else { vector(&curve["h"]) };
    format!("[{},{h}]", vector(&curve["f"]))
}

/// Returns a condition, in GP, that holds if the printed y² + h·y = f is a quadratic twist of y² = g over Q: their
/// traces of Frobenius agree up to sign.
fn is_twist_of(g: &str) -> String {
    format!(
        "[abs(polcoef(hyperellcharpoly((4*f+h^2)*Mod(1,p)),3))|p<-primes([200,260])]\
         ==[abs(polcoef(hyperellcharpoly(({g})*Mod(1,p)),3))|p<-primes([200,260])]"
    )
}

#[test]
fn a_model_over_q_is_minimal_and_as_small_as_the_published_one() {
    let command = "reconstruct --igusa-clebsch 646,-18839/4,4692747/8,53905500";
    let published = "x^6+6*x^5+11*x^4+14*x^3+5*x^2-12*x";
    assert_in_gp(command, &is_twist_of(published));
    assert_in_gp(command, "minimal&&#obstruction==0&&discriminant==hyperellminimaldisc([f,h])&&normlp(f)<=14");
    assert_eq!(absolute_invariants(&equation(&json(command))), absolute_invariants(published));
}

#[test]
fn absolute_invariants_give_the_same_model() {
    let invariants = json("invariants --curve y^2+(x+2)*y=x^6+3*x+5");
    let from = |option: &str, name: &str| json(&format!("reconstruct --{option} {}", vector(&invariants[name])));
    let model = from("igusa", "igusa");
    assert_eq!(model["discriminant"], "-91424898432");
    for other in [from("absolute-igusa", "absolute_igusa"), from("absolute-streng", "absolute_streng")] {
        assert_eq!(equation(&other), equation(&model));
        assert!(other["read_as"].is_string());
    }
}

#[test]
fn without_a_model_over_q_the_places_are_named_and_one_over_a_quadratic_field_is_given() {
    let command = "reconstruct --igusa-clebsch 1,2,3,4";
    let found = json(command);
    assert_eq!(found["obstruction"], json!(["61", "58211"]));
    assert!(found["left_out"][0].as_str().unwrap().starts_with("a model over Q: there is none"));

    // Modulo a prime that splits, it is a twist of the curve with these invariants over that prime field.
    let reduced = vector(&json(&format!("{command} --prime 1009"))["f"]);
    let trace = |f: &str| format!("abs(polcoef(hyperellcharpoly({f}*Mod(1,1009)),3))");
    let ours = trace("subst(lift(4*f+h^2),'w,sqrt(Mod(w_squared,1009)))");
    assert_in_gp(command, &format!("{ours}=={}", trace(&format!("Polrev({reduced})"))));
}

#[test]
fn curves_with_extra_automorphisms_get_their_usual_models() {
    let curves = [
        ("-240,1620,-119880,-46656", "f==x^6+1&&h==0", 24),
        ("-40,-80,320,-256", "f==x^5-x&&h==0", 48),
        ("0,0,0,3125", "f==x^5+1&&h==0", 10),
        ("0,-1200,2304,15148", "discriminant==hyperelldisc([x^5-x^2,1])", 2),
    ];
    for (invariants, condition, automorphisms) in curves {
        let command = format!("reconstruct --igusa-clebsch={invariants}");
        assert_in_gp(&command, &format!("({condition})&&geometric_automorphisms=={automorphisms}"));
    }
}

#[test]
fn the_thirteen_fields_give_van_wamelens_nineteen_curves() {
    let mut count = 0;
    for row in reference("van-wamelen.jsonl") {
        let command = format!("curve {} --over rational", row["field"].as_str().unwrap());
        let found = json(&command);
        let published = row["curves"].as_array().unwrap();
        assert_eq!(found.as_array().unwrap().len(), published.len());
        for theirs in published.iter().map(|curve| curve.as_str().unwrap()) {
            let is_same =
                |ours: &serde_json::Value| absolute_invariants(&equation(ours)) == absolute_invariants(theirs);
            let index = found.as_array().unwrap().iter().position(is_same).expect(theirs) + 1;
            let condition = format!(
                "my([,f,h,,d,minimal]=curves[{index}]);minimal&&d==hyperellminimaldisc([f,h])\
                 &&abs(d)<=abs(hyperellminimaldisc({theirs}))&&normlp(f)<=2*normlp({theirs})"
            );
            assert_in_gp(&command, &format!("(()->{condition})()"));
            count += 1;
        }
    }
    assert_eq!(count, 19);
}

#[test]
fn curves_over_the_reflex_field_have_cm_by_their_field_modulo_primes() {
    // Not cyclic; with two components; with a real subfield of large discriminant; cyclic.
    for (a, b, count) in [(13, 41, 1), (11, 29, 2), (17, 5, 1), (15, 45, 4)] {
        let command = format!("curve {a},{b} --over reflex");
        assert_eq!(json(&command).as_array().unwrap().len(), count, "{command}");
        // Where the reduction is ordinary and simple, Frobenius generates the CM field.
        let condition = format!(
            "(c->my(F=lift(4*c[2]+c[3]^2),n=c[4]+(!c[4]),\
             chi=[hyperellcharpoly(subst(F,'w,sqrt(Mod(n,p)))*Mod(1,p))|p<-primes([1000,1300]),kronecker(n,p)==1],\
             ordinary=[g|g<-chi,gcd(polcoef(g,2),polcoef(g,0))==1]);\
             #ordinary>1&&#[g|g<-ordinary,!nfisisom(g,x^4+{a}*x^2+{b})]==0&&normlp(Vec(Vec(F)[1]))<10^16)"
        );
        assert_in_gp(&command, &format!("vecmin(apply({condition},curves))"));
    }
}

#[test]
fn a_field_without_such_curves_is_refused_with_the_reason() {
    for (arguments, status, cause) in [
        ("5,13,41 --over rational", 1, "the field is not cyclic"),
        ("5,15,45 --over rational", 1, "whose invariants generate the real reflex field"),
        ("5,46,449 --over reflex", 1, "an extension of degree 3 of the reflex field"),
        ("5,5,5 --over rational --bits 64", 2, "cannot be used with"),
        ("5,5,5 --over rational --twist-secure", 2, "cannot be used with"),
        ("--over rational", 2, "give a FIELD"),
    ] {
        assert_fails(&mut g2cm(&format!("curve {arguments}")), b"", status, cause);
    }
    assert_fails(&mut g2cm("reconstruct --igusa-clebsch 1/3^5000,1,1,1"), b"", 2, "above the limit");
}
