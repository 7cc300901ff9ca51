"""How close counts as equal. Each is a share of what it is compared with: an amount, a step, or the finish."""

# What floating point adds to a whole number of steps, or rounding capacities down to ticks takes from an amount.
ROUNDING = 1e-9
NEARLY_ALL = 1 - ROUNDING
# Too little to tell or to act on. It is well above ROUNDING, since it is held against sums of many rounded terms.
NEGLIGIBLE = 1e-7
# The flow that rounding to ticks pushes on to other routes. It is well below ROUNDING, since many such are dropped.
STRAY_FLOW = 1e-10
# What a finish loses when it is given to ten digits. Given back as the deadline, it must still be enough.
TENTH_DIGIT = 6e-10
# Anything finer than these costs more solves, and a planner would not notice it.
FINISH_PRECISION = 0.003  # how closely the finish is searched for, where steps do not make it exact
LEAST_GAIN = 0.002  # of the total, for which a grid is refined
