"""The search behind `mlift.solve`."""
