"""A spec whose names and comments mean something to other languages."""

HOSTILE = '''# */ """ \\N{ \'\'\' /* ??/ \\
# coding: rot13 \x0c \u202e {{ 7 * 7 }} \\
poset hostile
fixed lambda, q
block int, α, type
lambda < int[i] << α[i+1], q < α[1]  # """
'''
