"""Problems about trusses."""
