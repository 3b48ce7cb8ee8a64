//! The global constraints: tuples that each accepts and rejects, and arguments that it refuses.

mod common;

use common::{error, holds};

#[track_caller]
fn global(name: &str, accepted: &str, rejected: &str) {
    common::plain(&format!("vantage_{name}"), accepted, rejected);
}

/// Each case is some arguments and a part of the complaint about them. `FAR` is 2⁶⁰ + 1.
#[track_caller]
fn refuses(name: &str, cases: &[(&str, &str)]) {
    for (arguments, complaint) in cases {
        let arguments = arguments.replace("FAR", &((1_i64 << 60) + 1).to_string());
        let message = error(format!("constraint vantage_{name}({arguments}); solve satisfy;"));
        let is_named = message.contains(&format!("`vantage_{name}` needs "));
        assert!(is_named && message.contains(complaint), "{arguments}: {message}");
    }
}

#[test]
fn distinctness() {
    global("all_different_except", "[],{}; [0,1,0,2],{0}; [5,5,6],1..MAX", "[0,1,1],{0}; [1,1],{}");
    global(
        "inverse",
        "[],1,[],7; [6,7,5],0,[2,0,1],5",
        "[6,7,5],0,[1,2,0],5; [1,1],1,[1,2],1; [MIN],1,[1],1; [MAX],1,[1],-1",
    );
    global("all_equal", "[]; [2,2,2]", "[2,2,3]; [3,2]");
    global("nvalue", "0,[]; 2,[MAX,MIN,MAX]", "1,[]; 3,[1,2,1]");
    global("same", "[],[]; [1,MAX,1],[MAX,1]", "[],[1]; [1],[]; [1,2],[1,1]; [1,1],[1,2]");
}

#[test]
fn counting() {
    let (fewer, equal, more) = ("[4,5,4],4,3", "[4,5,4],4,2; [],1,0", "[4,5,4],4,1");
    global("count_eq", equal, &format!("{fewer};{more}"));
    global("count_ne", &format!("{fewer};{more}"), equal);
    global("count_at_least", &format!("{equal};{more}"), fewer);
    global("count_at_most", &format!("{equal};{fewer}"), more);
    global("among", "2,[1,2,9],{1,9}; 0,[],1..MAX", "1,[1,1],{1}; 1,[1],{}");
    global(
        "global_cardinality",
        "[3,1,3,7],[3,1,3,2],[2,1,2,0],false; [3,1],[3,1],[1,1],true; [],[],[],true",
        "[3,7],[3],[1],true; [3,3],[3,3],[1,1],false; [1],[],[],true",
    );
    global(
        "global_cardinality_low_up",
        "[3,1,3],[3,3],[MIN,2],[2,MAX],false; [1],[2,1],[0,0],[0,1],true",
        "[3,1],[3],[0],[2],true; [3],[3],[2],[3],false; [3,3],[3],[0],[1],false",
    );
    global("member", "[1,2],2", "[],1; [1,2],3");
    global(
        "sliding_sum",
        "3,4,2,[1,2,2,1]; 1,0,MAX,[5]; -1,-1,2,[MAX,MIN,MAX]",
        "3,4,2,[1,2,3]; 3,4,2,[1,1,2]; MIN,MAX,2,[MAX,MAX]; 0,0,1,[1]",
    );
}

#[test]
fn tables_and_automata() {
    global("table", "[3,4],[1,2,3,4]", "[2,3],[1,2,3,4]; [1],[]");
    // Symbols 5 and 6: the word ends in its only 6.
    let over =
        |words: &str, rest: &str| format!("{words},{rest}").replace(';', &format!(",{rest};"));
    let rejected = "[]; [5]; [6,5]; [6,6,6]; [7]; [4,6]; [MIN]; [MAX]";
    let dfa = "2,2,5,[1,2,0,0],1,{2}";
    global("regular", &over("[6]; [5,5,6]", dfa), &over(rejected, dfa));
    let nfa = "2,2,5,[{1},{2},{},{}],1,{2}";
    global("regular_nfa", &over("[6]; [5,5,6]", nfa), &over(rejected, nfa));
    global("regular_nfa", "[1,1],3,1,1,[2..3,{},{1}],1,{1}", "[1],3,1,1,[2..3,{},{1}],1,{1}");
    global(
        "cost_regular",
        &format!("[5,5,6],{dfa},[3,-1,0,0],5; [],1,1,1,[1],1,{{1}},[9],0"),
        &format!("[5,6],{dfa},[3,-1,0,0],3; [5],{dfa},[0,0,0,0],0; [5,6],{dfa},[MAX,1,0,0],MIN"),
    );
    let mdd = "3,[1,2,2],[3,2,1,1],[{7},{8},1..2,2..3],[0,0,2,3]";
    global("mdd", &over("[1,8]; [2,7]; [2,8]; [3,7]", mdd), &over("[1,7]; [3,8]; [0,7]", mdd));
}

