"""One term per idea. Help tips on every screen come from here."""

TERMS = {
    "Confidence (β)": "How strongly you believe that every capacity in the plan will hold. It is a degree of belief, "
    "not a probability. More confidence means counting on less capacity.",
    "Estimate": "An expert's opinion of a limit that nobody has measured, such as Z(2, 3, 5).",
    "Uncertainty distribution": "An estimate as a curve, Φ: for each amount, the belief that the true value is at most "
    "that. At confidence β the plan counts on Φ⁻¹(1 − β).",
    "Zigzag": "The estimate Z(a, b, c): no less than a, no more than c, and as readily above b as below.",
    "Node": "A place in the network: a source, a junction or a sink.",
    "Arc": "A road, pipe or other link from one node to another.",
    "Source": "A node where the flow starts. Its supply is the most that it can give out.",
    "Sink": "A destination. Its demand is the most that it can take.",
    "Junction": "A node between the sources and the sinks.",
    "Store": "A junction that can keep some of the flow, such as a shelter, a tank or a warehouse. "
    "Its storage is the most that it can keep.",
    "Capacity": "The most that an arc can carry in the planning period. It may be an estimate.",
    "Minimum": "The least that an arc must carry.",
    "Throughput": "The most that may arrive at a node over its arcs, what it keeps included.",
    "Delivered": "What reaches the sinks. The plan makes this as large as it can, before anything else.",
    "Stored": "What leaves the sources but waits in stores, because it cannot reach a sink.",
    "Total": "All that leaves the sources: delivered plus stored.",
    "Gain": "How much more leaves the sources with storage than without.",
    "Cost": "Each arc's cost times its flow, plus each store's cost times what it keeps. "
    "The plan has the least cost that moves this much.",
    "With storage": "Non-conservative flow: a junction may keep some of what arrives.",
    "Without storage": "Conservative flow: all that enters a junction must leave it.",
    "Storage rule": "Decides which stores fill first. It changes where flow waits and the cost, "
    "never how much is delivered or stored.",
    "Route": "A chain of arcs from a source to a sink or a store, with the amount that follows it.",
    "Bottleneck": "A set of full arcs and node limits that all flow must cross. Also called a minimum cut.",
    "Distance": "The fewest arcs on a way from a source to a node, whatever their capacity.",
    "Virtual sink": "A make-believe destination beside a store. What flows into it is what the store keeps.",
    "Swap": "A little more flow on some arcs and a little less on others, so that as much still moves. "
    "A plan is cheapest when no swap saves anything.",
    "Highest confidence": "The greatest confidence at which a given amount can still be moved.",
    "Bisection": "A search that tries the middle of an interval, and keeps the half that holds the answer.",
    "Expected total": "The total, averaged over every confidence from 0 to 100%.",
    "Planning period": "The one span of time that the plan covers. Capacities, supplies and storage are all amounts "
    "in that period, in one unit.",
}

RULES = {
    "cheapest": "Cheapest stores first",
    "farthest": "Farthest stores first",
    "priority": "Stores by priority",
}
