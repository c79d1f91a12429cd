"""Pictures of a host and the copies in it."""
