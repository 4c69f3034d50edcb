"""The demo's simulated class. Only `grader demo` comes here."""
