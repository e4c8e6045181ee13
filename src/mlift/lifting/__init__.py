"""Mixing kernels, permutation samplers and the lift itself."""
