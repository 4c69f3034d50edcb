"""All that gives or moves a score: submissions, extensions, overrides, regrades, the gradebook."""
