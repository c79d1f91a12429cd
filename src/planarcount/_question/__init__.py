"""From what users pass to queries in vertex numbers."""
