"""The quick route: small hosts, alone or in batches, with a pattern that is prepared once and no planning.

What it does not take, or gives up, is left to a `Question`, which also makes every error.
"""
