"""The parts of the Learn screen, as Streamlit draws them."""
