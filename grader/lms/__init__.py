"""Working with an LMS: by LTI 1.3, or by its gradebook files."""
