"""One file for each inspection, in folders by subject."""