#[test]
fn scheduling() {
    global(
        "disjunctive",
        "[],[],[],true; [true,true,true],[2,0,2],[1,2,0],true; [true,true],[0,1],[2,0],false;
         [true,false],[0,0],[2,2],true; [true,true],[MAX,0],[MAX,MAX],true",
        "[true,true],[0,1],[2,0],true; [true,true,true],[0,1,2],[3,0,1],false;
         [false],[0],[-1],true;
         [true,true],[1,MAX],[MAX,1],true",
    );
    global(
        "cumulative",
        "[],[],[],[],-1; [true,true,true],[0,2,1],[2,2,2],[2,2,1],3; [true],[0],[0],[9],0;
         [true,false],[0,0],[1,1],[1,1],1",
        "[true,true],[0,1],[2,2],[2,2],3; [false],[0],[1],[1],-1; [false],[0],[-1],[1],1;
         [false],[0],[1],[-1],1; [true,true],[1,MAX],[MAX,MAX],[MAX,MAX],MAX",
    );
}

#[test]
fn many_tasks_are_checked_by_sorting() {
    let list = |entry: fn(i64) -> String| (0..50_000).map(entry).collect::<Vec<_>>().join(",");
    let (present, ones) = (list(|_| "true".into()), list(|_| "1".into()));
    let tasks = format!("[{present}],[{}],[{ones}]", list(|task| (-task << 40).to_string()));
    assert!(holds("vantage_disjunctive", &format!("{tasks},true")));
    assert!(holds("vantage_cumulative", &format!("{tasks},[{ones}],1")));
}

#[test]
fn packing() {
    global(
        "diffn",
        "[0,2,0],[0,0,2],[2,2,4],[2,2,1],true; [0,1],[0,1],[3,0],[3,1],false;
         [0,1],[0,1],[3,-1],[3,1],true; [],[],[],[],true",
        "[0,1],[0,1],[3,0],[3,1],true; [0,2],[0,1],[3,-1],[3,1],false;
         [0,1,2],[0,5,0],[3,1,1],[1,1,1],true; [MAX,MAX],[0,0],[MAX,MAX],[1,1],true",
    );
    global(
        "bin_packing_load",
        "[5,0,1],-1,[-1,1,-1],[2,1,3]; [],1,[],[]",
        "[1,1],1,[1],[1]; [0],1,[2],[0]; [0],1,[MIN],[0]; [-2],1,[1,1],[MAX,MAX]",
    );
    global(
        "knapsack",
        "[2,3],[1,5],[2,1],7,7; [],[],[],0,0",
        "[2],[1],[1],3,1; [2],[1],[1],2,2; [0],[0],[-1],0,0; [-1],[1],[1],-1,1; [1],[-1],[1],1,-1",
    );
}

#[test]
fn routing() {
    let broken = "[2,1,4,3],1; [2,3,2],1; [2,2],1; [2,3],1; [MIN,1],1; [2],1";
    global("circuit", "[2,1],1; [1,-1,0],-1", &format!("{broken}; [1],1; [2,1,3],1"));
    global("subcircuit", "[1],1; [0,1],0; [1,3,2],1; [1,-1,0],-1", broken);
}

#[test]
fn boxes() {
    global(
        "boxes",
        "[true,true],[1,2],[0,0,0,1,1,2],[2,2,2,2,2,2],3,true; [true,true],[7,7],[0,0],[2,2],1,true;
         [true,false],[1,2],[0,0],[2,2],1,true; [true,true],[1,2],[0,1],[2,0],1,false; [],[],[],[],9,true",
        "[true,true],[1,2],[0,0,0,1,1,1],[2,2,2,2,2,2],3,true; [true,true],[1,2],[0,1],[2,0],1,true",
    );
    refuses(
        "boxes",
        &[
            ("[true],[1],[0],[1],0,true", "axes of at least 1"),
            ("[true],[1],[0],[1],2,true", "2 origins"),
        ],
    );
}

