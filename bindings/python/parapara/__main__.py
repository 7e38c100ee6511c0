"""The `parapara` command."""

import sys

from . import _native


def main() -> int:
    """Runs the program in this process, and gives its exit status."""
    return _native.run_program(["parapara", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
