"""Transit times, their corrections and their faults."""
