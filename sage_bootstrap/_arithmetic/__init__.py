"""Arithmetic of q and integers. Nothing here knows about curves."""
