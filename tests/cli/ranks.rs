//! `--mpi` and `--launcher`, with Open MPI on this machine.

#[test]
#[cfg_attr(feature = "mpi", ignore = "it needs a build without the feature")]
fn a_build_without_mpi_tells_how_to_get_it() {
    for flags in ["--mpi", "--launcher mpiexec"] {
        let mut command = crate::solver(flags, "solve satisfy;");
        command.assert().code(1).stdout("").stderr(predicates::str::contains("--features mpi"));
    }
}

#[cfg(all(feature = "mpi", target_os = "linux"))]
mod jobs;
