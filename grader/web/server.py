"""Serving the application, with the embedded runner beside it unless there is a broker."""

import errno
import os
import signal
import socket
import sys
import threading
from collections.abc import Callable
from contextlib import ExitStack, closing
from importlib.metadata import entry_points
from typing import Any

from waitress.server import create_server

from grader import logs
from grader.answers import check_number
from grader.errors import InvalidError
from grader.site import Site
from grader.supervisor import supervised
from grader.web import garbage_collection
from grader.web.app import MAX_REQUEST_BYTES, create_app
from grader.web.waitress_connection import Channel

THREADS = 8
CONNECTIONS = 500


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=1024)
    except (OSError, TypeError, UnicodeError) as error:
        number = getattr(error, "errno", None) or 0
        cause = os.strerror(number) if number > 0 and os.name == "posix" else error
        flag = "--port" if number in (errno.EADDRINUSE, errno.EACCES) else "--host"
        raise InvalidError(
            f"Cannot listen on {host} port {port}: {cause}. Choose another with {flag}."
        ) from error


def _warm_up(site: Site) -> None:
    """Load the units and list the types now, so that no one's first request waits for them."""
    check_number("1 N", 1, "kN")
    garbage_collection.settle()
    site.types.catalogue()


def serve(site: Site, host: str, port: int, announce: Callable[[str], None]) -> None:
    """Serve until interrupted. `announce` is called with the address once the server is ready."""
    logs.configure(site.settings)
    with ExitStack() as stack:
        stack.enter_context(closing(site))
        listener = stack.enter_context(_listen(host, port))
        shown = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
        shown = f"[{shown}]" if ":" in shown else shown
        address = f"http://{shown}:{listener.getsockname()[1]}"
        site.settings.remember_address(address)
        server: Any = create_server(
            create_app(site),
            sockets=[listener],
            threads=THREADS,
            connection_limit=CONNECTIONS,
            asyncore_use_poll=sys.platform != "win32",
            # Above the application's own limit, whose refusal says what that limit is.
            max_request_body_size=8 * MAX_REQUEST_BYTES,
            ident="grader",
            clear_untrusted_proxy_headers=not site.settings.proxies,
        )
        server.channel_class = Channel
        if not site.settings.broker_url:
            (runner,) = entry_points(group="grader.internal", name="runner")
            stack.enter_context(supervised(runner.value, site.settings))
        threading.Thread(target=_warm_up, args=(site,), daemon=True).start()
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        announce(address)
        server.run()
