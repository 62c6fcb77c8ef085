"""The public library: `rpc` exports its names."""
