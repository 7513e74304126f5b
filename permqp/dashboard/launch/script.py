"""The script that Streamlit runs for each request of a page."""

from permqp.dashboard.site import main

main()
