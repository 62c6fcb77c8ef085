"""The largest spec and request that rpc accepts. docs/language.md lists them."""

SPEC_BYTES = 1_000_000
BLOCK_ELEMENTS = 256
FIXED_ELEMENTS = 1_000
RELATIONS = 50_000
REACH = 64
WEIGHT = 1_000_000
COPIES = 10_000_000
TERMS = 100_000_000
DRAWN_ELEMENTS = 2_000
