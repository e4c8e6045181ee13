"""Independent sets of random regular graphs, and algorithmic thresholds: Figure 5."""
