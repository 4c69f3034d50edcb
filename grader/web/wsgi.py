"""The application for gunicorn. It neither migrates nor runs jobs: other services do."""

from grader import logs, settings
from grader.answers import check_number
from grader.site import Site
from grader.web import garbage_collection
from grader.web.app import create_app

_settings = settings.from_environment()
logs.configure(_settings)
app = create_app(Site(_settings))
check_number("1 N", 1, "kN")  # Loads the units, so that no one's first answer waits for them.
garbage_collection.settle()
