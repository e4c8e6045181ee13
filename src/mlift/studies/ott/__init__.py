"""Operations to target, with and without the lift: Figure 4 and Table I."""
