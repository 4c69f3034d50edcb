"""The jobs, and the two ways of running them: the embedded runner and Celery."""
