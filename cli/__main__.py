"""`python -m cli` is the `islands` command, for callers that know the interpreter but not PATH."""

from cli.app import main

main()
