"""Parses a workbook in a process of its own, whose memory and time are capped.

A kilobyte can unpack to gigabytes, and the parser ends its process when memory runs out. Nothing here
imports Django, so that the process starts at once. `fleet.importing.workbooks` is the other end.
"""
