"""Problems about statically indeterminate beams and frames."""
