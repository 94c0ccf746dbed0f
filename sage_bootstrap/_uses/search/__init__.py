"""Finding a curve with given counts."""
