"""What the tables of water and relief planners add: stock, commodities, patterns, payloads and outages."""
