"""Maps: polygons by the borders that they share, and lines by their junctions. They need the extra `geo`."""
