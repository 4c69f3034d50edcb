"""A diagram, given by its ordinates and shapes."""
