"""The problem-type contract, and the running of plugins."""
