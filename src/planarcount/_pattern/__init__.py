"""Patterns: their components, canonical forms and automorphisms."""
