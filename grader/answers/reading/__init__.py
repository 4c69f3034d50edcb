"""Reading typed numbers, arithmetic and units. Nothing here knows a key."""
