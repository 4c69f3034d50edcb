"""Building the Flask application, with the hooks that run for every request."""

import logging
import pkgutil
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

from flask import Flask, request
from flask_wtf import CSRFProtect
from werkzeug.middleware.proxy_fix import ProxyFix
from werkzeug.routing import IntegerConverter, Map

from grader.enrolment import class_list_file
from grader.site import Site
from grader.store.tables import MAX_ID
from grader.web import (
    api,
    arrival_time,
    errors,
    filters,
    garbage_collection,
    headers,
    pages,
    repeats,
    request_log,
)
from grader.web.api import routing
from grader.web.context import Reply
from grader.web.pages import sign_in

# Room for the largest class list and the form around it.
MAX_REQUEST_BYTES = class_list_file.MAX_BYTES + 2**20


class _Id(IntegerConverter):
    """A number that a row's id could be."""

    regex = r"[0-9]{1,10}"

    def __init__(self, map: Map) -> None:
        super().__init__(map, min=1, max=MAX_ID)


class _App(Flask):
    def dispatch_request(self, *args: Any) -> Reply:
        return repeats.form_once(partial(super().dispatch_request, *args))

    def log_exception(self, exc_info: Any) -> None:
        """Log the route. Flask would log the address, which may be a set-password link."""
        self.logger.error("%s %s failed", request.method, request_log.route(), exc_info=exc_info)


def _modules(package: ModuleType) -> list[ModuleType]:
    found = pkgutil.iter_modules(package.__path__, f"{package.__name__}.")
    return [import_module(module.name) for module in found]


def create_app(site: Site) -> Flask:
    """The application for a site whose database has been migrated."""
    app = _App(__name__)
    app.extensions["grader"] = site
    app.config.update(
        SECRET_KEY=site.settings.secret(),
        MAX_CONTENT_LENGTH=MAX_REQUEST_BYTES,
        MAX_FORM_MEMORY_SIZE=MAX_REQUEST_BYTES,
        WTF_CSRF_TIME_LIMIT=None,  # A problem may stay open all evening.
    )
    app.url_map.converters["id"] = _Id
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)

    if proxies := site.settings.proxies:
        # Each proxy adds an address, but most pass on the scheme and host that the first saw.
        app.wsgi_app = ProxyFix(app.wsgi_app, x_for=proxies, x_proto=1, x_host=1)  # type: ignore[method-assign]

    app.before_request(arrival_time.record)
    request_log.install(app, site.settings)
    garbage_collection.install(app)
    sign_in.install(app)
    repeats.install(app)
    # The API takes bearer tokens only, which no other site can make a browser send.
    CSRFProtect(app).exempt(routing.api)
    for module in _modules(pages):
        app.register_blueprint(module.pages)
    _modules(api)
    app.register_blueprint(routing.api)
    headers.install(app, site.settings)
    errors.install(app)
    filters.install(app)
    return app
