"""Disconnected patterns, as a product of ratios of counting series that each depend on a small ball."""
