import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from dashboard.parts.turns import Turns


def enter(turns, entered):
    with turns.one():
        entered.set()


def test_the_next_waits_until_a_turn_is_over_even_by_an_error():
    turns, entered = Turns(longest=600), threading.Event()
    with ThreadPoolExecutor() as pool:
        with suppress(ZeroDivisionError), turns.one():
            pool.submit(enter, turns, entered)
            assert not entered.wait(0.1)
            raise ZeroDivisionError
        assert entered.wait(60)


def test_a_long_turn_holds_nobody_up():
    turns, entered = Turns(longest=0.01), threading.Event()
    with ThreadPoolExecutor() as pool, turns.one():
        pool.submit(enter, turns, entered)
        assert entered.wait(60)
