"""`python -m rpc`."""

from rpc.cli.main import main

main()
