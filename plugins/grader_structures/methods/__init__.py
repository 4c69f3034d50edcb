"""Hand methods. Each works a problem without the solver and writes out its own steps."""
