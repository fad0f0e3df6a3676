"""Three digits of decimal precision, in every process that has this folder on its path.

No result may depend on the caller's decimal context. To run tests under this one, with their
workers and the commands that they start:

    PYTHONPATH=$PWD/tests/low_precision pytest
"""

import decimal

decimal.DefaultContext.prec = 3  # each new thread starts from this
decimal.setcontext(decimal.DefaultContext)
