"""Single-spin dynamics of Ising problems."""
