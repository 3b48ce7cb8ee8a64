//! `install`, and the shell completions.

use predicates::str::contains;

use crate::*;

const SOLVE: &str = "minizinc --solver vantage -D n=3 bench-instances/queens.mzn";

#[test]
fn an_installed_solver_is_found_until_it_is_uninstalled() {
    let home = Home::new();
    home.run("fzn-vantage install");
    assert_eq!(home.run(SOLVE), UNSATISFIABLE);
    assert!(home.run("fzn-vantage install --uninstall").starts_with("Removed"));
    assert_eq!(home.run("find .minizinc -type f"), "");
    home.shell(SOLVE).assert().failure();
    assert!(home.run("fzn-vantage install --uninstall").contains("not installed"));
}

#[test]
fn an_older_copy_is_replaced_whole() {
    let home = Home::new();
    home.run("fzn-vantage install && cd .minizinc/vantage && touch fzn_gone.mzn && echo old > vantage.mzn");
    home.run("fzn-vantage install");
    home.run(concat!("diff -r .minizinc/vantage '", env!("CARGO_MANIFEST_DIR"), "/minizinc/lib'"));
    assert_eq!(
        home.run("ls -A .minizinc; ls -A .minizinc/solvers"),
        "solvers\nvantage\nvantage.msc\n"
    );
}

#[test]
fn a_prefix_may_have_any_name_and_be_moved() {
    let home = Home::new();
    assert!(home.run("fzn-vantage install --prefix 'a \"b\" c'").contains("MZN_SOLVER_PATH"));
    let solve =
        format!("mv 'a \"b\" c' d && MZN_SOLVER_PATH=$HOME/d/share/minizinc/solvers {SOLVE}");
    assert_eq!(home.run(&solve), UNSATISFIABLE);
    home.run("test ! -e .minizinc");
}

#[test]
fn the_user_s_own_files_are_left_alone() {
    for file in ["vantage/notes.txt", "solvers/vantage.msc"] {
        let home = Home::new();
        home.run(&format!("mkdir -p $(dirname .minizinc/{file}) && echo mine > .minizinc/{file}"));
        for script in ["fzn-vantage install", "fzn-vantage install --uninstall"] {
            home.shell(script).assert().code(1).stderr(contains("was not installed by Vantage"));
        }
        assert_eq!(home.run(&format!("cat .minizinc/{file}")), "mine\n");
    }
}

#[test]
fn the_configuration_and_the_completions_have_all_our_own_flags() {
    let home = Home::new();
    let help = home.run("fzn-vantage -h");
    let own = help
        .lines()
        .filter_map(|line| line.split_whitespace().next().filter(|word| word.starts_with("--")));
    // Only a launcher gives `--mpi`.
    let own: Vec<&str> = own.filter(|&flag| flag != "--mpi").collect();
    assert!(own.contains(&"--explain-unsat"));
    for script in ["fzn-vantage install && minizinc --help vantage", "fzn-vantage completions bash"]
    {
        let text = home.run(script);
        assert!(own.iter().all(|flag| text.contains(flag)), "{script}: {text}");
    }
}
