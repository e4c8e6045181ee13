"""Speed, as ratios to other software in the same run."""
