"""The counting methods, and the seam between them and the runtime."""
