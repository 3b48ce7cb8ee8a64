use std::collections::BTreeSet;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use tempfile::NamedTempFile;

use crate::*;

const MPIEXEC: &str = "mpiexec --allow-run-as-root --oversubscribe";

/// A job on a file of its own, by whose name its processes are found.
struct Job {
    model: NamedTempFile,
    child: Child,
}

struct Ending {
    is_success: bool,
    output: String,
    errors: String,
}

impl Job {
    /// In the command, `SOLVER`, `MPIEXEC` and `MODEL` stand for the binary, the launcher and the file.
    fn start(command: &str, text: &str) -> Self {
        let model = NamedTempFile::new().unwrap();
        std::fs::write(&model, text).unwrap();
        let path = model.path().to_str().unwrap();
        let command = command.replace("MPIEXEC", MPIEXEC).replace("MODEL", path);
        let words =
            shell_words::split(&command.replace("SOLVER", &shell_words::quote(BINARY))).unwrap();
        let mut command = Command::new(&words[0]);
        command
            .args(&words[1..])
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        Self { model, child: command.spawn().unwrap() }
    }

    /// Three ranks on a model that they cannot finish, once `-v` has shown its best solution.
    fn at_work(command: &str) -> Self {
        let mut job = Self::start(command, &hard());
        let mut log = BufReader::new(job.child.stderr.as_mut().unwrap()).lines();
        assert!(log.any(|line| line.unwrap().split_whitespace().nth(2) == Some("15")));
        sleep(Duration::from_secs(1));
        job
    }

    /// The job's processes, each with its environment.
    fn processes(&self) -> Vec<(Pid, String)> {
        let read = |path: std::path::PathBuf| {
            String::from_utf8_lossy(&std::fs::read(path).unwrap_or_default()).into_owned()
        };
        let folders = std::fs::read_dir("/proc").unwrap().flatten();
        let ours = folders.filter(|at| {
            read(at.path().join("cmdline")).contains(self.model.path().to_str().unwrap())
        });
        let process = |at: std::fs::DirEntry| {
            Some((
                Pid::from_raw(at.file_name().to_str()?.parse().ok()?)?,
                read(at.path().join("environ")),
            ))
        };
        ours.filter_map(process).collect()
    }

    fn signal_rank(&self, rank: usize, signal: Signal) {
        let mark = format!("OMPI_COMM_WORLD_RANK={rank}\0");
        let (process, _) =
            self.processes().into_iter().find(|(_, setting)| setting.contains(&mark)).unwrap();
        kill_process(process, signal).unwrap();
    }

    fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    /// Waits for the job to end, and asserts that it leaves no process.
    fn end(mut self) -> Ending {
        let (mut output, mut errors) = (String::new(), String::new());
        self.child.stdout.take().unwrap().read_to_string(&mut output).unwrap();
        self.child.stderr.take().unwrap().read_to_string(&mut errors).unwrap();
        let (is_success, start) = (self.child.wait().unwrap().success(), Instant::now());
        while !self.processes().is_empty() {
            assert!(start.elapsed() < Duration::from_secs(20), "a process is left: {errors}");
            sleep(Duration::from_millis(50));
        }
        Ending { is_success, output, errors }
    }

    #[track_caller]
    fn answer(self) -> String {
        let Ending { is_success, output, errors } = self.end();
        assert!(is_success, "{output}{errors}");
        output
    }
}

const SLOW: &str = "--presolve off --relaxation off";

/// With 14 holes the pigeons do not fit, and showing that takes hours.
fn hard() -> String {
    let mut model = "var 1..17: last :: output_var;".to_owned()
        + &pigeons(15, 17).replace(" :: output_var", "");
    (0..15).for_each(|pigeon| _ = writeln!(model, "constraint int_le(p{pigeon}, last);"));
    model + "solve minimize last;"
}

fn best_of_hard() -> String {
    format!("last = 15;\n{SEPARATOR}")
}

#[test]
fn an_enumeration_is_divided_and_gives_each_solution_once() {
    let command = format!("MPIEXEC -n 4 SOLVER --mpi -a -v {SLOW} MODEL");
    let ending = Job::start(&command, &(pigeons(8, 8) + "solve satisfy;")).end();
    let found = solutions(&ending.output);
    assert_eq!(
        (found.len(), BTreeSet::from_iter(&found).len()),
        (40320, 40320),
        "{}",
        ending.errors
    );
    assert!(ending.is_success && ending.output.ends_with(COMPLETE));
    // A solution takes at least 16 bytes, so thousands have come from other ranks.
    let bytes = ending.errors.split_once("messages, or ").unwrap().1.split(' ').next().unwrap();
    assert!(bytes.parse::<u64>().unwrap() > 50_000, "{}", ending.errors);
}

