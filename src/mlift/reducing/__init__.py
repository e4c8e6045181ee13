"""Exact ways to make a model smaller, each with the way back."""
