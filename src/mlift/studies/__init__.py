"""The steps of the workflow, as plain functions of settings and stored data."""
