"""A free-body diagram: arrows that a student puts on the places of a drawing."""
