"""Checking results against the manifests that come with the package. See docs/verify.md."""
