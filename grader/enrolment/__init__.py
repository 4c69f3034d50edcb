"""Getting people into a course: class lists, join codes and set-password links."""
