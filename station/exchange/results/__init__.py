"""Results as pandas frames, from a store, a collector or a file."""
