//! Whole levels, drawn within the polygon budget.
