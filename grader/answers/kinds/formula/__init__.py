"""A formula in given symbols, such as `5wL^4/384EI`."""
