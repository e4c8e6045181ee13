"""Does the lift help on the user's own files? The rules are those of the OTT study."""
