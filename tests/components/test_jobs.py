import threading

from components import jobs
from routing.errors import InputError


def gated(gate, runs):
    def work(progress):
        runs.append(1)
        while not gate.wait(0.01):
            progress("Working", 0.5)
        return "done"

    return work


def test_pages_that_ask_the_same_share_one_job_which_outlives_one_of_them():
    gate, runs = threading.Event(), []
    first, second = (jobs.watch("shared", page, gated(gate, runs)) for page in "ab")
    jobs.leave("a")
    assert not second.finished.wait(0.1)
    gate.set()
    assert first is second
    assert second.finished.wait(10)
    assert (second.value, runs) == ("done", [1])


def test_a_job_stops_when_its_only_page_asks_for_something_else():
    old = jobs.watch("old", "c", gated(threading.Event(), []))
    jobs.watch("new", "c", lambda _: 1)
    assert old.finished.wait(10)
    assert old.problem == "Cancelled."


def test_a_failure_is_told_and_not_kept(caplog):
    def fail(error):
        def work(_):
            raise error

        return jobs.watch("failing", "d", work, 10).problem

    assert fail(InputError("Mend it.")) == "Mend it."
    assert "secret" not in fail(KeyError("secret"))
    assert "secret" in caplog.text
    assert jobs.watch("failing", "d", lambda _: 3, 10).value == 3
