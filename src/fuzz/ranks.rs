//! The checks of whole runs, on three ranks. Each rank draws the same models and options, and the root
//! judges the answers.

use std::process::Command;
use std::time::Duration;

use super::generate::Instance;
use super::runner::{Listener, Solver};
use super::{goals, runs};
use crate::{Model, Options, Ranks};

const IS_RANK: &str = "VANTAGE_FUZZ_IS_RANK";

#[test]
fn three_ranks_agree_with_brute_force() {
    if std::env::var_os(IS_RANK).is_none() {
        let mut job = Command::new("mpiexec");
        job.args(["--allow-run-as-root", "--oversubscribe", "-n", "3"]).env(IS_RANK, "1");
        job.arg(std::env::current_exe().unwrap());
        let job = job
            .args(["--exact", "fuzz::ranks::three_ranks_agree_with_brute_force"])
            .output()
            .unwrap();
        let [output, errors] =
            [job.stdout, job.stderr].map(|text| String::from_utf8(text).unwrap());
        assert!(job.status.success(), "{output}\n{errors}");
        return assert_eq!(output.matches("1 passed").count(), 3, "{output}");
    }
    let ranks = Ranks::join(&Options::default()).unwrap();
    let solver: Solver =
        &|instance: &Instance, model: &Model, options: &Options, on_event: Listener| {
            if !ranks.is_root() {
                ranks.follow(options, |_, _| unreachable!("the root is alive")).unwrap();
                return None;
            }
            ranks.share(instance.to_string().as_bytes());
            Some(ranks.solve(model, options, on_event).unwrap().outcome)
        };
    runs::check_small_models(150, solver);
    runs::check_larger_models(20, solver);
    goals::check_trade_offs(8, solver);
    ranks.leave(Duration::from_secs(60)).unwrap();
}
