"""What a screen shows in place of a plan: why there is none, and where."""

import streamlit as st

from dashboard import results
from dashboard.figures.layout.projected_shapes import is_street_map
from dashboard.figures.network.scene import Scene
from dashboard.parts import charts, frame
from dashboard.style import literal
from solver import InfeasibleError, Network, NetworkError, Plan, UnboundedError
from solver.cautious import counts_delivery
from solver.words.language.terms import in_terms

NoPlan = (NetworkError, InfeasibleError, UnboundedError)


def plan_or_reason(network: Network, beta: float, rule: str, amount: float | None = None) -> Plan | None:
    try:
        return results.plan(network, beta, rule, amount is None or not counts_delivery(network), amount)
    except NoPlan as error:
        show_reason(network, beta, error, "no-plan" if amount is None else "no-plan-for-amount")
        return None


def show_reason(
    network: Network, beta: float, error: NetworkError | InfeasibleError | UnboundedError, key: str = "no-plan"
) -> None:
    if not len(network.nodes):
        st.info("The network is empty. Draw it, upload it, or open a sample on the Start screen.")
    elif is_street_map(network) and network.purpose == "evacuation" and not network.nodes.is_source.any():
        st.info("Nobody has to leave yet. On the Network screen, outline an area and say how many people are in it.")
    else:
        (st.info if isinstance(error, NetworkError) else st.warning)(literal.markdown(in_terms(network, error)))
    frame.link("Network", "Edit the network")
    if not isinstance(error, NetworkError):
        show_blame(network, beta, error, key)


def show_blame(network: Network, beta: float, error: InfeasibleError | UnboundedError, key: str) -> None:
    blame = "Unlimited route" if isinstance(error, UnboundedError) else "In the way"
    charts.show_scene(Scene.of_network(network, beta).marking(error.arcs, error.nodes, blame), key)
