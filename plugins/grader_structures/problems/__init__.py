"""The bundled problem types, one file each, in folders by topic."""
