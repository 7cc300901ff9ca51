"""WNTR's pressure-driven run of an EPANET file, for a Python that has WNTR: FILE [LINK...]

It prints the first hour of 72 in which under 99% of the demand is delivered, with these links shut.
"""

import sys

import wntr


def first_short_hour(path: str, shut: list[str]) -> str:
    model = wntr.network.WaterNetworkModel(path)
    model.options.time.duration, model.options.time.report_timestep = 72 * 3600, 3600
    hydraulic = model.options.hydraulic
    hydraulic.demand_model, hydraulic.minimum_pressure, hydraulic.required_pressure = "PDD", 0, 14.06  # 20 psi
    for link in map(model.get_link, shut):
        link.initial_status = wntr.network.LinkStatus.Closed
        for name, control in list(model.controls()):
            if any(action.target()[0] is link for action in control.actions()):
                model.remove_control(name)
    model.reset_initial_values()
    delivered = wntr.sim.WNTRSimulator(model).run_sim().node["demand"][model.junction_name_list].sum(axis=1)
    wanted = wntr.metrics.expected_demand(model).sum(axis=1)
    return next(
        (f"{second / 3600:g}" for second in delivered.index if delivered[second] < 0.99 * wanted[second]), "never"
    )


if __name__ == "__main__":
    print(first_short_hour(sys.argv[1], sys.argv[2:]))
