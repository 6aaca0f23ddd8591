"""Serves the dashboard."""

import logging
import threading
import webbrowser

from waitress.server import create_server

from components import jobs
from components.dashboard import create_app
from components.pages.supply.answer import Request, task_for
from routing.errors import InputError

_THREADS = 48  # most only wait for a job


def serve(host: str, port: int, open_browser: bool) -> None:
    """Serve until interrupted."""
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s")
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    first = task_for(Request())
    jobs.watch(first.key, "start-up", first.work)  # under way while the browser starts
    try:
        server = create_server(create_app().server, host=host, port=port, threads=_THREADS)
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot listen on {host}:{port}: {error}. Choose another with --host or --port."
        ) from None
    address = f"http://{f'[{host}]' if ':' in host else host}:{port}/"
    print(f"Seaward is at {address} (stop it with Ctrl+C)", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    server.run()
