"""From a working to what a student gets: parts, follow-through and the solution."""
