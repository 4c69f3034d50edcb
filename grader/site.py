"""What every use case works with."""

from grader.plugin.sandbox import Sandbox
from grader.settings import Settings
from grader.store.database import Database


class Site:
    """One installation: its settings, its database and its problem types."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.db = Database(settings)
        self.types = Sandbox(settings.plugin_seconds)

    def close(self) -> None:
        self.types.close()
        self.db.engine.dispose()


def open_site(settings: Settings) -> Site:
    """A site whose database has been brought up to date."""
    site = Site(settings)
    site.db.migrate()
    return site
