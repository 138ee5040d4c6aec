"""Measurements: `python -m benchmarks` for speed and memory, `python -m benchmarks.faults` for planted faults."""
