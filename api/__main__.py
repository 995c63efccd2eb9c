"""``python -m derigraph``, for a system on which the command itself is not on the PATH."""

from derigraph.cli import main

main()
