"""One virtual instrument for each wire protocol."""
