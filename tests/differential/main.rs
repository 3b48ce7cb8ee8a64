//! Our MiniZinc library must give each global its meaning, in every context, on MiniZinc 2.6.4 and
//! on 2.10, with learning on and off.
//!
//! `VANTAGE_FUZZ` multiplies the number of random models. A model depends only on its form's name
//! and its round, so a longer run starts with the models of a shorter one.

mod corners;
mod decomposed;
mod form;
mod forms;
mod graphs;
mod model;
mod sets;
mod tools;
