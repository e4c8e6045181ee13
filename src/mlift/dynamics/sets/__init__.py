"""Independent sets: the hard-core gas, and searches that swap or penalise."""
