"""Slows down whoever guesses at the password, without holding a thread for them."""

import math
import threading
import time
from collections.abc import Callable

FREE_GUESSES = 5
_LONGEST_WAIT_S = 60
_FORGOTTEN_S = 900
_CLIENTS_KEPT = 10_000


class TooSoonError(Exception):
    """The password was not looked at."""

    def __init__(self, wait_s: int) -> None:
        super().__init__(f"Too many wrong passwords. Try again in {wait_s} s.")
        self.wait_s = wait_s


class Guesses:
    """After a client's free guesses, each wrong one doubles the wait for the next."""

    def __init__(self, clock: Callable[[], float] = time.monotonic) -> None:
        self._clock = clock
        self._wrong: dict[str, tuple[int, float]] = {}
        self._lock = threading.Lock()

    def attempt(self, client: str, is_right: Callable[[], bool]) -> bool:
        """Raises TooSoonError. A right one clears nothing, as a guesser may share the address."""
        with self._lock:
            now_s = self._clock()
            count, last_s = self._wrong.get(client, (0, now_s))
            count = 0 if now_s - last_s > _FORGOTTEN_S else count
            if count >= FREE_GUESSES:
                left_s = last_s + min(2 ** (count - FREE_GUESSES), _LONGEST_WAIT_S) - now_s
                if left_s > 0:
                    raise TooSoonError(math.ceil(left_s))
            if is_right():
                return True
            self._wrong.pop(client, None)
            self._wrong[client] = count + 1, now_s
            if len(self._wrong) > _CLIENTS_KEPT:
                del self._wrong[next(iter(self._wrong))]
            return False
