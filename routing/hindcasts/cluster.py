"""Jobs on a Dask cluster. Workers read the weather themselves, from the same paths as this machine."""

import itertools
import platform
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from routing.errors import InputError
from routing.hindcasts.jobs import Finding, Job, Worker
from routing.parallel import stay_on_this_thread
from routing.version import source_fingerprint

CONNECT_S = 10
_JOBS_PER_THREAD = 3
_RESUME = "Finished voyages are kept: run the study again to resume."
_worker = Worker()


def run_on_cluster(
    address: str, jobs: Iterator[Job], keep: Callable[[Job, Finding], None], report: Callable[[bool], None]
) -> None:
    """Do all jobs. `report` hears about once a second whether there are workers, and may raise to cancel.

    The scheduler gives the jobs of a worker that dies to the others.
    """
    try:
        import distributed
    except ImportError:
        raise InputError(
            '--scheduler needs Dask. Install it with pip install ".[cluster]" in the folder of Seaward, '
            "or leave the option out to use this machine's cores."
        ) from None
    dask: Any = distributed
    try:
        client = dask.Client(address, timeout=CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(
            f"No Dask scheduler answers at {address} ({error}). Start one with `dask scheduler`, "
            "and give the address that it prints."
        ) from None
    running: dict[Any, Job] = {}
    try:
        with client, client.as_current():
            while True:
                threads = sum(client.nthreads().values())
                room = max(threads, 1) * _JOBS_PER_THREAD - len(running)
                for job in itertools.islice(jobs, max(room, 0)):
                    running[client.submit(_work, job, source_fingerprint(), pure=False)] = job
                if not running:
                    return
                report(threads > 0)
                try:
                    done = dask.wait(list(running), timeout=1, return_when="FIRST_COMPLETED").done
                except TimeoutError:
                    continue
                for future in done:
                    for finding in future.result():
                        keep(running[future], finding)
                    del running[future]
    except ModuleNotFoundError as error:
        raise InputError(f"The cluster lacks {error.name}. Install Seaward on all of its machines.") from None
    except dask.KilledWorker:
        raise InputError(
            f"One job ended several workers. See their logs and memory limits. {_RESUME}"
        ) from None
    except (OSError, dask.CancelledError, dask.client.ClosedClientError):
        raise InputError(f"The scheduler at {address} was lost. {_RESUME}") from None


def _work(job: Job, fingerprint: str) -> list[Finding]:
    where = f"A worker on {platform.node()}"
    if fingerprint != source_fingerprint():
        raise InputError(f"{where} has another version of Seaward. Install the same on every machine.")
    for entry in job.weather.entries:
        if not Path(entry.path).is_file():
            raise InputError(
                f"{where} cannot find {entry.path}. Workers read the weather themselves: put it on a "
                "shared drive, or copy it, so that it has this path on every machine."
            )
    stay_on_this_thread()
    return list(_worker.findings(job))
