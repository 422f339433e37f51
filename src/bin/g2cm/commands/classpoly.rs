//! The options of `g2cm classpoly`, and their translation into calls of the library.

use std::path::PathBuf;

use g2cm::front_end::{Builder, components};
use g2cm::{ClassPolynomials, ClassPolynomialsBuilder, CmField, Format, Invariants, Method};

use super::convert::Presentation;
use crate::arguments::{self, Base, choice, default_name};
use crate::batch::{Fields, file_stem};
use crate::failure::{Failure, Outcome};
use crate::launcher::Task;
use crate::output::Output;
use crate::session::Session;

const EXAMPLES: &str = "\
Examples:
  g2cm classpoly 5,46,449
  g2cm classpoly 5,46,449 --prove -o h.json
  g2cm classpoly 17,150,3177 --over rational --factor --format gp
  g2cm classpoly --curve 'y^2+(x^2+x)*y=x^5+t^6*x^3+t^5*x^2+t^3*x' --modulus 't^3+t+1' --method lll
  g2cm classpoly 89,326,25145 --work-dir work -o h.g2cm";

/// Compute the Igusa class polynomials of a quartic CM field
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    fields: Fields,
    /// In place of a field: an ordinary curve in characteristic 2 with CM by it; may be repeated
    #[arg(long, value_name = "EQUATION", conflicts_with_all = ["field", "fields"])]
    curve: Vec<String>,
    #[command(flatten)]
    base: Base,
    /// The engine
    #[arg(long, ignore_case = true, value_parser = choice::<Method>(), default_value = default_name::<Method>())]
    method: Method,
    /// The absolute invariants
    #[arg(long, ignore_case = true, value_parser = choice::<Invariants>(), default_value = default_name::<Invariants>())]
    invariants: Invariants,
    /// Split into irreducible components
    #[arg(long)]
    factor: bool,
    /// Compute only one irreducible component: that of the curve, if one is given
    #[arg(long, alias = "component")]
    one_component: bool,
    #[command(flatten)]
    presentation: Presentation,
    /// Run the checks of `g2cm verify` before writing
    #[arg(long)]
    verify: bool,
    /// Prove the polynomials, without GRH
    #[arg(long)]
    prove: bool,
    /// With --method lll: use one root, and not its Frobenius conjugates
    #[arg(long)]
    single_root: bool,
    /// Keep checkpoints in DIR, and resume from them
    #[arg(long, value_name = "DIR")]
    work_dir: Option<PathBuf>,
    /// A memory budget such as 4G; what does not fit goes to disk
    #[arg(long, alias = "memory-budget", value_name = "SIZE", value_parser = arguments::bytes)]
    memory: Option<usize>,
    /// Share the work among the ranks of an MPI job [default: if started by mpirun or srun]
    #[arg(long)]
    mpi: bool,
    /// Under mpirun or srun: this task is a job of its own
    #[arg(long, conflicts_with = "mpi")]
    no_mpi: bool,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    /// Returns the request for the class polynomials of `field`, or of the given curves if there is no field.
    fn request(&self, field: Option<&CmField>) -> Outcome<ClassPolynomialsBuilder> {
        let request = match field {
            Some(_) if self.base.is_given() => {
                return Err(Failure::input(
                    "--prime and --modulus belong to --curve; for a curve over a prime, use `g2cm curve`",
                ));
            }
            Some(field) => ClassPolynomials::of_field(field),
            None => ClassPolynomials::of_curves(
                &self.curve.iter().map(|text| self.base.curve(text)).collect::<Result<Vec<_>, _>>()?,
            ),
        };
        // Each field of a list has a work folder of its own.
        let subfolder = field.filter(|_| self.fields.list().is_some()).map(file_stem);
        let work_dir = self.work_dir.clone().map(|folder| folder.with(subfolder, |folder, stem| folder.join(stem)));
        Ok(request
            .method(self.method)
            .invariants(self.invariants)
            .components(components(self.factor, self.one_component))
            .when(self.single_root, ClassPolynomialsBuilder::without_conjugates)
            .when(self.prove, ClassPolynomialsBuilder::prove)
            .with(self.memory, ClassPolynomialsBuilder::memory)
            .with(work_dir, ClassPolynomialsBuilder::work_dir))
    }

    /// Computes and writes the polynomials of each field. `adapt` may change each request before it runs.
    fn run_with(
        &self,
        session: &Session,
        adapt: impl Fn(ClassPolynomialsBuilder) -> ClassPolynomialsBuilder,
    ) -> Outcome {
        self.fields.run(&self.output, Format::Csv, session, |field| {
            let polynomials = self.presentation.apply(adapt(self.request(field)?).compute(&session.context)?)?;
            if self.verify {
                for check in polynomials.verification(&[], &session.context)?.checks {
                    session.note(&format!("checked: {}", check.description));
                }
            }
            Ok(Box::new(move |format, out| polynomials.write(format, out)))
        })
    }

    pub fn run(self, session: &Session) -> Outcome {
        if self.mpi {
            return self.run_on_cluster(session);
        }
        if let Some(task) = Task::of_this_process().filter(|task| task.count > 1 && !self.no_mpi) {
            let obstacle = match (cfg!(feature = "mpi"), task.has_pmi) {
                (true, true) => return self.run_on_cluster(session),
                (true, false) => "srun gave them no PMI (try srun --mpi=pmix)",
                (false, _) => "this g2cm was built without MPI",
            };
            if task.index == 0 {
                session.note(&format!(
                    "warning: the {} tasks do not share the work, since {obstacle}. Each runs a whole job, and needs \
                     an output and a work folder of its own; --no-mpi says that you mean this",
                    task.count
                ));
            }
        }
        self.run_with(session, |request| request)
    }

    #[cfg(not(feature = "mpi"))]
    fn run_on_cluster(&self, _: &Session) -> Outcome {
        Err(Failure::input("this g2cm was built without MPI; build it with --features mpi"))
    }

    /// Runs the job as one rank of an MPI job. Only the first rank prints, and a failure of any rank ends them all.
    #[cfg(feature = "mpi")]
    fn run_on_cluster(&self, session: &Session) -> Outcome {
        if self.fields.list().is_some() {
            return Err(Failure::input("an MPI job computes one field, not a list; for separate jobs, add --no-mpi"));
        }
        let cluster = g2cm::Cluster::start()?;
        // Every rank comes to the same verdict on these two, so none is left waiting.
        if let Some(task) = Task::of_this_process().filter(|task| task.count > 1 && cluster.size() == 1) {
            return Err(Failure::input(format!(
                "MPI does not connect the {} tasks, so each would repeat the job; use the mpirun of the MPI that \
                 g2cm was built with, or srun --mpi=pmix; for separate jobs, add --no-mpi",
                task.count
            )));
        }
        if !cluster.is_unanimous(&crate::launcher::job_description()) {
            return Err(Failure::input("the ranks were given different jobs; to run them separately, add --no-mpi"));
        }
        let outcome = if cluster.is_root() {
            self.run_with(session, |request| request.cluster(&cluster))
        } else {
            session.silence();
            self.fields.single().and_then(|field| {
                Ok(self.request(field.as_ref())?.cluster(&cluster).compute(&session.context).map(drop)?)
            })
        };
        if let Err(failure) = &outcome {
            session.report(failure);
            cluster.abort(failure.status.into());
        }
        outcome
    }
}
