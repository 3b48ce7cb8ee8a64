//! The graph globals, on multigraphs with loops.

use crate::form::Form;
use crate::forms::indices;
use crate::model::Model;

/// What a global takes after the ends of its edges.
#[derive(Clone, Copy)]
enum Argument {
    Weights,
    Node,
    Nodes,
    Edges,
    Total,
}

use Argument::{Edges, Node, Nodes, Total, Weights};

/// A counted form starts with the numbers of nodes and edges, and counts both from 1.
fn graph(predicate: &str, file: &str, is_counted: bool, signature: &[Argument]) {
    let name = format!("{predicate}{}", if is_counted { " counted" } else { "" });
    let native = match predicate {
        "reachable" | "connected" => "vantage_connected",
        "dreachable" | "dconnected" => "vantage_rooted",
        _ if matches!(signature[0], Weights) => "vantage_rooted_within",
        _ => "vantage_acyclic",
    };
    Form::new(&name, file).reaching(native).call(|m| {
        let (first_node, first_edge) = if is_counted { (1, 1) } else { (m.base(), m.base()) };
        let (nodes, edges) = (m.length(1..=4), m.length(0..=4) + 1);
        let mut arguments =
            if is_counted { vec![nodes.to_string(), edges.to_string()] } else { Vec::new() };
        for _ in ["from", "to"] {
            arguments.push(m.constants(first_edge, edges, first_node..=first_node + nodes - 1));
        }
        arguments.extend(signature.iter().map(|argument| match argument {
            Weights => m.constants(first_edge, edges, -1..=2),
            Node => {
                let range = indices(m, first_node, nodes);
                m.int(range)
            }
            Nodes => m.array(first_node, nodes, Model::bool),
            Edges => m.array(first_edge, edges, Model::bool),
            Total => m.int(0..=2),
        }));
        arguments
    });
}

#[test]
fn connectivity() {
    for is_counted in [false, true] {
        graph("reachable", "reachable", is_counted, &[Node, Nodes, Edges]);
        graph("dreachable", "reachable", is_counted, &[Node, Nodes, Edges]);
    }
    graph("connected", "connected", false, &[Nodes, Edges]);
    graph("dconnected", "connected", false, &[Nodes, Edges]);
    graph("dag", "dag", false, &[Nodes, Edges]);
}

#[test]
fn trees() {
    for is_counted in [false, true] {
        graph("tree", "tree", is_counted, &[Node, Nodes, Edges]);
        graph("dtree", "tree", is_counted, &[Node, Nodes, Edges]);
    }
    graph("steiner", "steiner", true, &[Weights, Nodes, Edges, Total]);
    graph("dsteiner", "steiner", true, &[Weights, Node, Nodes, Edges, Total]);
    let file = "weighted_spanning_tree";
    graph("weighted_spanning_tree", file, true, &[Weights, Edges, Total]);
    graph("d_weighted_spanning_tree", file, true, &[Weights, Node, Edges, Total]);
}

#[test]
fn paths() {
    for is_counted in [false, true] {
        graph("path", "path", is_counted, &[Node, Node, Nodes, Edges]);
        graph("dpath", "path", is_counted, &[Node, Node, Nodes, Edges]);
    }
    for (name, is_counted) in [("bounded_path", false), ("bounded_dpath", true)] {
        graph(name, "bounded_path", is_counted, &[Weights, Node, Node, Nodes, Edges, Total]);
    }
}
