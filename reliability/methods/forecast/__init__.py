"""Rates for single nodes, learnt from a fleet's own past, and scores for them."""
