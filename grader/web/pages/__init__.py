"""The pages: a module for each kind of work, whose blueprint is named `pages`."""
