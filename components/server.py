"""Serves the dashboard."""

import gc
import logging
import sys
import threading
import webbrowser
from collections.abc import Iterable
from concurrent.futures import Future
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from components.serving.access import Access
from components.serving.listening import listen
from components.shell import create_shell, is_in_shell


class _EarlyStart:
    """Hands out the scripts at once, so that the browser reads them while the engine is imported."""

    def __init__(self, access: Access) -> None:
        self._access = access
        self._shell = create_shell(access).server
        self._whole: Future[WSGIApplication] = Future()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        is_early = not self._whole.done() and is_in_shell(environ["PATH_INFO"])
        return (self._shell if is_early else self._whole.result())(environ, start_response)

    def finish(self) -> None:
        """Import the rest, and solve the first screen's plan while the browser asks for the page."""
        try:
            gc.disable()  # imports make no garbage, and searching them for it takes a tenth of their time
            from components import dashboard

            gc.freeze()
            gc.set_threshold(20_000)  # a full search of the answers kept stops every request
            self._whole.set_result(dashboard.create_app(self._access).server)
        except Exception as error:
            self._whole.set_exception(error)
            raise
        finally:
            gc.enable()
        dashboard.warm_up()


def serve(host: str, port: int, access: Access, proxy: str | None, open_browser: bool) -> None:
    """Serve until interrupted."""
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    sys.setswitchinterval(0.001)  # a short request waits this long for the GIL at each read and write
    application = _EarlyStart(access)
    server = listen(application, access, host, port, proxy)
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)  # "every address" is none to open
    address = f"http://{f'[{host}]' if ':' in host else host}:{port}/"
    print(f"Seaward is at {address} (stop it with Ctrl+C)", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    threading.Thread(target=application.finish, daemon=True).start()
    server.run()
