"""The depot's written regime: when each package falls due, and what it means for the intervals."""
