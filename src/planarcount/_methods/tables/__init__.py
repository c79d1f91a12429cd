"""Dynamic programming over tree decompositions, of the whole host or of windows."""
