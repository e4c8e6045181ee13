"""The figures of the study `scaling`."""
