"""Problems about the influence lines of statically determinate beams."""
