"""Benchmarks. Each public module here is one, with a `measure(folder)` that yields figures."""
