"""Backtracking that counts without listing."""
