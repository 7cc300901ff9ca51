"""How long supplies last: stock, supply and demand that recur, and outages that end."""
