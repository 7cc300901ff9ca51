import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from dashboard.parts.render_lock import RenderLock


def enter(lock, entered):
    with lock.held():
        entered.set()


def test_the_next_waits_until_a_turn_is_over_even_by_an_error():
    lock, entered = RenderLock(longest=600), threading.Event()
    with ThreadPoolExecutor() as pool:
        with suppress(ZeroDivisionError), lock.held():
            pool.submit(enter, lock, entered)
            assert not entered.wait(0.1)
            raise ZeroDivisionError
        assert entered.wait(60)


def test_a_long_turn_holds_nobody_up():
    lock, entered = RenderLock(longest=0.01), threading.Event()
    with ThreadPoolExecutor() as pool, lock.held():
        pool.submit(enter, lock, entered)
        assert entered.wait(60)
