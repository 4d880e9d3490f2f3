"""The `abox` command."""

import os
import signal
import sys
from typing import NoReturn

from . import _native


def main() -> NoReturn:
    """Runs the command with the arguments of this process, and ends the process."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # The command leaves its threads and its memory to the end of the process.
    os._exit(_native.command(sys.argv))


if __name__ == "__main__":
    main()