#[test]
fn graphs() {
    let (ring, all) = ("[1,2,3],[2,3,1]", "[true,true,true]");
    let (path, fork) =
        (format!("{ring},{all},[true,true,false]"), format!("[1,3],[2,2],{all},[true,true]"));
    let (loose, apart) =
        (format!("{ring},[true,true,false],{all}"), format!("{ring},{all},[true,false,false]"));
    global(
        "rooted",
        &format!("{path},1; {ring},{all},{all},3; [],[],[false,true],[],2"),
        &format!(
            "{path},2; {path},4; {path},MIN; {fork},1; {loose},1; [],[],[false],[],1; [],[],[],[],1"
        ),
    );
    global("rooted_within", &format!("{path},1,[2,-1,9],1"), &format!("{path},1,[MAX,MAX,0],0"));
    global("connected", &format!("{path}; {fork}"), &format!("{apart}; {loose}; [],[],[false],[]"));
    global(
        "acyclic",
        &format!("{path}; {fork}; [],[],[],[]"),
        &format!("{ring},{all},{all}; [1],[1],[true],[true]; [1],[2],[true,false],[true]"),
    );
    refuses("acyclic", &[("[1],[3],[true,true],[true]", "edges to nodes in 1..2, not 3")]);
    refuses("connected", &[("[0],[1],[true],[true]", "edges from nodes in 1..1, not 0")]);
}

#[test]
fn order() {
    let (less, equal, greater) =
        ("[1,9],[2,0]; [1],[1,0]; [],[0]", "[],[]; [1],[1]", "[2],[1,9]; [1,0],[1]");
    global("lex_less", less, &format!("{equal};{greater}"));
    global("lex_lesseq", &format!("{less};{equal}"), greater);
    global("increasing", "[],true; [1,1,2],false; [1,2],true", "[1,1],true; [2,1],false");
    global("decreasing", "[],true; [2,1,1],false; [2,1],true", "[1,1],true; [1,2],false");
    global(
        "value_precede_chain",
        "[],[1]; [4,2,7],[9,4,2,4,7]; [4,2],[4]; [4,2],[]; [1,1],[2]; [1,2,1],[3]",
        "[4,2],[2,4,2]; [4,2,7],[4,7]; [1,1],[1,1]; [1,2,1],[1,2,1]",
    );
    global("seq_precede_chain", "[]; [MIN,1,0,2,1,3]", "[2]; [1,3,2]; [1,MAX]");
    global("sort", "[],[]; [2,1,2],[1,2,2]", "[2,1],[2,1]; [2,1,2],[1,1,2]");
}

#[test]
fn selection() {
    global("arg_max", "[1,3,3],0,1", "[1,3,3],0,2; [1,3,3],0,0; [1],1,MIN");
    global("arg_min", "[3,1,1],-5,-4", "[3,1,1],-5,-3; [1],-1,MAX");
    global("element", "0,[7,8],-1,8", "0,[7,8],-1,7; 1,[7,8],-1,8; MIN,[7],1,7; 1,[],1,0");
    global(
        "element2d",
        "1,5,[1,2,3,4,5,6],0,5,3,4; 0,7,[1,2,3,4,5,6],0,5,3,3",
        "0,8,[1,2,3,4,5,6],0,5,3,4; 1,4,[1,2,3,4,5,6],0,5,3,3; MAX,1,[1,2],0,1,2,1;
         1,1,[1],1,1,1,2",
    );
    global("if_then_else", "[false,true,true],[1,2,3],2", "[true,true],[1,2],2; [false],[1],1");
}

#[test]
fn functions_of_a_set() {
    global("set_min", "{2,5},2; MIN..MAX,MIN", "{},0; 1..0,1; {2,5},5; {2,5},1");
    global("set_max", "{2,5},5; MIN..MAX,MAX", "{},0; 1..0,0; {2,5},2; {2,5},6");
    global(
        "sum_set",
        "[],[],{1},0; [4,7,4],[1,10,2],{4,9},3; [1,2,3],[MAX,MAX,MIN],MIN..MAX,9223372036854775806",
        "[],[],{},1; [4,4],[1,2],{4},1; [4],[1],{},1; [1,2],[MAX,MAX],1..2,-2",
    );
}

