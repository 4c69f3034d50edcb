"""A background process that is restarted if it dies, and that ends when its parent does."""

import logging
import os
import pkgutil
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from grader.settings import Settings

RESTART_SECONDS = 1.0

_log = logging.getLogger(__name__)


def _keep_running(function: str, settings: Settings, stop: threading.Event) -> None:
    command = [sys.executable, "-P", "-m", __name__, function, str(os.getpid())]
    while not stop.is_set():
        with subprocess.Popen(command, stdin=subprocess.PIPE, env=settings.environment()) as child:
            while child.poll() is None and not stop.wait(RESTART_SECONDS):
                pass
            child.kill()
        if not stop.is_set():
            _log.warning("%s ended with code %s; starting it again", function, child.returncode)


@contextmanager
def supervised(function: str, settings: Settings) -> Iterator[None]:
    """Keep `module:function` running in a child process until the block ends."""
    stop = threading.Event()
    thread = threading.Thread(target=_keep_running, args=(function, settings, stop), daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()


def wait_for_parent() -> None:
    """Call this in the child. It returns when the parent has ended, for any reason."""
    if sys.platform == "win32":
        os.read(0, 1)
    else:  # The parent's forks also hold the pipe open, so we cannot wait for it to close.
        while os.getppid() == int(sys.argv[2]):
            time.sleep(0.2)


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    pkgutil.resolve_name(sys.argv[1])()
