"""The `mlift` command."""
