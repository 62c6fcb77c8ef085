"""The `rpc` command."""
