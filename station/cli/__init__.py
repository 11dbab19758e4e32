"""The `station` command, and what its `commands` share."""
