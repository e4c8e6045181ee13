"""One module per figure. Figures draw tables and compute nothing."""
