"""The mechanic's pages, made for a phone."""
