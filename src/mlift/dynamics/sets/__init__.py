"""The hard-core gas, which samples independent sets."""
