"""From a network at one confidence to a proved optimum of one minimum-cost flow problem."""
