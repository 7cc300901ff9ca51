"""The Learn screen. Only `views` uses Streamlit: the rest computes what they show."""
