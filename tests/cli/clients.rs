//! Through MiniZinc Python, which `tests/run` installs.

use crate::*;

#[test]
fn minizinc_python_gets_solutions_statistics_and_all_optima() {
    let home = Home::new();
    home.run(&format!("fzn-vantage install && python3 '{CLIENTS}/python_client.py'"));
}
