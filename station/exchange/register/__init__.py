"""The gauge register as its users write and read it."""
