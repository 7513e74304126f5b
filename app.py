"""Lets `streamlit run app.py` open the dashboard."""

from permqp.dashboard.site import main

main()
