"""Sorts the free text of incidents into equipment types, and leaves what is doubtful to people."""
