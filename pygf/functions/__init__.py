"""Single-valued hyperlogarithms and multiple zeta values."""
