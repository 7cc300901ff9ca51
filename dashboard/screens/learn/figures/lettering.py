"""The size of the text in a plot, for reading from across a room."""

import plotly.graph_objects as go


def lettered(figure: go.Figure, size: float) -> go.Figure:
    """Streamlit's theme sizes each kind of text on its own, so each is set here."""
    font = {"size": size}
    figure.update_layout(font=font, legend_font=font)
    figure.update_xaxes(tickfont=font, title_font=font, automargin=True)
    return figure.update_yaxes(tickfont=font, title_font=font, automargin=True)
