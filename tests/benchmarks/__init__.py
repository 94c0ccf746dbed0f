"""The benchmark. Run ``python tests/benchmarks/run.py``."""
