"""Optimisation problems and their random generators."""
