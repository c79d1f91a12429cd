"""File formats: each reader turns a file into listings, and `detect` picks the reader."""
