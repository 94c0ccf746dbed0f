"""Many curves at once. This file imports nothing, so a worker can start without Sage."""
