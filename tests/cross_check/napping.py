"""An engine for a race, which only takes its time."""

import time


def nap(seconds, report):
    time.sleep(seconds)
