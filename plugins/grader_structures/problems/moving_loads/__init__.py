"""Problems about loads that travel along beams."""
