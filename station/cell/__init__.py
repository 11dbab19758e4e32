"""The automatic gauging cell: the same engine and plans as the bench, with nobody watching."""
