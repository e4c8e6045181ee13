"""Zero-temperature quenches of 3-regular spin glasses: Figures 1 to 3."""