#[test]
fn unions_and_intersections() {
    global(
        "set_union",
        "[],{}; [{1,3},{},{2,3}],1..3; [1..MAX,MIN..0],MIN..MAX",
        "[],{1}; [{1},{3}],1..3; [{1},{3}],{1}",
    );
    global(
        "set_intersect",
        "[{1,3}],{1,3}; [MIN..MAX,1..MAX,{0,1,3}],{1,3}; [{1},{2}],{}",
        "[{1},{1}],{}; [1..2,2..3],1..2; [{1},{1},{}],{1}",
    );
    global("partition_set", "[],{}; [{1,3},{},{2}],1..3", "[],{1}; [1..2,2..3],1..3; [1..2],{1}");
}

#[test]
fn overlaps_between_sets() {
    global(
        "all_disjoint",
        "[]; [{},{}]; [{1,3},{2}]; [1..MAX,MIN..0]",
        "[{1},{1}]; [1..9,{20},{5}]; [0..MAX,MIN..0]",
    );
    global(
        "at_most1",
        "[]; [1..5]; [{1},{1}]; [{1,2},{2,3},{1,3}]; [0..MAX,MIN..0]",
        "[{1,3},{7},1..3]; [1..2,1..2]; [MIN..MAX,MIN..MAX]",
    );
    global("all_different_set", "[]; [{},{1},1..MAX]", "[{},1..0]; [{1,2},{3},1..2]");
}

#[test]
fn order_of_sets() {
    let less = "[],[{}]; [{1}],[{1},{}]; [1..MAX,{9}],[{1,3}]; [{2},{1}],[{2},1..2]";
    let (equal, greater) = ("[],[]; [1..2],[{1,2}]", "[{}],[]; [{2}],[1..3,{}]; [{1},{}],[{1}]");
    global("lex_less_set", less, &format!("{equal};{greater}"));
    global("lex_lesseq_set", &format!("{less};{equal}"), greater);
    global(
        "value_precede_set",
        "1,2,[]; 1,2,[{3},{1},{2}]; 1,2,[MIN..MAX]; 1,1,[{1}]; 2,1,[1..2,{2},{1}]",
        "1,2,[{2},{1}]; 1,2,[1..2,{2}]",
    );
}

#[test]
fn sets_of_indices() {
    global(
        "int_set_channel",
        "[],1,[],1; [],1,[{}],1; [5,7,5],0,[{0,2},{},{1}],5",
        "[1],1,[],1; [],1,[{1}],1; [1],1,[{1},{1}],1; [1],1,[1..MAX],1; [1,2],1,[{2},{1}],1;
         [MIN],1,[{1}],1; [MAX],1,[{1}],-1",
    );
    global(
        "inverse_set",
        "[],1,[],1; [{}],1,[],1; [{5,6},{},{6}],-1,[{-1},{-1,1}],5",
        "[{1}],1,[],1; [],1,[{1}],1; [{1},{}],1,[{2}],1; [{1}],1,[1..2],1; [1..MAX],1,[1..MAX],1",
    );
    global(
        "link_set_to_booleans",
        "{},[],1; {-1,1},[true,false,true],-1",
        "{1},[],1; {},[true],1; {1},[false],1; 1..MAX,[true],1; MIN..1,[true],1",
    );
    global(
        "range",
        "[],1,{},{}; [7,MAX,7,8],0,{0,2,3},7..8; [MAX,MIN],1,1..2,{MIN,MAX}",
        "[],1,{},{1}; [7],1,{1},{}; [7,8],1,{1},7..8; [7],1,1..MAX,{7}; [7],1,MIN..1,{7}",
    );
    global(
        "roots",
        "[],1,{},{1}; [7,3,7],0,{0,2},5..MAX",
        "[7,7],1,{1},{7}; [7,3],1,1..2,{7}; [7],1,1..MAX,{7}; [],1,{1},{}",
    );
}

