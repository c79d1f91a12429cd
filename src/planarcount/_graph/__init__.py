"""Graphs inside the package: as listed, as stored, and by name."""
