"""Our study of whether a lift changes how the cost grows, or only its prefactor."""