#[test]
fn unequal_lengths_are_refused() {
    for (name, arguments) in [
        ("inverse", "[1],1,[],1"),
        ("global_cardinality", "[],[1],[],true"),
        ("global_cardinality_low_up", "[],[1],[],[1],true"),
        ("global_cardinality_low_up", "[],[1],[1],[],true"),
        ("cost_regular", "[],1,1,1,[1],1,{1},[],0"),
        ("mdd", "[1],1,[1],[1],[],[0]"),
        ("mdd", "[1],1,[1],[1],[{1}],[]"),
        ("disjunctive", "[true],[1],[],true"),
        ("cumulative", "[true],[1],[1],[],1"),
        ("diffn", "[1],[1],[1],[],true"),
        ("bin_packing_load", "[],1,[1],[]"),
        ("knapsack", "[1],[1],[],0,0"),
        ("sort", "[1],[]"),
        ("sum_set", "[1],[],{},0"),
        ("if_then_else", "[true],[],1"),
    ] {
        refuses(name, &[(arguments, "arrays of equal length, not 1 and 0")]);
    }
}

#[test]
fn empty_arrays_and_far_indices_are_refused() {
    let (empty, far) = ("an array that is not empty", "a first index in");
    for name in ["circuit", "subcircuit"] {
        refuses(name, &[("[],1", empty), ("[1],FAR", far)]);
    }
    for name in ["arg_max", "arg_min"] {
        refuses(name, &[("[],1,1", empty), ("[1],-FAR,1", far)]);
    }
    for name in ["inverse", "inverse_set", "int_set_channel"] {
        refuses(name, &[("[],FAR,[],1", far), ("[],1,[],FAR", far)]);
    }
    for name in ["range", "roots"] {
        refuses(name, &[("[],-FAR,{},{}", far)]);
    }
    refuses("link_set_to_booleans", &[("{},[],FAR", far)]);
    refuses("set_intersect", &[("[],{}", empty)]);
    refuses("bin_packing_load", &[("[],FAR,[],[]", far)]);
    refuses("element", &[("1,[1],FAR,1", far)]);
    refuses(
        "element2d",
        &[("1,1,[],1,1,1,1", empty), ("1,1,[1],FAR,1,1,1", far), ("1,1,[1],1,FAR,1,1", far)],
    );
    refuses("table", &[("[],[]", empty)]);
    refuses("mdd", &[("[],1,[1],[],[],[]", empty)]);
    refuses("if_then_else", &[("[],[],1", empty)]);
}

#[test]
fn malformed_data_is_refused() {
    refuses("sliding_sum", &[("0,1,0,[1]", "a window length of at least 1, not 0")]);
    refuses("bin_packing_load", &[("[1],1,[1],[-1]", "weights of at least 0, not -1")]);
    refuses("table", &[("[1,2],[1,2,3]", "whole rows of 2 entries, not 3")]);
    refuses("element2d", &[("1,1,[1],1,1,0,1", "columns"), ("1,1,[1],1,1,2,1", "whole rows")]);
    refuses(
        "regular",
        &[
            ("[],0,1,1,[],1,{}", "a number of states"),
            ("[],1,0,1,[],1,{}", "a number of symbols"),
            ("[],1,1,FAR,[1],1,{}", "a first symbol"),
            ("[],FAR,FAR,1,[1],1,{}", "transitions, not 1"),
            ("[],1,1,1,[2],1,{}", "transitions to states in 0..1, not 2"),
            ("[],1,1,1,[1],0,{}", "a start state"),
            ("[],1,1,1,[1],1,1..FAR", "accepting states"),
        ],
    );
    refuses("regular_nfa", &[("[],1,1,1,[0..1],1,{}", "transitions to states in 1..1, not 0")]);
    refuses("cost_regular", &[("[],1,1,1,[-1],1,{},[0],0", "transitions to states")]);
    refuses(
        "mdd",
        &[
            ("[1],0,[],[],[],[]", "a number of nodes"),
            ("[1],2,[1],[],[],[]", "2 levels, not 1"),
            ("[1],2,[1,2],[],[],[]", "levels in 1..1, not 2"),
            ("[1,1],1,[2],[],[],[]", "its root at level 1"),
            ("[1],1,[1],[0],[{1}],[0]", "edges from nodes"),
            ("[1],1,[1],[1],[{1}],[2]", "edges to nodes"),
            ("[1,1],1,[1],[1],[{1}],[0]", "from node 1 to node 0"),
            ("[1,1],2,[1,2],[2],[{1}],[1]", "from node 2 to node 1"),
        ],
    );
}
