"""The census: how often each connected graph on k vertices is induced in the host."""
