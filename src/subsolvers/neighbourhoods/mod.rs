//! Large neighbourhood search (Shaw, 1998): keep most of a solution, and search the rest.

mod arms;
mod assumed;
mod constraint_graph;
mod orders;
mod part;
mod routes;
mod selection;
mod small_models;
mod subsearch;

pub use assumed::Neighbourhoods;
pub use small_models::SmallModels;
