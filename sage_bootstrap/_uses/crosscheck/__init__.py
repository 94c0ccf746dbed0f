"""Comparing our zeta function with independent opinions."""
