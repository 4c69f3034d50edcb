"""The use cases. Pages, the API and commands all call these, and hold no rules of their own."""
