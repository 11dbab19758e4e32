"""Runs procedures over a journal. The bench, a readings file and a replay all use it alike."""
