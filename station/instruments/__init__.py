"""The driver contract, and the work on the wire that is written once for every driver."""
