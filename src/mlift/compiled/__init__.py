"""What all compiled code shares: vectors, random numbers, counters and the order of a sweep."""
