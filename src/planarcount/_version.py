"""The release, which workers and their callers must share."""

VERSION = "0.1.0"
