"""The chief engineer's month, and the records behind each of its figures."""
