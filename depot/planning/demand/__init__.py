"""All work that falls due. Each source of it is one file here, listed in `sources.py`."""
