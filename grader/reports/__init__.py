"""What instructors read about a class: dashboards, exports and printed papers."""
