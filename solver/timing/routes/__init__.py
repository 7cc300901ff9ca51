"""The route plan: one next arc for each node, first-come queues, and a few traffic posts."""
