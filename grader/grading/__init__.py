"""All that gives or changes a score: submissions, extensions, overrides, regrades, gradebook."""
