"""Graphs: the immutable structure, named graphs, and graphs from other libraries."""
