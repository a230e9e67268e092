"""Takes in files as depots really keep them, and gives the records back.

A file becomes sheets (`files`), a sheet's columns become fields (`layout`), cells become values
(`parsing`), and the rows (`reader`) go to the record writer in one transaction (`loading`).
"""
