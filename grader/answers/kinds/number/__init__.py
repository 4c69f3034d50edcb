"""One typed quantity."""
