"""One file for each wire protocol. None has been tried on hardware."""
