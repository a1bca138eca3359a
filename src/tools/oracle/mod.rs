//! The reference that the engine is tested against.