#[test]
fn answers_statistics_and_errors_come_once() {
    let run = |flags: &str, model: &str| {
        Job::start(&format!("SOLVER --launcher 'MPIEXEC -n 3' {flags} MODEL"), model)
    };
    let output = run("-s -p 2", &(pigeons(6, 5) + "solve satisfy;")).answer();
    assert!(answer(&output) == UNSATISFIABLE && output.matches("peakMem").count() == 1, "{output}");
    let model = "var 1..9: x :: output_var; solve maximize x;";
    assert_eq!(run("", model).answer(), format!("x = 9;\n{SEPARATOR}{COMPLETE}"));
    let ending = run("", "solve maximize y;").end();
    assert!(
        !ending.is_success && ending.errors.matches("unknown name").count() == 1,
        "{}",
        ending.errors
    );
    let ending = Job::start("SOLVER --launcher no-such-launcher MODEL", model).end();
    assert!(!ending.is_success && ending.errors.contains("cannot start `no-such-launcher`"));
}

#[test]
fn minizinc_passes_the_launcher_on() {
    let (mut command, _folder) = crate::minizinc::command("-a", "var 1..3: x; solve satisfy;");
    let output = command.args(["--launcher", &format!("{MPIEXEC} -n 2")]).output().unwrap().stdout;
    let output = String::from_utf8(output).unwrap();
    assert!(output.matches(SEPARATOR).count() == 3 && output.ends_with(COMPLETE), "{output}");
}

#[test]
fn a_time_limit_gives_the_best_solution() {
    let command = format!("SOLVER --launcher 'MPIEXEC -n 3' -t 8000 {SLOW} MODEL");
    assert_eq!(Job::start(&command, &hard()).answer(), best_of_hard());
}

#[test]
fn an_interrupt_gives_the_best_solution() {
    let job = Job::at_work(&format!("SOLVER --launcher 'MPIEXEC -n 3' -v {SLOW} MODEL"));
    job.signal(Signal::INT);
    assert_eq!(job.answer(), best_of_hard());

    let job = Job::at_work(&format!("MPIEXEC -n 3 SOLVER --mpi -v {SLOW} MODEL"));
    job.signal(Signal::INT);
    assert_eq!(job.end().output, best_of_hard());
}

#[test]
fn killing_the_solver_that_launched_a_job_ends_that() {
    let job = Job::at_work(&format!("SOLVER --launcher 'MPIEXEC -n 3' -v {SLOW} MODEL"));
    job.signal(Signal::KILL);
    assert!(!job.end().is_success);
}

#[test]
fn a_rank_that_dies_costs_neither_the_best_solution_nor_a_process() {
    for (rank, signal) in [(2, Signal::KILL), (0, Signal::KILL), (1, Signal::TERM)] {
        let job = Job::at_work(&format!("SOLVER --launcher 'MPIEXEC -n 3' -v {SLOW} MODEL"));
        job.signal_rank(rank, signal);
        let Ending { is_success, output, errors } = job.end();
        assert!(!is_success && errors.contains("error: "), "rank {rank}: {errors}");
        assert_eq!(output, best_of_hard(), "rank {rank}: {errors}");
    }
}

/// The launcher does not notice a rank that is only suspended.
#[test]
fn a_rank_that_falls_silent_ends_the_job() {
    let job = Job::at_work(&format!("MPIEXEC -n 3 SOLVER --mpi -v {SLOW} MODEL"));
    job.signal_rank(2, Signal::STOP);
    let Ending { is_success, output, errors } = job.end();
    assert!(!is_success && errors.contains("rank 2 has not answered"), "{errors}");
    // If the root is stuck in MPI, rank 1 takes it for dead and prints the best solution too.
    assert!(output == best_of_hard() || output == best_of_hard().repeat(2), "{output}");
}

#[test]
fn ranks_whose_problems_differ_are_refused() {
    let command = "MPIEXEC -n 2 SOLVER --mpi MODEL : -n 1 SOLVER --mpi --presolve off MODEL";
    let Ending { is_success, output, errors } =
        Job::start(command, &(pigeons(7, 7) + "solve maximize p0;")).end();
    assert!(!is_success && !output.contains(COMPLETE), "{output}");
    assert!(errors.contains("the presolved problems of ranks 0 and 2 differ"), "{errors}");
}
