"""The cavity study: Figures 7, 8 and 9."""
