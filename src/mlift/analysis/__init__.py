"""Ground states, estimates, fits and verdicts."""
