"""The `station` command: one module for each of its commands."""
