//! Learning as a type parameter.

/// Whether the engine learns from conflicts. Without it, reasons compile away.
pub trait Learning: Send + 'static {
    const ON: bool;
}

pub enum WithLearning {}

impl Learning for WithLearning {
    const ON: bool = true;
}

pub enum WithoutLearning {}

impl Learning for WithoutLearning {
    const ON: bool = false;
}
