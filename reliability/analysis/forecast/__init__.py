"""Each node's own rate, from its record and its age, and the backtest of it."""
