"""Courses: their members, who may see and do what, and the audit trail."""
