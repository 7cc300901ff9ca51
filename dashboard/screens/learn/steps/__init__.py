"""The steps of the lesson. Each takes a Case and returns a Step."""
